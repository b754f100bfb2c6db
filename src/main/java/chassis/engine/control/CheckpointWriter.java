package chassis.engine.control;

import chassis.bgp.rib.TableCopy;
import chassis.fabric.Context;
import chassis.redundancy.Change;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Position;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a {@link Checkpoint} at intervals, a slice at a time between the engine's other work. */
final class CheckpointWriter {
    /** An engine is silent until it has read its checkpoint, and a larger one would hold up its start. */
    private static final long LIMIT_BYTES = 128L << 20;

    /** After a checkpoint was too large, since finding that out writes as much as the limit. */
    private static final int SKIPPED_INTERVALS = 9;

    private static final int SLICE_BYTES = 32 * 1024;

    private record Job(Connection connection, Direction direction, TableCopy copy) {}

    private final Context context;
    private final CheckpointSink store;
    private final Interval interval;
    private final List<Connection> sessions = new ArrayList<>();
    private final ArrayDeque<Job> jobs = new ArrayDeque<>();
    private @Nullable Replica source;
    private Position start = Position.START;
    private long tableChanges;
    private long bytes;
    private int intervalsToSkip;
    private boolean warned;

    CheckpointWriter(Context context, CheckpointSink store) {
        this.context = context;
        this.store = store;
        interval =
                context.every(context.config().redundancy().checkpointInterval().toMillis());
        interval.restart();
    }

    /** Does a slice, and returns whether there is more. The replica's log must have all its changes. */
    boolean work(Replica replica) {
        if (store.busy()) {
            return false;
        }
        if (source == null) {
            return due(replica) && begin(replica);
        }
        // Replaying a change to whole tables over routes that were copied after it would go wrong.
        if (!source.equals(replica)
                || replica.tableChanges() != tableChanges
                || !replica.log().holdsAllAfter(start.sequence())) {
            return abandon();
        }
        if (bytes > LIMIT_BYTES) {
            intervalsToSkip = SKIPPED_INTERVALS;
            if (!warned) {
                warned = true;
                String text = "no checkpoint is written: the tables exceed " + (LIMIT_BYTES >> 20) + " MiB";
                context.record(EventKind.STORAGE_PROBLEM, context.self(), text);
            }
            return abandon();
        }
        if (jobs.isEmpty()) {
            store.finish(start, endings(replica), entriesSinceStart(replica));
            warned = false;
            return end();
        }
        copy(jobs.element(), replica);
        return true;
    }

    private boolean due(Replica replica) {
        return !context.config().redundancy().checkpointInterval().isZero()
                && replica.synced()
                && replica.backlog().isEmpty()
                && !replica.log().head().equals(start)
                && interval.due();
    }

    private boolean begin(Replica replica) {
        if (intervalsToSkip > 0) {
            intervalsToSkip--;
            return false;
        }
        source = replica;
        tableChanges = replica.tableChanges();
        start = replica.log().head();
        for (Connection connection : replica.connections()) {
            if (connection.whole()) {
                sessions.add(connection);
                connection.tableCopies().forEach((direction, copy) -> jobs.add(new Job(connection, direction, copy)));
            }
        }
        store.add(sessions.stream()
                .flatMap(connection -> connection.beginCopy(context.self()).stream())
                .toList());
        return true;
    }

    private void copy(Job job, Replica replica) {
        if (job.copy.done() || !current(job.connection, replica)) {
            jobs.remove();
            return;
        }
        List<Change.TableCopied> pieces =
                job.connection.copyPiece(context.self(), job.direction, job.copy, SLICE_BYTES);
        bytes += pieces.stream().mapToLong(Change::weight).sum();
        store.add(pieces);
    }

    private List<Change> endings(Replica replica) {
        List<Change> changes = new ArrayList<>(replica.notes());
        for (Connection connection : sessions) {
            changes.add(
                    current(connection, replica)
                            ? new Change.CopyEnded(context.self(), connection.id())
                            : new Change.Closed(connection.id()));
        }
        return changes;
    }

    private List<LogEntry> entriesSinceStart(Replica replica) {
        List<LogEntry> entries = new ArrayList<>();
        for (long last = start.sequence(); last != replica.log().head().sequence(); last++) {
            entries.add(replica.log().get(last + 1));
        }
        return entries;
    }

    private static boolean current(Connection connection, Replica replica) {
        return connection.equals(replica.connection(connection.id()));
    }

    private boolean abandon() {
        store.abandon();
        return end();
    }

    private boolean end() {
        source = null;
        sessions.clear();
        jobs.clear();
        bytes = 0;
        return false;
    }
}
