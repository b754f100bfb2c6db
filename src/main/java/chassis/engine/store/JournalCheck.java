package chassis.engine.store;

import akka.persistence.journal.leveldb.Key;
import akka.persistence.serialization.MessageFormats.PersistentMessage;
import akka.persistence.serialization.MessageFormats.PersistentPayload;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.DBIterator;
import org.iq80.leveldb.Options;
import org.iq80.leveldb.impl.LogMonitors;
import org.iq80.leveldb.impl.LogReader;

/**
 * Reads a whole LevelDB journal. Opening it is not enough: the Java port skips a damaged log with a line on standard
 * output, and never verifies the checksums of its tables.
 */
final class JournalCheck {
    private JournalCheck() {}

    /** Throws if the journal is damaged or cannot be written, and makes one if there is none. It blocks. */
    static void verify(Path journal) throws IOException {
        for (Path log : JournalFiles.logs(Files.createDirectories(journal))) {
            verifyLog(log);
        }
        StoredSerializer serializer = new StoredSerializer();
        try (DB db = JournalFiles.open(journal, new Options());
                DBIterator entries = db.iterator()) {
            while (entries.hasNext()) {
                Map.Entry<byte[], byte[]> entry = entries.next();
                if (isEvent(Key.keyFromBytes(entry.getKey()))) {
                    PersistentPayload event =
                            PersistentMessage.parseFrom(entry.getValue()).getPayload();
                    serializer.fromBinary(
                            event.getPayload().toByteArray(),
                            event.getPayloadManifest().toStringUtf8());
                }
            }
        }
    }

    private static void verifyLog(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            LogReader reader = new LogReader(channel, LogMonitors.throwExceptionMonitor(), true, 0);
            while (reader.readRecord() != null) {
                // The monitor throws at a damaged record.
            }
        }
    }

    /** The other keys are Akka's counters and names. */
    private static boolean isEvent(Key key) {
        return key.sequenceNr() > 0 && key.mappingId() == 0;
    }
}
