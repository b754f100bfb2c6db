package chassis.mrt;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;

/** Tells how a file is compressed by its leading bytes, whatever its name. */
public final class Compression {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int SIGNATURE_BYTES = 6;

    /** Each runs into the fifth byte, which is zero in a plain MRT file, whose first four are any time at all. */
    private static final Map<String, String> UNSUPPORTED =
            Map.of("fd377a585a00", "xz", "28b52ffd..(?<!00)..", "zstd", "504b0304..(?<!00)..", "zip");

    private Compression() {}

    /** A compressed file in a format that is not read here. The message says what to do. */
    public static final class UnsupportedException extends IOException {
        private static final long serialVersionUID = 1;

        UnsupportedException(String format) {
            super("is compressed with " + format + "; unpack it first, or use gzip or bzip2");
        }
    }

    /** The content of a plain, gzip or bzip2 stream. */
    public static InputStream open(InputStream source) throws IOException {
        InputStream raw = new BufferedInputStream(source, BUFFER_BYTES);
        raw.mark(SIGNATURE_BYTES);
        String head = HexFormat.of().formatHex(raw.readNBytes(SIGNATURE_BYTES));
        raw.reset();
        if (head.matches("425a683.(31|17)..")) {
            // Not buffered: a read that runs into damage loses what it had decoded before.
            return new BZip2CompressorInputStream(raw, true);
        }
        if (head.startsWith("1f8b08")) {
            return new BufferedInputStream(new GZIPInputStream(raw, BUFFER_BYTES), BUFFER_BYTES);
        }
        for (Map.Entry<String, String> format : UNSUPPORTED.entrySet()) {
            if (head.matches(format.getKey())) {
                throw new UnsupportedException(format.getValue());
            }
        }
        return raw;
    }

    /** Compresses a file's content as its name says, because other readers go by that. */
    public static OutputStream byName(OutputStream out, Path file) throws IOException {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".gz")) {
            return new GZIPOutputStream(out);
        }
        return name.endsWith(".bz2") ? new BZip2CompressorOutputStream(out) : out;
    }
}
