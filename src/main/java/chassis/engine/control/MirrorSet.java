package chassis.engine.control;

import chassis.config.LifeSupportConfig;
import chassis.engine.tcp.StateReplication;
import chassis.fabric.Context;
import chassis.redundancy.BackOff;
import chassis.redundancy.Change;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import chassis.redundancy.MirrorReport;
import chassis.redundancy.Sequence;
import chassis.redundancy.SessionImage;
import chassis.redundancy.Signal;
import chassis.redundancy.Watermarks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The sessions that one standby mirrors: copying those that it lacks, and giving up those that it holds back. */
final class MirrorSet {
    private static final int COPY_STEPS_PER_SLICE = 2;
    /** The life-support timer of a session with no hold time. */
    private static final long DEFAULT_TIMER_MILLIS = 90_000;

    /** A connection that has ended, whose last bytes are in the entries up to this one. Its card still lists the standby. */
    private record Closing(Connection connection, long sequence) {}

    private final Context context;
    private final String standby;
    private final Replica replica;
    private final StateReplication blocks;
    private final LogWriter log;
    private final Watermarks marks;
    private final Consumer<Connection> holdersChanged;
    private final Map<Long, Mirror> mirrors = new LinkedHashMap<>();
    private final List<Closing> closing = new ArrayList<>();
    private final Map<Long, BackOff> backOffs = new HashMap<>();
    /** The standby is being sent everything, which one event has already said. */
    private boolean fresh;

    private boolean complete;

    MirrorSet(
            Context context,
            String standby,
            Replica replica,
            StateReplication blocks,
            LogWriter log,
            Consumer<Connection> holdersChanged) {
        this.blocks = blocks;
        this.context = context;
        this.standby = standby;
        this.replica = replica;
        this.log = log;
        this.holdersChanged = holdersChanged;
        marks = context.config().redundancy().buffer().watermarks();
    }

    @Nullable
    Mirror get(Connection connection) {
        return mirrors.get(connection.id());
    }

    boolean recorded(Connection connection) {
        Mirror mirror = get(connection);
        return mirror != null && mirror.recorded();
    }

    int recordedCount() {
        return (int) mirrors.values().stream()
                .filter(mirror -> mirror.recorded() && !mirror.connection().retained())
                .count();
    }

    boolean backingOff(Connection connection) {
        BackOff backOff = backOffs.get(connection.id());
        return backOff != null && backOff.waiting(context.awakeMillis());
    }

    /** Whether the last {@link #work} found nothing left to copy. */
    boolean complete() {
        return complete;
    }

    void fresh(boolean isFresh) {
        fresh = isFresh;
    }

    void opened(Connection connection) {
        mirrors.put(connection.id(), begin(connection, log.latest()));
    }

    void closed(Connection connection) {
        Mirror mirror = mirrors.remove(connection.id());
        if (mirror != null && mirror.recorded()) {
            closing.add(new Closing(connection, log.latest()));
        }
        backOffs.remove(connection.id());
    }

    /** Stops counting on the standby, and takes it off the cards' records. */
    void forgetAll() {
        List.copyOf(mirrors.values()).forEach(mirror -> forget(mirror, "the standby is no longer waited for"));
        closing.forEach(last -> holdersChanged.accept(last.connection));
        closing.clear();
        complete = false;
    }

    /** Takes over the sessions that a standby in step says it holds whole. */
    void adopt(Signal.Ack ack) {
        for (MirrorReport report : ack.sessions()) {
            Connection connection = replica.connection(report.connection());
            if (connection == null) {
                log.add(new Change.Unreplicated(standby, report.connection()));
            } else if (report.whole()) {
                mirrors.computeIfAbsent(connection.id(), id -> begin(connection, ack.sequence()));
            }
        }
    }

    void report(Signal.Ack ack) {
        closing.removeIf(last -> Sequence.reached(ack.sequence(), last.sequence));
        Set<Long> listed = new HashSet<>();
        for (MirrorReport report : ack.sessions()) {
            Mirror mirror = mirrors.get(report.connection());
            listed.add(report.connection());
            if (mirror != null && mirror.begunBy(ack.sequence())) {
                report(mirror, report, ack.sequence());
            }
        }
        if (ack.complete()) {
            for (Mirror mirror : List.copyOf(mirrors.values())) {
                if (mirror.begunBy(ack.sequence())
                        && !listed.contains(mirror.connection().id())) {
                    giveUp(mirror, "it does not hold the session; check that both engines have the same peers");
                }
            }
        }
    }

    void tick() {
        if (lifeSupport().enabled()) {
            mirrors.values().stream()
                    .filter(mirror ->
                            mirror.high() && context.awakeMillis() - mirror.highSinceMillis() >= timerMillis(mirror))
                    .toList()
                    .forEach(mirror -> giveUp(mirror, "the life-support timer has ended"));
        }
    }

