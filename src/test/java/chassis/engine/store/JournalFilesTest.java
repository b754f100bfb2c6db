package chassis.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.Options;
import org.iq80.leveldb.impl.Filename;
import org.iq80.leveldb.impl.Iq80DBFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalFilesTest {
    private static final byte[] KEY = {0};
    private static final byte[] OLD = {1};
    private static final byte[] NEW = {2};

    @TempDir
    private Path journal;

    private interface Opener {
        DB open() throws IOException;
    }

    @Test
    void aLogIsReplayedOnce() throws IOException {
        assertThat(overwriteAfterALateLog(() -> JournalFiles.open(journal, new Options())))
                .isEqualTo(NEW);
    }

    @Test
    void thePortAloneBringsTheOldValueBack() throws IOException {
        assertThat(overwriteAfterALateLog(() -> Iq80DBFactory.factory.open(journal.toFile(), new Options())))
                .isEqualTo(OLD);
    }

    /** A log is late if unfinished tables took the numbers before it, so that the manifest knows none of them. */
    private byte[] overwriteAfterALateLog(Opener opener) throws IOException {
        try (DB db = opener.open()) {
            db.put(KEY, OLD);
        }
        Files.move(JournalFiles.logs(journal).get(0), journal.resolve(Filename.logFileName(100)));
        try (DB db = opener.open()) {
            assertThat(db.get(KEY)).isEqualTo(OLD);
            db.put(KEY, NEW);
        }
        try (DB db = opener.open()) {
            return db.get(KEY);
        }
    }
}
