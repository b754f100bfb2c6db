package chassis.config;

import chassis.mrt.Compression;
import com.google.common.base.CharMatcher;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A list with an entry on each line. It may be compressed, and may have comments. */
public final class LineFile {
    public static final int MAX_LINES = 5_000_000;
    public static final int MAX_LINE_LENGTH = 1000;
    public static final int MAX_CHARACTERS = 64 << 20;

    private static final int BUFFER_SIZE = 1 << 16;
    private static final Pattern COMMENT = Pattern.compile("#|//|^\\h*[!;]");

    private static final CharMatcher QUOTES = CharMatcher.anyOf("\"'" + HoconScanner.CURLY);

    private final Path file;
    private final StringBuilder entries = new StringBuilder();
    private final StringBuilder line = new StringBuilder();
    private int number = 1;
    private char previous;

    private LineFile(Path file) {
        this.file = file;
    }

    /** Gives each entry to the reader, which explains a bad one with an {@link IllegalArgumentException} */
    public static void read(Path file, Consumer<String> reader) {
        Iterator<String> lines = Sources.text(file, LineFile::load).lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            String entry = lines.next();
            try {
                if (!entry.isEmpty()) {
                    reader.accept(entry);
                }
            } catch (IllegalArgumentException e) {
                throw new InputException(new Location(file.toString(), number), String.valueOf(e.getMessage()));
            }
        }
    }

    /** The entries on their own lines, without comments and padding. */
    private static String load(Path file) {
        Location whole = TextFile.regular(file);
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = new BufferedInputStream(Compression.open(raw))) {
            in.mark(2);
            byte[] start = in.readNBytes(2);
            in.reset();
            return new LineFile(file).readLines(new InputStreamReader(in, TextFile.charset(start)));
        } catch (AccessDeniedException e) {
            throw new InputException(whole, "permission denied");
        } catch (Compression.UnsupportedException e) {
            throw new InputException(whole, String.valueOf(e.getMessage()));
        } catch (IOException e) {
            String cause = Objects.requireNonNullElse(e.getMessage(), "unexpected end of file");
            throw new InputException(whole, "is damaged or cut short (" + cause + "); fetch the file again");
        }
    }

    private String readLines(Reader in) throws IOException {
        char[] buffer = new char[BUFFER_SIZE];
        long total = 0;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            total += count;
            if (total > MAX_CHARACTERS) {
                throw problem("the text is larger than the limit of " + Units.size(MAX_CHARACTERS));
            }
            for (int i = 0; i < count; i++) {
                take(buffer[i]);
                previous = buffer[i];
            }
        }
        endLine();
        return entries.toString();
    }

    private void take(char next) {
        if (next == '\uFEFF' || next == TextFile.END_OF_FILE || (next == '\n' && previous == '\r')) {
            return;
        }
        if (number > MAX_LINES) {
            throw problem("the file has more than the limit of " + MAX_LINES + " lines");
        } else if (next == '\n' || next == '\r') {
            endLine();
        } else if (next == 0) {
            throw problem("this is not text in UTF-8 or UTF-16, plain or compressed");
        } else if (line.length() == MAX_LINE_LENGTH) {
            throw problem(
                    "the line is longer than the limit of " + MAX_LINE_LENGTH + " characters; write one entry a line");
        } else {
            line.append(Character.isSpaceChar(next) ? ' ' : next);
        }
    }

    private void endLine() {
        Matcher comment = COMMENT.matcher(line);
        String text = line.substring(0, comment.find() ? comment.start() : line.length())
                .strip();
        if (!text.isEmpty() && QUOTES.matches(text.charAt(0))) {
            throw problem("an entry needs no quotes; write " + QUOTES.removeFrom(text));
        }
        entries.append(text).append('\n');
        line.setLength(0);
        number++;
    }

    private InputException problem(String message) {
        return new InputException(new Location(file.toString(), number), message);
    }
}
