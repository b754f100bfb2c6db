package chassis.engine.control;

import chassis.redundancy.Change;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Position;
import java.util.List;

/** Takes a {@link Checkpoint} while it is made. The changes of one are followed by either of the last two calls. */
public interface CheckpointSink {
    /** While it is busy, it takes no other call. */
    boolean busy();

    void add(List<? extends Change> sessions);

    /** {@code sessions} are the last of the changes. */
    void finish(Position start, List<Change> sessions, List<LogEntry> entries);

    void abandon();
}
