package chassis.engine.store;

import static com.google.common.base.Preconditions.checkState;

import akka.actor.Cancellable;
import com.typesafe.config.Config;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.DBIterator;
import org.iq80.leveldb.Options;
import org.iq80.leveldb.WriteBatch;
import org.iq80.leveldb.impl.WriteBatchImpl;
import scala.Function1;

/**
 * Akka's LevelDB journal, made to stay small and to outlast a full disk; {@code engine.conf} names it.
 *
 * <p>LevelDB drops deleted events when it compacts, every few write buffers, so with its usual 4 MiB a journal of a few
 * events takes 30 MiB. Akka has no setting for the buffer, and its {@code compaction-intervals} call a method that the
 * Java port lacks.
 *
 * <p>Once the port has failed to write a table, it refuses every call and tries again without a pause. So an event is
 * refused while a compaction would not fit, and a database that fails all the same is closed until its next use. Akka
 * replays on another thread, hence the locks.
 */
@SuppressWarnings("deprecation") // It is the journal on disk that comes with the pinned Akka.
public final class SmallJournal extends akka.persistence.journal.leveldb.LeveldbJournal {
    private static final int WRITE_BUFFER_BYTES = 256 * 1024;

    /** Deleted tables keep their descriptors and their room until a full collection, or until the database closes. */
    private static final long REOPEN_AFTER_BYTES = 4 << 20;

    private static final Duration WATCH_INTERVAL = Duration.ofMillis(100);

    private Cancellable watch = Cancellable.alreadyCancelled();
    private boolean closed;
    private boolean stopped;
    private long writtenBytes;

    public SmallJournal(Config config) {
        super(config);
    }

    @Override
    public void preStart() {
        super.preStart();
        watch = context()
                .system()
                .scheduler()
                .scheduleWithFixedDelay(
                        WATCH_INTERVAL,
                        WATCH_INTERVAL,
                        this::closeIfFailed,
                        context().dispatcher());
    }

    @Override
    public synchronized void postStop() {
        stopped = true;
        watch.cancel();
        close();
    }

    @Override
    public Options leveldbOptions() {
        return super.leveldbOptions().writeBufferSize(WRITE_BUFFER_BYTES);
    }

    @Override
    public synchronized DB leveldb() {
        closeIfFailed();
        if (closed) {
            checkState(!stopped, "the journal has stopped");
            requireRoom(0);
            try {
                leveldb_$eq(JournalFiles.open(leveldbDir().toPath(), leveldbOptions()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            closed = false;
            writtenBytes = 0;
        }
        return super.leveldb();
    }

    @Override
    public int numericId(String persistenceId) {
        // Akka remembers a new number before it stores it, and does not try again if that fails.
        if (isNewPersistenceId(persistenceId)) {
            leveldb();
            requireRoom(0);
        }
        return super.numericId(persistenceId);
    }

    @Override
    public synchronized <R> R withBatch(Function1<WriteBatch, R> body) {
        if (writtenBytes >= REOPEN_AFTER_BYTES) {
            requireRoom(0);
            close();
        }
        // The body takes any failure for a rejection of its event, after which Akka would stop the writer for good.
        leveldb();
        WriteBatchImpl batch = new WriteBatchImpl();
        R result = body.apply(batch);
        requireRoom(batch.getApproximateSize());
        try {
            leveldb().write(batch, leveldbWriteOptions());
        } catch (RuntimeException e) {
            // The log may end in half a record, which would spoil the records after it.
            close();
            throw e;
        }
        writtenBytes += batch.getApproximateSize();
        return result;
    }

    @Override
    public synchronized <R> R withIterator(Function1<DBIterator, R> body) {
        return super.withIterator(body);
    }

    @Override
    public synchronized long readHighestSequenceNr(int persistenceId) {
        return super.readHighestSequenceNr(persistenceId);
    }

    private void requireRoom(long eventBytes) {
        try {
            JournalFiles.requireRoom(leveldbDir().toPath(), eventBytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private synchronized void closeIfFailed() {
        try {
            if (!closed) {
                // It has no properties, but throws what its own thread caught.
                super.leveldb().getProperty("");
            }
        } catch (RuntimeException e) {
            close();
        }
    }

    private synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            super.leveldb().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
