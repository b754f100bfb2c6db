package chassis.engine.control;

import chassis.fabric.Context;
import chassis.redundancy.Change;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Position;
import java.util.List;
import java.util.stream.Stream;

/**
 * An engine's routing state, in the terms of the sync log: a snapshot of each session that was begun at {@code start}, and
 * the entries logged while it was made. Replaying those over the snapshot gives the state at the last of them.
 */
public record Checkpoint(Position start, List<Change> sessions, List<LogEntry> entries) {
    /** A stretch of a checkpoint. No part has changes of sessions after one that has entries. */
    public record Part(List<Change> sessions, List<LogEntry> entries) {}

    public Position end() {
        return entries.isEmpty() ? start : entries.get(entries.size() - 1).position();
    }

    /**
     * Builds the state. It takes a while, and touches no socket buffer, so any thread may do it.
     *
     * @param earlier what comes before its own sessions and entries, if it was stored in parts
     */
    public Replica restore(Context context, BufferHost buffers, Stream<Part> earlier) {
        Replica replica = new Replica(context.config(), buffers, start);
        LogReader reader = LogReader.direct(context, replica);
        Stream.concat(earlier, Stream.of(new Part(sessions, entries))).forEachOrdered(part -> {
            part.sessions.forEach(reader::apply);
            part.entries.forEach(reader::apply);
        });
        return replica;
    }
}
