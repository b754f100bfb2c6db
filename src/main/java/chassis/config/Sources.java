package chassis.config;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a configuration file and of every file that it refers to, so that another node can read the same
 * configuration without those files. It holds passwords, and is never printed or stored.
 *
 * <p>A reader need not know which it is reading, the disk or a copy: within {@link #around}, every file that this thread
 * opens through {@link TextFile} is kept here, or is taken from here.
 */
public final class Sources {
    /** What fits in one message on the fabric. */
    public static final int MAX_PACKED_BYTES = 3 << 20;

    private static final int MAX_TEXT_BYTES = 64 << 20;
    private static final int MAX_FILES = 10_000;
    private static final int FORMAT = 1;
    private static final ThreadLocal<Sources> IN_USE = new ThreadLocal<>();

    /** In the order of reading, so the first is the configuration file itself. */
    private final Map<Path, String> texts = new LinkedHashMap<>();

    private final Map<Path, String> used = new LinkedHashMap<>();
    private final boolean copy;
    private @Nullable Path secret;

    private Sources(boolean copy) {
        this.copy = copy;
    }

    static Sources onDisk() {
        return new Sources(false);
    }

    /** The text of a file. The disk is left alone while a copy is being read. */
    static String text(Path file, Function<Path, String> disk) {
        Sources sources = IN_USE.get();
        if (sources == null || key(file).equals(sources.secret)) {
            return disk.apply(file);
        }
        String text = sources.texts.computeIfAbsent(key(file), absent -> {
            if (sources.copy) {
                throw new InputException(new Location(file.toString(), 0), "was not sent with the configuration");
            }
            return disk.apply(file);
        });
        sources.used.put(key(file), text);
        return text;
    }

    static boolean exists(Path file) {
        Sources sources = IN_USE.get();
        return (sources != null && sources.copy) ? sources.texts.containsKey(key(file)) : Files.exists(file);
    }

    /** Reverses {@link #pack}. */
    static Sources unpack(byte[] packed) {
        Sources sources = new Sources(true);
        try (DataInputStream in = new DataInputStream(new GZIPInputStream(new ByteArrayInputStream(packed)))) {
            if (in.readInt() != FORMAT) {
                throw new InputException("the configuration was packed by another version of chassis");
            }
            int files = within(in.readInt(), 1, MAX_FILES);
            int room = MAX_TEXT_BYTES;
            for (int i = 0; i < files; i++) {
                String name = in.readUTF();
                room -= name.length();
                byte[] text = new byte[within(in.readInt(), 0, room)];
                in.readFully(text);
                room -= text.length;
                sources.texts.put(key(Path.of(name)), new String(text, StandardCharsets.UTF_8));
            }
        } catch (IOException | InvalidPathException e) {
            throw new InputException("the packed configuration is damaged; send it with ./chassis reload");
        }
        return sources;
    }

    /** All the files, compressed. */
    byte[] pack() {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new GZIPOutputStream(packed))) {
            out.writeInt(FORMAT);
            out.writeInt(texts.size());
            for (Map.Entry<Path, String> file : texts.entrySet()) {
                byte[] text = file.getValue().getBytes(StandardCharsets.UTF_8);
                out.writeUTF(file.getKey().toString());
                out.writeInt(text.length);
                out.write(text);
            }
            within(out.size(), 0, MAX_TEXT_BYTES);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        within(packed.size(), 0, MAX_PACKED_BYTES);
        return packed.toByteArray();
    }

    /** Keeps a file that belongs to this host out of the copy. It is read from the disk. */
    void leaveOut(@Nullable Path file) {
        if (file != null) {
            secret = key(file);
            texts.remove(secret);
            used.remove(secret);
        }
    }

    /** The configuration file. */
    Path root() {
        return texts.keySet().iterator().next();
    }

    /** Those that have been read so far. */
    List<Path> files() {
        return List.copyOf(used.keySet());
    }

    String used(Path file) {
        return requireNonNull(used.get(file));
    }

    <T> T around(Supplier<T> reader) {
        IN_USE.set(this);
        try {
            return reader.get();
        } finally {
            IN_USE.remove();
        }
    }

    private static Path key(Path file) {
        return file.toAbsolutePath().normalize();
    }

    private static int within(int size, int least, int most) {
        if (size < least || size > most) {
            throw new InputException("the configuration is too large to send to the nodes; with its files the limit is "
                    + Units.size(MAX_TEXT_BYTES) + ", and " + Units.size(MAX_PACKED_BYTES) + " when compressed");
        }
        return size;
    }
}
