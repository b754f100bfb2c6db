package chassis.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a file that a person wrote, in whichever encoding their editor chose. */
public final class TextFile {
    public static final int MAX_BYTES = 4 << 20;

    /** What {@code copy} on Windows leaves at the end of the files that it joins. */
    static final char END_OF_FILE = 0x1a;

    private TextFile() {}

    /**
     * The text, with no byte-order mark and with line feeds for line ends. A byte of some other code page becomes
     * U+FFFD, which does no harm in a comment.
     */
    public static String read(Path file) {
        return Sources.text(file, TextFile::load);
    }

    private static String load(Path file) {
        Location whole = regular(file);
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new InputException(whole, "is larger than the limit of " + Units.size(MAX_BYTES));
            }
            String text = new String(bytes, charset(bytes));
            if (text.indexOf(0) >= 0) {
                throw new InputException(whole, "is not text in UTF-8 or UTF-16; save it as UTF-8");
            }
            int end = text.length() - (text.endsWith(String.valueOf(END_OF_FILE)) ? 1 : 0);
            return text.substring(text.startsWith("\uFEFF") ? 1 : 0, end)
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
        } catch (AccessDeniedException e) {
            throw new InputException(whole, "permission denied");
        } catch (IOException e) {
            throw new InputException(whole, "cannot be read: " + e.getMessage());
        }
    }

    /** The place of the whole file, which must be a regular one. */
    static Location regular(Path file) {
        Location whole = new Location(file.toString(), 0);
        if (!Files.isRegularFile(file)) {
            throw new InputException(whole, Files.exists(file) ? "is not a regular file" : "no such file");
        }
        return whole;
    }

    /** Without a mark, UTF-16 shows in the zero byte of its leading ASCII character. */
    static Charset charset(byte[] bytes) {
        if (bytes.length < 2) {
            return StandardCharsets.UTF_8;
        }
        if (bytes[0] == 0 || (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff)) {
            return StandardCharsets.UTF_16BE;
        }
        if (bytes[1] == 0 || (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe)) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
