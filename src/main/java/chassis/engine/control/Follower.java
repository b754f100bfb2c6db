package chassis.engine.control;

import chassis.fabric.Context;
import chassis.redundancy.Change;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Sequence;
import chassis.redundancy.Signal.Ack;
import chassis.redundancy.Signal.Append;
import chassis.redundancy.Signal.Welcome;
import chassis.redundancy.SyncLog;
import chassis.redundancy.Term;
import java.util.List;

/**
 * The active engine's account of one standby's place in the log. Output waits for a standby that is in step. One that is
 * silent or late is suspended: it is not waited for, and catches up from the log at its own pace.
 */
final class Follower {
    /** The longest that output waits for an acknowledgement: a third of the shortest hold time. */
    private static final long PATIENCE_MILLIS = 1000;
    /** How fast a standby must answer to be waited for again. */
    private static final long PROMPT_MILLIS = 300;

    private static final long DIRECT_MILLIS = 30_000;
    private static final long REPEAT_MILLIS = 100;
    private static final int CATCH_UP_BYTES = 512 * 1024;
    private static final int REPEAT_ENTRIES = 16;

    private enum Stage {
        CATCHING_UP,
        /** Waited for, but it has yet to say which sessions it holds. */
        AUDITING,
        IN_STEP
    }

    private final Context context;
    private final String name;
    private final Term term;
    private final Welcome welcome;
    private final SyncLog log;
    private final LogWriter writer;
    private final MirrorSet mirrors;
    private final Interval repeat;
    private Stage stage = Stage.CATCHING_UP;
    private long acknowledged;
    private long sent;
    /** How many entries may be under way. It opens as they are acknowledged, so repeats cannot swamp a slow standby. */
    private long window = Integer.MAX_VALUE;

    private long progressAtMillis;
    private long stuckAtMillis = Long.MIN_VALUE / 2;
    private long directUntilMillis;
    private long auditSequence;
    /** An entry whose acknowledgement is being timed, and since when. */
    private long markSequence;

    private long markAtMillis;
    private boolean ready;

    Follower(
            Context context,
            String name,
            Term term,
            Welcome welcome,
            SyncLog log,
            LogWriter writer,
            MirrorSet mirrors) {
        this.context = context;
        this.name = name;
        this.term = term;
        this.welcome = welcome;
        this.log = log;
        this.writer = writer;
        this.mirrors = mirrors;
        repeat = context.every(REPEAT_MILLIS);
        acknowledged = welcome.position().sequence();
        sent = acknowledged;
        progressAtMillis = context.awakeMillis();
        mirrors.fresh(!welcome.continued());
        audit();
    }

    String name() {
        return name;
    }

    Welcome welcome() {
        return welcome;
    }

    MirrorSet mirrors() {
        return mirrors;
    }

    long acknowledged() {
        return acknowledged;
    }

    boolean waitedFor() {
        return stage != Stage.CATCHING_UP;
    }

    /** Whether it is in step and has been sent a whole snapshot. */
    boolean ready() {
        return ready;
    }

    /** One that entries keep failing to reach is fed directly for a while, since the way from its neighbour may be cut. */
    boolean inRing() {
        return waitedFor() && context.awakeMillis() >= directUntilMillis;
    }

    /** Whether the next entry may go to it along the ring. */
    boolean expects(LogEntry entry) {
        return inRing() && sent + 1 == entry.sequence();
    }

    void passed(LogEntry entry) {
        if (sent == acknowledged) {
            progressAtMillis = context.awakeMillis();
        }
        sent = entry.sequence();
    }

    /** Has everything unacknowledged sent again. */
    void rewind() {
        sent = acknowledged;
        window = REPEAT_ENTRIES;
        progressAtMillis = context.awakeMillis();
    }

    void acknowledge(Ack ack) {
        if (!Sequence.reached(ack.sequence(), acknowledged)) {
            return;
        }
        if (ack.sequence() != acknowledged) {
            window += ack.sequence() - acknowledged;
            acknowledged = ack.sequence();
            sent = Sequence.reached(sent, acknowledged) ? sent : acknowledged;
            progressAtMillis = context.awakeMillis();
        }
        // Only an answer causes a repeat, so nothing piles up for a frozen standby.
        boolean stuck = sent != acknowledged && context.awakeMillis() - progressAtMillis > PROMPT_MILLIS;
        if ((ack.gap() || stuck) && repeat.due()) {
            if (stuck) {
                directUntilMillis = context.awakeMillis() - stuckAtMillis < 3 * PATIENCE_MILLIS
                        ? context.awakeMillis() + DIRECT_MILLIS
                        : directUntilMillis;
                stuckAtMillis = context.awakeMillis();
            }
            rewind();
        }
        if (stage == Stage.CATCHING_UP && Sequence.reached(acknowledged, auditSequence)) {
            stage = context.awakeMillis() - markAtMillis <= PROMPT_MILLIS ? Stage.AUDITING : Stage.CATCHING_UP;
            audit();
        } else if (stage == Stage.AUDITING && ack.complete() && Sequence.reached(acknowledged, auditSequence)) {
            stage = Stage.IN_STEP;
            mirrors.adopt(ack);
        }
        mirrors.report(ack);
    }

    void tick(boolean alive) {
        if (!waitedFor()) {
            return;
        }
        if (Sequence.reached(acknowledged, markSequence)) {
            markSequence = log.head().sequence();
            markAtMillis = context.awakeMillis();
        }
        if (!alive) {
            suspend("it is lost");
        } else if (context.awakeMillis() - markAtMillis > PATIENCE_MILLIS) {
            suspend("it has not acknowledged the log for " + PATIENCE_MILLIS + " ms");
        } else {
            mirrors.tick();
        }
    }

    /** Gets on with its snapshots, and returns whether it did. The active engine's tables must be up to date. */
    boolean copy() {
        if (stage != Stage.IN_STEP || log.weightAfter(acknowledged) > CATCH_UP_BYTES) {
            return false;
        }
        boolean progressed = mirrors.work();
        if (!ready && mirrors.complete()) {
            ready = true;
            mirrors.fresh(false);
            writer.add(new Change.Synced(name));
            context.record(EventKind.STANDBY_READY, name, name + " is a standby in step with the log");
        }
        return progressed;
    }

    /** Sends it, directly, the entries that have not gone to it along the ring. */
    void catchUp() {
        while (sent != log.head().sequence()
                && sent - acknowledged < window
                && log.holdsAllAfter(acknowledged)
                && (waitedFor() || log.weightAfter(acknowledged) - log.weightAfter(sent) < CATCH_UP_BYTES)) {
            LogEntry entry = log.get(sent + 1);
            context.send(name, new Append(term, entry, List.of()));
            passed(entry);
        }
    }

    private void suspend(String reason) {
        context.record(EventKind.STANDBY_SUSPENDED, name, name + " no longer mirrors any session: " + reason);
        stage = Stage.CATCHING_UP;
        ready = false;
        mirrors.forgetAll();
        audit();
    }

    private void audit() {
        auditSequence = writer.add(new Change.Audit(name));
        markSequence = auditSequence;
        markAtMillis = context.awakeMillis();
    }
}
