package chassis.mrt;

import chassis.net.Bytes;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Streams the routes of one file, which may be plain or compressed with gzip or bzip2. */
public final class MrtReader {
    /** The longest record after decompression. A full row of a large collector has about 100 KiB. */
    public static final int MAX_RECORD_BYTES = 16 << 20;

    private static final int HEADER_BYTES = 12;
    private static final int TABLE_DUMP = 12;
    static final int TABLE_DUMP_V2 = 13;
    private static final int BGP4MP = 16;
    private static final int BGP4MP_ET = 17;

    /** Far above the types that IANA has assigned, and below what any two letters of a text file read as. */
    private static final int HIGHEST_PLAUSIBLE_TYPE = 255;

    /**
     * How the reading went.
     *
     * @param records the whole records, the unknown and the malformed among them
     * @param truncated whether reading stopped at damage, before the end of the file
     * @param warnings each names the file
     */
    public record Outcome(long records, long unknown, long malformed, boolean truncated, List<String> warnings) {}

    /** Takes the routes, and may refuse the file. */
    @FunctionalInterface
    public interface Routes {
        void accept(MrtRoute route) throws MrtException;
    }

    private final Path file;
    private final List<MrtRoute> pending = new ArrayList<>();
    private final TableDumps dumps = new TableDumps(pending::add);
    private final List<String> warnings = new ArrayList<>();
    private long records;
    private long unknown;
    private long malformed;
    private String earliestProblem = "";

    private MrtReader(Path file) {
        this.file = file;
    }

    /** Gives the routes in the file's order. A record gives all its routes or none. */
    public static Outcome read(Path file, Routes routes) throws MrtException {
        if (Files.isDirectory(file)) {
            throw new MrtException(file, "this is a folder; name a file in it");
        }
        try (InputStream raw = Files.newInputStream(file)) {
            return read(file, raw, routes);
        } catch (NoSuchFileException e) {
            throw new MrtException(file, "there is no such file");
        } catch (AccessDeniedException e) {
            throw new MrtException(file, "permission to read it is denied");
        } catch (IOException e) {
            throw new MrtException(file, "it cannot be read (" + e.getMessage() + ")");
        }
    }

    /** Reads a stream, which messages call by the file's name. */
    public static Outcome read(Path file, InputStream raw, Routes routes) throws MrtException {
        MrtReader reader = new MrtReader(file);
        try (InputStream in = Compression.open(raw)) {
            reader.readRecords(in, routes);
            return reader.outcome(false);
        } catch (Compression.UnsupportedException e) {
            throw new MrtException(file, "it " + e.getMessage());
        } catch (IOException e) {
            String cause = Objects.requireNonNullElse(e.getMessage(), "unexpected end of file");
            if (reader.records == 0) {
                throw new MrtException(file, "it has no whole MRT record (" + cause + ")");
            }
            reader.warnings.add(file + " is truncated or damaged (" + cause + "); its " + reader.records
                    + " whole records before that were read");
            return reader.outcome(true);
        }
    }

    private void readRecords(InputStream in, Routes routes) throws IOException, MrtException {
        for (byte[] header = in.readNBytes(HEADER_BYTES); header.length > 0; header = in.readNBytes(HEADER_BYTES)) {
            int type = Bytes.u16(whole(header, HEADER_BYTES), 4);
            long length = Bytes.u32(header, 8);
            if (records == 0 && type > HIGHEST_PLAUSIBLE_TYPE) {
                throw new MrtException(file, "this is not an MRT file, plain or compressed with gzip or bzip2");
            }
            if (Arrays.equals(header, new byte[HEADER_BYTES])) {
                throw new EOFException("zeros follow in place of a record");
            }
            if (length > MAX_RECORD_BYTES) {
                throw new MrtException(
                        file,
                        "record " + (records + 1) + " claims " + length + " bytes; the limit is "
                                + (MAX_RECORD_BYTES >> 20) + " MiB");
            }
            Fields fields = new Fields(whole(in.readNBytes((int) length), length));
            records++;
            try {
                if (!decode(Bytes.u32(header, 0), type, Bytes.u16(header, 6), fields)) {
                    unknown++;
                }
                for (MrtRoute route : pending) {
                    routes.accept(route);
                }
            } catch (MalformedRecordException e) {
                if (malformed++ == 0) {
                    earliestProblem = "record " + records + ": " + e.getMessage();
                }
            }
            pending.clear();
        }
    }

    private static byte[] whole(byte[] bytes, long length) throws EOFException {
        if (bytes.length < length) {
            throw new EOFException("it ends inside a record");
        }
        return bytes;
    }

    private boolean decode(long seconds, int type, int subtype, Fields fields) throws MalformedRecordException {
        long microseconds = type == BGP4MP_ET ? fields.u32() : 0;
        long timeMillis = 1000 * seconds + microseconds / 1000;
        return switch (type) {
            case TABLE_DUMP -> dumps.readVersion1(timeMillis, subtype, fields);
            case TABLE_DUMP_V2 -> dumps.readVersion2(timeMillis, subtype, fields);
            case BGP4MP, BGP4MP_ET -> RecordedMessages.read(timeMillis, subtype, fields, pending::add);
            default -> false;
        };
    }

    private Outcome outcome(boolean truncated) {
        if (records == 0) {
            warnings.add(file + " is empty");
        }
        if (unknown > 0) {
            warnings.add(file + ": records skipped because their type is not read here: " + unknown);
        }
        if (malformed > 0) {
            warnings.add(file + ": malformed records skipped: " + malformed + " (" + earliestProblem + ")");
        }
        return new Outcome(records, unknown, malformed, truncated, List.copyOf(warnings));
    }
}
