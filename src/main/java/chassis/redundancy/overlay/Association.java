package chassis.redundancy.overlay;

import chassis.redundancy.Interval;
import chassis.redundancy.Surroundings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A card's account of one engine, for one protocol: whether it answers, and which inputs it has. */
final class Association {

    /** A frame with a checkpoint or one large input may be heavier. */
    static final int FRAME_BYTES = 192 * 1024;

    private static final int WINDOW_INPUTS = 512;
    private static final long REPEAT_MILLIS = 250;
    private static final int REPEATS = 8;

    final String engine;

    private final Surroundings context;
    private final Interval heartbeat;
    private long id;
    private long frame;
    private boolean bound;
    private boolean inSync;
    private boolean everDropped;
    private boolean urgent = true;

    /** An engine is in sync once it has what the card had when it came, since the head may never stand still. */
    private long syncAt;

    private long acknowledged;
    private long sent;
    private long checkpointHeld;
    private long checkpointSent;
    private long heardAtMillis;
    private long repeatAtMillis;
    private long inSyncSinceMillis;
    private int repeats;
    private int load;

    Association(Surroundings context, String engine) {
        this.context = context;
        this.engine = engine;
        heartbeat = context.every(Surroundings.HEARTBEAT_MILLIS);
        id = context.random().nextLong();
    }

    long id() {
        return id;
    }

    boolean bound() {
        return bound;
    }

    long acknowledged() {
        return acknowledged;
    }

    int load() {
        return load;
    }

    AssociationState state() {
        if (!bound || silent()) {
            return bound || everDropped ? AssociationState.DROPPED : AssociationState.CONTACTING;
        }
        return inSync ? AssociationState.BACKUP : AssociationState.RESYNC;
    }

    long silentMillis() {
        return context.awakeMillis() - heardAtMillis;
    }

    boolean silent() {
        return silentMillis() >= context.failureTimeoutMillis();
    }

    /** Whether it answers, and yet takes nothing that is sent again and again. */
    boolean stuck() {
        return repeats > REPEATS && repeats * REPEAT_MILLIS > 2 * context.failureTimeoutMillis();
    }

    /** Whether it could take over now. */
    boolean usable() {
        return bound && inSync && !stuck() && silentMillis() < context.failureTimeoutMillis() * 3 / 4;
    }

    /** Whether the card may move to it with no need. */
    boolean trusted(long holdDownMillis) {
        return usable() && (!everDropped || context.awakeMillis() - inSyncSinceMillis >= holdDownMillis);
    }

    void drop() {
        bound = false;
        inSync = false;
        everDropped = true;
        repeats = 0;
        id = context.random().nextLong();
        hurry();
    }

    /** Sends the next frame without waiting for the heartbeat. */
    void hurry() {
        urgent = true;
    }

    /** Takes an acknowledgement, and returns whether the engine has just come into sync. */
    boolean heard(EngineMessage.Receipt receipt, InputLog log) {
        heardAtMillis = context.awakeMillis();
        load = receipt.load();
        if (!bound) {
            bound = true;
            syncAt = log.head();
            acknowledged = receipt.applied();
            checkpointHeld = receipt.checkpointNumber();
            rewind();
            hurry();
        } else if (receipt.applied() > acknowledged || receipt.checkpointNumber() > checkpointHeld) {
            acknowledged = Math.max(acknowledged, receipt.applied());
            checkpointHeld = Math.max(checkpointHeld, receipt.checkpointNumber());
            sent = Math.max(sent, acknowledged);
            repeats = 0;
            repeatAtMillis = context.awakeMillis() + REPEAT_MILLIS;
        } else if (outstanding() && context.awakeMillis() >= repeatAtMillis) {
            // Only an answer leads to a repeat, so nothing piles up for a frozen engine.
            repeats++;
            rewind();
        }
        if (inSync || acknowledged < syncAt) {
            return false;
        }
        inSync = true;
        inSyncSinceMillis = context.awakeMillis();
        return true;
    }

    boolean heartbeatDue() {
        boolean due = heartbeat.due() || urgent;
        urgent = false;
        return due;
    }

    /** The next frame, if there is something to send or a heartbeat is due. */
    CardMessage.@Nullable Delivery next(
            InputLog log, long timeMillis, @Nullable Lease lease, boolean summoned, long outputsTaken) {
        if (!outstanding()) {
            repeatAtMillis = context.awakeMillis() + REPEAT_MILLIS;
        }
        ProtocolCheckpoint checkpoint = null;
        List<Input> inputs = List.of();
        if (Math.max(checkpointSent, checkpointHeld) < log.start()) {
            checkpoint = log.checkpoint();
            checkpointSent = log.start();
        } else {
            sent = Math.max(sent, log.start());
            int room = (int) (Math.max(acknowledged, log.start()) + WINDOW_INPUTS - sent);
            inputs = log.after(sent, room, FRAME_BYTES);
            sent += inputs.size();
        }
        if (!heartbeatDue() && checkpoint == null && inputs.isEmpty()) {
            return null;
        }
        heartbeat.restart();
        return new CardMessage.Delivery(
                id, ++frame, timeMillis, lease, summoned, log.start(), checkpoint, log.head(), inputs, outputsTaken);
    }

    private boolean outstanding() {
        return sent > acknowledged || checkpointSent > checkpointHeld;
    }

    private void rewind() {
        sent = acknowledged;
        checkpointSent = checkpointHeld;
        repeatAtMillis = context.awakeMillis() + REPEAT_MILLIS;
    }
}
