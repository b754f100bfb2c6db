package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.redundancy.Chunk;
import chassis.redundancy.Direction;
import chassis.redundancy.MirrorReport;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The control plane's side of the socket buffers: it fills them from the log, and reads what they hand back. */
final class Backlog {
    /** Less than this waits for the complete report, and less than a sixteenth of a buffer for the next acknowledgement. */
    private static final int REPORT_BYTES = 4096;

    private static final int SLICE_BYTES = 128 * 1024;

    private static final class Slot {
        final int buffer;
        final Connection connection;
        final Direction direction;
        /** What the buffer holds, for the rare change that cannot wait for it to drain. */
        final ArrayDeque<Chunk> unread = new ArrayDeque<>();

        int level;
        int unreported;
        boolean high;

        Slot(int buffer, Connection connection, Direction direction) {
            this.buffer = buffer;
            this.connection = connection;
            this.direction = direction;
        }

        MirrorReport.Level report() {
            unreported = 0;
            return new MirrorReport.Level(connection.offset(direction), level, high);
        }
    }

    private record Pair(Slot receive, Slot send) {}

    private record Drained(int buffer, List<Chunk> chunks) {}

    private final BufferHost host;
    private final int capacity;
    private final Map<Long, Pair> pairs = new LinkedHashMap<>();
    private final Map<Integer, Slot> slots = new HashMap<>();
    private final ArrayDeque<Drained> drained = new ArrayDeque<>();
    private final Set<Long> changed = new LinkedHashSet<>();
    private boolean urgent;
    private long bytes;

    Backlog(BufferHost host, int capacity) {
        this.host = host;
        this.capacity = capacity;
    }

    boolean isEmpty() {
        return bytes == 0;
    }

    void open(Connection connection) {
        pairs.computeIfAbsent(
                connection.id(), id -> new Pair(slot(connection, Direction.RECEIVE), slot(connection, Direction.SEND)));
        touch(connection);
    }

    void close(long connection) {
        Pair pair = pairs.remove(connection);
        changed.remove(connection);
        if (pair != null) {
            for (Slot slot : List.of(pair.receive, pair.send)) {
                bytes -= slot.level;
                slots.remove(slot.buffer);
                host.close(slot.buffer);
            }
        }
    }

    /** Reads all that the session's buffers hold at once, and gives it empty ones. */
    void catchUp(Connection connection) {
        Pair pair = pairs.get(connection.id());
        if (pair != null && pair.receive.level + pair.send.level > 0) {
            for (Slot slot : List.of(pair.receive, pair.send)) {
                slot.unread.forEach(chunk -> connection.read(slot.direction, chunk));
            }
            close(connection.id());
            open(connection);
        }
    }

    void closeAll() {
        List.copyOf(pairs.keySet()).forEach(this::close);
    }

    /** False if the buffer has no room, which credit rules out except while a standby catches up. */
    boolean append(Connection connection, Direction direction, Chunk chunk) {
        Pair pair = requireNonNull(pairs.get(connection.id()));
        Slot slot = direction == Direction.RECEIVE ? pair.receive : pair.send;
        if (slot.level + chunk.bytes().length > capacity) {
            return false;
        }
        slot.level += chunk.bytes().length;
        bytes += chunk.bytes().length;
        slot.unread.add(chunk);
        host.append(slot.buffer, chunk);
        return true;
    }

    void drained(int buffer, List<Chunk> chunks) {
        drained.add(new Drained(buffer, chunks));
    }

    void watermark(int buffer, boolean high) {
        Slot slot = slots.get(buffer);
        if (slot != null) {
            slot.high = high;
            touch(slot.connection);
        }
    }

    /** Reads one slice into the tables, and returns whether more is waiting. */
    boolean work() {
        int read = 0;
        while (read < SLICE_BYTES && !drained.isEmpty()) {
            Drained next = drained.remove();
            Slot slot = slots.get(next.buffer);
            if (slot != null) {
                read += read(slot, next.chunks);
            }
        }
        return !drained.isEmpty();
    }

    /** Has the session reported at once. */
    void touch(Connection connection) {
        changed.add(connection.id());
        urgent = true;
    }

    boolean hasNews() {
        return urgent && !changed.isEmpty();
    }

    List<MirrorReport> report(boolean complete) {
        List<MirrorReport> reports = new ArrayList<>();
        for (long id : complete ? pairs.keySet() : changed) {
            Pair pair = requireNonNull(pairs.get(id));
            reports.add(new MirrorReport(id, pair.send.connection.whole(), pair.receive.report(), pair.send.report()));
        }
        changed.clear();
        urgent = false;
        return reports;
    }

    private int read(Slot slot, List<Chunk> chunks) {
        int size = 0;
        for (Chunk chunk : chunks) {
            slot.connection.read(slot.direction, chunk);
            slot.unread.remove();
            size += chunk.bytes().length;
            slot.unreported += chunk.source() == Chunk.Source.STREAM
                    ? chunk.bytes().length
                    : Math.max(REPORT_BYTES, chunk.bytes().length);
        }
        slot.level -= size;
        bytes -= size;
        if (slot.unreported >= Math.max(REPORT_BYTES, capacity / 16)) {
            touch(slot.connection);
        } else if (slot.unreported >= REPORT_BYTES) {
            changed.add(slot.connection.id());
        }
        host.finished(slot.buffer);
        return size;
    }

    private Slot slot(Connection connection, Direction direction) {
        Slot slot = new Slot(host.open(), connection, direction);
        slots.put(slot.buffer, slot);
        return slot;
    }
}