    /** Logs a slice of the snapshots that are due, and returns whether it got on. */
    boolean work() {
        int steps = 0;
        boolean progressed = false;
        complete = true;
        for (Connection connection : replica.connections()) {
            Mirror mirror = get(connection);
            if (mirror == null ? backingOff(connection) : !mirror.copying()) {
                continue;
            }
            complete = false;
            if (steps >= COPY_STEPS_PER_SLICE) {
                break;
            }
            mirror = mirror == null ? beginCopy(connection) : mirror;
            if (mirror.copyMore(standby, marks, log)) {
                progressed = true;
                steps += mirror.copying() || connection.tail().size() > 0 ? 1 : 0;
            }
            log.endStep();
        }
        return progressed;
    }

    /** Unreplicates the session. The card's record changes ahead of any byte that the standby will not have. */
    void giveUp(Mirror mirror, String reason) {
        Connection connection = mirror.connection();
        forget(mirror, "its mirror is given up");
        log.add(new Change.Unreplicated(standby, connection.id()));
        long waitMillis = backOffs.computeIfAbsent(
                        connection.id(),
                        id -> new BackOff(lifeSupport().backOff(), lifeSupport().maxBackOff()))
                .begin(context.awakeMillis());
        record(
                EventKind.SESSION_UNREPLICATED,
                mirror,
                "is no longer mirrored on " + standby + ": " + reason + "; next try in " + waitMillis + " ms");
    }

    /** The standby has the session as of this entry. Its TCP control block is never taken on trust, and is sent anew. */
    private Mirror begin(Connection connection, long sequence) {
        Mirror mirror = new Mirror(connection, sequence);
        if (copyControlBlock(connection)) {
            mirror.endCopy(standby, log);
        }
        return mirror;
    }

    private boolean copyControlBlock(Connection connection) {
        return context.config().redundancy().nonStopRouting() && blocks.copy(standby, connection.id(), log);
    }

    private Mirror beginCopy(Connection connection) {
        Mirror mirror = Mirror.copy(connection, standby, log);
        copyControlBlock(connection);
        mirrors.put(connection.id(), mirror);
        if (!fresh) {
            context.record(
                    EventKind.SNAPSHOT_STARTED,
                    standby,
                    standby + " gets a snapshot of " + connection.peer().name());
        }
        return mirror;
    }

    private void report(Mirror mirror, MirrorReport report, long sequence) {
        boolean wasRecorded = mirror.recorded();
        boolean wasHigh = mirror.high();
        mirror.report(report, sequence, context.awakeMillis());
        if (mirror.recorded() && !wasRecorded) {
            holdersChanged.accept(mirror.connection());
            if (mirror.bySnapshot()) {
                record(EventKind.SESSION_MIRRORED, mirror, "is mirrored on " + standby);
            }
        }
        if (mirror.high() && !wasHigh && lifeSupport().enabled()) {
            String buffer = mirror.high(Direction.SEND) ? "send" : "receive";
            String mark = context.config().redundancy().buffer().emergencyBytes() > 0
                    ? " has spilled into its emergency buffer"
                    : " has reached the high watermark";
            record(
                    EventKind.LIFE_SUPPORT_STARTED,
                    mirror,
                    "is on life support: its " + buffer + " buffer on " + standby + mark);
        } else if (wasHigh && !mirror.high()) {
            endLifeSupport(mirror, "its buffer on " + standby + " is down to the low watermark");
        }
    }

    private void forget(Mirror mirror, String reason) {
        mirrors.remove(mirror.connection().id());
        if (mirror.recorded()) {
            holdersChanged.accept(mirror.connection());
        }
        if (mirror.high()) {
            endLifeSupport(mirror, reason);
        }
    }

    private void endLifeSupport(Mirror mirror, String reason) {
        if (lifeSupport().enabled()) {
            record(EventKind.LIFE_SUPPORT_ENDED, mirror, "is off life support: " + reason);
        }
    }

    private long timerMillis(Mirror mirror) {
        Duration timer = lifeSupport().timer();
        if (timer != null) {
            return timer.toMillis();
        }
        SessionImage image = mirror.connection().image();
        long holdMillis = image.remote() == null ? 0 : image.agreement().holdMillis();
        return holdMillis == 0 ? DEFAULT_TIMER_MILLIS : holdMillis;
    }

    private LifeSupportConfig lifeSupport() {
        return context.config().redundancy().lifeSupport();
    }

    private void record(EventKind kind, Mirror mirror, String text) {
        String peer = mirror.connection().peer().name();
        context.record(kind, peer, peer + " " + text);
    }
}
