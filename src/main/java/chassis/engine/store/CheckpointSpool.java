package chassis.engine.store;

import chassis.engine.control.Checkpoint;
import chassis.engine.control.CheckpointSink;
import chassis.engine.store.Stored.CheckpointData;
import chassis.redundancy.Change;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Stores a checkpoint's parts as they fill, and then the rest, which makes it count. It does one write at a time, so a slow
 * disk slows the making of a checkpoint, and nothing queues.
 */
public final class CheckpointSpool implements CheckpointSink {
    private static final int PART_BYTES = 1 << 20;

    private final CheckpointParts parts;
    private final Consumer<CheckpointStore.Save> store;
    private final StoreFiles files;
    private final Executor blocking;
    private final List<Change> sessions = new ArrayList<>();
    private final List<LogEntry> entries = new ArrayList<>();
    private CompletableFuture<Void> writes;
    private long bytes;
    private int partCount;

    public CheckpointSpool(
            CheckpointParts parts, Consumer<CheckpointStore.Save> store, StoreFiles files, Executor blocking) {
        this.parts = parts;
        this.store = store;
        this.files = files;
        this.blocking = blocking;
        writes = parts.resumed();
    }

    @Override
    public boolean busy() {
        return !writes.isDone();
    }

    @Override
    public void add(List<? extends Change> changes) {
        for (Change change : changes) {
            makeRoom(change.weight());
            sessions.add(change);
        }
    }

    @Override
    public void finish(Position start, List<Change> changes, List<LogEntry> logged) {
        add(changes);
        for (LogEntry entry : logged) {
            makeRoom(entry.weight());
            entries.add(entry);
        }
        Checkpoint.Part rest = take();
        CheckpointData data = new CheckpointData(
                new Checkpoint(start, rest.sessions(), rest.entries()), parts.next() - partCount, parts.next());
        writes = writes.thenCompose(saved -> {
            CompletableFuture<Void> done = new CompletableFuture<>();
            store.accept(new CheckpointStore.Save(data, done));
            return done;
        });
        end();
    }

    @Override
    public void abandon() {
        take();
        parts.delete(parts.next() - partCount, parts.next());
        end();
    }

    private void makeRoom(long weight) {
        if (bytes >= PART_BYTES) {
            Checkpoint.Part part = take();
            long number = parts.claim();
            partCount++;
            writes = writes.thenCompose(saved -> parts.save(number, part));
        }
        bytes += weight;
    }

    private Checkpoint.Part take() {
        Checkpoint.Part part = new Checkpoint.Part(List.copyOf(sessions), List.copyOf(entries));
        sessions.clear();
        entries.clear();
        bytes = 0;
        return part;
    }

    /** A failed write has skipped those after it. What was written is removed before the next checkpoint begins. */
    private void end() {
        long end = parts.next();
        long first = end - partCount;
        partCount = 0;
        writes = writes.exceptionallyAsync(
                error -> {
                    parts.delete(first, end);
                    files.checkpointFailed(error);
                    return null;
                },
                blocking);
    }
}
