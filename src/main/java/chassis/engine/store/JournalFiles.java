package chassis.engine.store;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.Options;
import org.iq80.leveldb.impl.Filename;
import org.iq80.leveldb.impl.Iq80DBFactory;

/** The folder of a LevelDB journal. Every method blocks. */
final class JournalFiles {
    /** For the manifest, the tables' indexes and the rounding to blocks. */
    private static final long SPARE_BYTES = 64 * 1024;

    private JournalFiles() {}

    /** Throws unless an event of this size can be logged, and everything written once more, as a compaction may do. */
    static void requireRoom(Path journal, long eventBytes) throws IOException {
        long stored =
                list(journal).stream().mapToLong(file -> file.toFile().length()).sum();
        if (journal.toFile().getUsableSpace() < SPARE_BYTES + stored + 2 * eventBytes) {
            throw new IOException("the disk is nearly full");
        }
    }

    static List<Path> logs(Path journal) throws IOException {
        return list(journal).stream()
                .filter(file -> file.toString().endsWith(".log"))
                .toList();
    }

    static DB open(Path journal, Options options) throws IOException {
        // An open that fails keeps its lock. The node's lock on the state folder keeps others out.
        Files.deleteIfExists(journal.resolve(Filename.lockFileName()));
        DB db = Iq80DBFactory.factory.open(journal.toFile(), options);
        try {
            // Opening has moved the logs into tables. It keeps any with a higher number than its new, empty one,
            // and the next open would put their old values over newer ones.
            for (Path log : logs(journal)) {
                if (log.toFile().length() > 0) {
                    Files.deleteIfExists(log);
                }
            }
        } catch (IOException e) {
            db.close();
            throw e;
        }
        return db;
    }

    private static List<Path> list(Path journal) throws IOException {
        return Files.isDirectory(journal) ? MoreFiles.listFiles(journal) : List.of();
    }
}
