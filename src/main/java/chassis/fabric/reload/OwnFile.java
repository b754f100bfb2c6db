package chassis.fabric.reload;

import chassis.config.Differences;
import chassis.config.InputException;
import chassis.config.Revision;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The file that a node was started from. It is read again only after it, or a file that it refers to, was touched. */
final class OwnFile {
    /** After an error, which may lie in a file that is not among those watched. */
    private static final int LOOKS_BETWEEN_RETRIES = 10;

    private record Mark(long modifiedMillis, long length) {}

    private final Path path;
    private List<Path> files;
    private List<Mark> marks = List.of();
    private @Nullable Revision compared;
    private @Nullable String difference;
    private long looksUntilRetry;

    OwnFile(Path path, Revision read) {
        this.path = path.toAbsolutePath().normalize();
        files = read.files();
    }

    Path path() {
        return path;
    }

    /** How the file differs from what the node runs, or null if it does not. */
    @Nullable
    String differenceFrom(Revision running) {
        List<Mark> now = files.stream().map(OwnFile::mark).toList();
        if (--looksUntilRetry == 0 || !now.equals(marks) || !running.equals(compared)) {
            marks = now;
            compared = running;
            difference = compare(running);
        }
        return difference;
    }

    private @Nullable String compare(Revision running) {
        try {
            Revision read = Revision.read(path);
            files = read.files();
            Differences differences = Differences.between(running, read);
            return differences.none() ? null : differences.summary();
        } catch (InputException e) {
            looksUntilRetry = LOOKS_BETWEEN_RETRIES;
            return "it has an error, which ./chassis check names";
        }
    }

    private static Mark mark(Path path) {
        File file = path.toFile();
        return new Mark(file.lastModified(), file.length());
    }
}
