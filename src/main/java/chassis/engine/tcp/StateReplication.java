package chassis.engine.tcp;

import chassis.redundancy.Change;
import chassis.tcp.ControlBlock;
import chassis.tcp.Segment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The protocol state replication module (PSRM): an engine's TCP control blocks as of the head of its log. The active
 * engine keeps them too, ahead of its live connections. So they are what it copies to a standby, and what it is left with
 * when it stands down.
 */
public final class StateReplication {
    private final Map<Long, ControlBlock> blocks = new HashMap<>();

    /**
     * Logs a connection's control block and unread data for a standby. Its unacknowledged data is the session's tail,
     * which the standby has on either transport. False if the connection has no block.
     */
    public boolean copy(String standby, long connection, TcpLog log) {
        ControlBlock block = blocks.get(connection);
        if (block == null) {
            return false;
        }
        ControlBlock.Image image = block.image();
        log.add(new Change.BlockCopied(standby, connection, image));
        // Any other standby has these already, and takes them as duplicates.
        for (Segment piece : block.unread()) {
            log.add(new Change.Segments(connection, image.released(), List.of(piece)));
            log.endStep();
        }
        return true;
    }

    public void setUp(Change.BlockCopied copied) {
        put(copied.connection(), new ControlBlock(copied.image()));
    }

    public void follow(Change.Segments change) {
        ControlBlock block = blocks.get(change.connection());
        if (block != null) {
            block.release(change.released());
            change.segments().forEach(block::follow);
        }
    }

    /** Forgets the blocks of all other connections. */
    public void retain(LongPredicate wanted) {
        blocks.keySet().removeIf(connection -> !wanted.test(connection));
    }

    /** Returns whether it had any. */
    public boolean clear() {
        boolean any = !blocks.isEmpty();
        blocks.clear();
        return any;
    }

    public @Nullable ControlBlock get(long connection) {
        return blocks.get(connection);
    }

    void put(long connection, ControlBlock block) {
        blocks.put(connection, block);
    }

    void remove(long connection) {
        blocks.remove(connection);
    }
}
