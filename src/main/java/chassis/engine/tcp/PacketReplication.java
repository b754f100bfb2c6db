package chassis.engine.tcp;

import chassis.redundancy.Change;
import chassis.redundancy.Sequence;
import chassis.tcp.Segment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * The packet replication layer (PRL). An inbound segment goes into the sync log, and TCP sees it once the standbys have
 * acknowledged that entry. So TCP acknowledges no byte, and acts on no acknowledgement, that a standby lacks.
 */
final class PacketReplication {
    private static final int BATCH_BYTES = 32 * 1024;

    /** For each connection: a full window, and room for its retransmissions and for acknowledgements. */
    private static final int WAITING_BYTES = 2 * 1024 * 1024;

    /** Segments of one connection that arrived in a row. */
    private static final class Batch {
        final PortConnection connection;
        final long arrivedAtMillis;
        final List<Segment> segments = new ArrayList<>();
        int bytes;
        long sequence;

        Batch(PortConnection connection, long arrivedAtMillis) {
            this.connection = connection;
            this.arrivedAtMillis = arrivedAtMillis;
        }
    }

    private final ArrayDeque<Batch> unlogged = new ArrayDeque<>();
    private final ArrayDeque<Batch> unacknowledged = new ArrayDeque<>();
    private final Map<PortConnection, Integer> waitingBytes = new HashMap<>();

    /** False if there is no room for it. */
    boolean add(PortConnection connection, Segment segment, long nowMillis) {
        int waiting = waitingBytes.getOrDefault(connection, 0) + segment.weight();
        if (waiting > WAITING_BYTES || !connection.block().hasRoom(segment)) {
            return false;
        }
        waitingBytes.put(connection, waiting);
        connection.block().follow(segment);
        if (unlogged.isEmpty()
                || !unlogged.getLast().connection.equals(connection)
                || unlogged.getLast().bytes >= BATCH_BYTES) {
            unlogged.add(new Batch(connection, nowMillis));
        }
        unlogged.getLast().segments.add(segment);
        unlogged.getLast().bytes += segment.weight();
        return true;
    }

    /** Logs what has arrived, for as long as the log has room. */
    void replicate(TcpLog log, BooleanSupplier room) {
        while (!unlogged.isEmpty() && room.getAsBoolean()) {
            Batch batch = unlogged.remove();
            PortConnection connection = batch.connection;
            batch.sequence = log.add(
                    new Change.Segments(connection.id(), connection.tcp().released(), batch.segments));
            log.endStep();
            unacknowledged.add(batch);
        }
    }

    /** Passes up the segments of the entries up to this number. */
    void release(long sequence, long nowMillis) {
        while (!unacknowledged.isEmpty() && Sequence.reached(sequence, unacknowledged.element().sequence)) {
            Batch batch = unacknowledged.remove();
            waitingBytes.computeIfPresent(
                    batch.connection, (connection, bytes) -> bytes == batch.bytes ? null : bytes - batch.bytes);
            batch.segments.forEach(segment -> batch.connection.tcp().receive(segment, nowMillis));
        }
    }

    /** When the oldest segment arrived that TCP has yet to see, or else now. */
    long heardUntilMillis(long nowMillis) {
        Batch oldest = unacknowledged.isEmpty() ? unlogged.peek() : unacknowledged.peek();
        return oldest == null ? nowMillis : oldest.arrivedAtMillis;
    }
}
