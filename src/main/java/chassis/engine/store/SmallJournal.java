package chassis.engine.store;

import com.typesafe.config.Config;
import org.iq80.leveldb.Options;

/**
 * Akka's LevelDB journal with a small write buffer; {@code engine.conf} names it. LevelDB drops deleted events when it
 * compacts, every few buffers, so with its usual 4 MiB a journal of a few events takes 30 MiB. Akka has no setting for
 * the buffer, and its {@code compaction-intervals} call a method that the Java port lacks.
 */
@SuppressWarnings("deprecation") // It is the journal on disk that comes with the pinned Akka.
public final class SmallJournal extends akka.persistence.journal.leveldb.LeveldbJournal {
    private static final int WRITE_BUFFER_BYTES = 256 * 1024;

    public SmallJournal(Config config) {
        super(config);
    }

    @Override
    public Options leveldbOptions() {
        return super.leveldbOptions().writeBufferSize(WRITE_BUFFER_BYTES);
    }
}
