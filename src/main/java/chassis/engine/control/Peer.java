package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.session.Agreement;
import chassis.bgp.session.Dialer;
import chassis.bgp.session.Ending;
import chassis.bgp.session.Session;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.ErrorCode;
import chassis.bgp.wire.GracefulRestart;
import chassis.bgp.wire.Open;
import chassis.config.ChassisConfig;
import chassis.config.PeerConfig;
import chassis.fabric.Context;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.redundancy.Change;
import chassis.redundancy.EventKind;
import chassis.redundancy.Order;
import chassis.redundancy.PeerRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A configured neighbour on the active engine: what it is offered, when it is called, and which connection survives. */
final class Peer {
    private final Context context;
    private final Replica replica;
    private final Streams streams;
    private final List<LiveSession> sessions = new ArrayList<>(2);
    private PeerConfig config;
    private int terms;
    private Dialer dialer;
    private FailoverCaller failover;
    private long resets;

    /** The configuration no longer has it. */
    private boolean removed;

    /** What is left of its last session, while that has stale routes and no successor. */
    private @Nullable Connection remnant;

    /** The chassis has lost its last session through a failure of its own. */
    private boolean restarting;

    private boolean forwardingLost;

    Peer(Context context, Replica replica, Streams streams, PeerConfig config) {
        this.context = context;
        this.replica = replica;
        this.streams = streams;
        this.config = config;
        terms = config.sessionTerms();
        dialer = newDialer();
        failover = new FailoverCaller(context, config);
    }

    PeerConfig config() {
        return config;
    }

    /** See {@link PeerConfig#sessionTerms}. */
    int terms() {
        return terms;
    }

    /** Whether the session was opened with settings that have since changed, so that it must be reset. */
    boolean outdates(LiveSession session) {
        return session.connection().image().terms() != terms;
    }

    /** Takes its new settings, or null if the configuration no longer has it. */
    void reconfigure(@Nullable PeerConfig next) {
        removed = next == null;
        if (next != null && !next.equals(config)) {
            config = next;
            if (terms != next.sessionTerms()) {
                terms = next.sessionTerms();
                failover = new FailoverCaller(context, next);
            }
            dialer = newDialer();
        }
    }

    boolean removed() {
        return removed;
    }

    /** Whether it may have no session now. */
    boolean barred() {
        return removed || config.shutdown() != null || idleMillis() > 0;
    }

    /** How much longer it is kept idle for having sent too much. */
    long idleMillis() {
        PeerRecord record = record();
        long now = context.nowMillis();
        return record != null && record.keepsIdle(now, config.routing().maxPrefixes())
                ? record.idleUntilMillis() - now
                : 0;
    }

    /** Keeps it idle after the error that has just ended its session. */
    void keepIdle() {
        Duration wait = config.routing().restartAfterLimit();
        note(new PeerRecord(
                Objects.requireNonNullElse(lastError(), "it has sent too much"),
                context.nowMillis(),
                wait == null ? Long.MAX_VALUE : context.nowMillis() + wait.toMillis(),
                config.routing().maxPrefixes()));
    }

    void release() {
        if (idleMillis() > 0) {
            note(requireNonNull(record()).released());
            dialer.hurry(context.nowMillis());
        }
    }

    /** How many established sessions this engine has seen end. */
    long resets() {
        return resets;
    }

    /** A copy, since sessions may end while it is walked. */
    List<LiveSession> sessions() {
        return List.copyOf(sessions);
    }

    FailoverCaller failover() {
        return failover;
    }

    /** The session that has come furthest. */
    @Nullable
    LiveSession leading() {
        return sessions.stream()
                .max(Comparator.comparing(session -> session.machine().state()))
                .orElse(null);
    }

    /** The connection that has its tables, if it has any. */
    @Nullable
    Connection tables() {
        LiveSession leading = leading();
        return leading != null && leading.connection().established() ? leading.connection() : remnant;
    }

    @Nullable
    Connection remnant() {
        return remnant;
    }

    void remnant(@Nullable Connection connection) {
        remnant = connection;
    }

    SessionState state() {
        LiveSession leading = leading();
        if (leading != null) {
            return leading.machine().state();
        }
        return barred() ? SessionState.IDLE : dialer.state();
    }

    @Nullable
    PeerRecord record() {
        return replica.record(config.name());
    }

    @Nullable
    String lastError() {
        PeerRecord record = record();
        return record == null ? null : record.error();
    }

    /** The next OPEN says that the chassis has restarted, and the peer is called at once. */
    void restart(boolean byFailover) {
        restarting = true;
        dialer.hurry(context.nowMillis());
        if (byFailover) {
            failover.begin(remnant == null ? null : remnant.image().agreement());
            dialer.sessionEnded(false, context.nowMillis());
        }
    }

    /** Its card has started with an empty table. */
    void forwardingLost() {
        forwardingLost = true;
    }

    void established() {
        restarting = false;
        forwardingLost = false;
        failover.end();
    }

    Open localOpen() {
        ChassisConfig chassis = context.config();
        Set<Family> families = Set.copyOf(config.routing().families());
        Duration restartTime = config.restartTime();
        GracefulRestart restart = restartTime == null
                ? null
                : new GracefulRestart(
                        restarting,
                        true,
                        (int) restartTime.toSeconds(),
                        families,
                        forwardingLost ? Set.of() : families);
        int holdSeconds = (int) config.holdTime().toSeconds();
        boolean extended = config.routing().extendedMessages()
                && chassis.redundancy().buffer().watermarks().holdsExtendedMessages();
        return new Open(
                chassis.asn(),
                holdSeconds,
                chassis.routerId(),
                families,
                true,
                true,
                restart,
                failover.capability(),
                extended);
    }

    /** What its card should do now to get a session going, if anything. */
    @Nullable
    Order call() {
        if (!sessions.isEmpty() || barred()) {
            return null;
        }
        Order order = failover.call();
        if (order == null && dialer.due(context.nowMillis())) {
            return new Order.Connect(new Endpoint(config.address(), config.port()), 0);
        }
        return order;
    }

    void connectFailed(String reason) {
        dialer.connectFailed();
        String error = "cannot connect: " + reason;
        if (!error.equals(lastError()) && !barred()) {
            context.record(EventKind.CONNECT_FAILED, config.name(), config.name() + ": " + error);
            note(new PeerRecord(error, context.nowMillis(), 0, 0));
        }
    }

    void add(LiveSession session) {
        sessions.add(session);
    }

    void ended(LiveSession session, boolean wasEstablished, String reason) {
        sessions.remove(session);
        if (wasEstablished || sessions.isEmpty()) {
            resets += wasEstablished ? 1 : 0;
            if (!removed && idleMillis() == 0) {
                note(new PeerRecord(reason, context.nowMillis(), 0, 0));
            }
            // A peer that is failing over calls or announces itself, so it gets the whole retry time to do so.
            boolean failingOver = wasEstablished
                    && session.machine().ending() == Ending.CONNECTION_LOST
                    && session.machine().agreement().gracefulFailover();
            dialer.sessionEnded(wasEstablished && !failingOver, context.nowMillis());
        }
    }

    /** RFC 4271, 6.8. Of two connections that one side opened, the newer is kept. */
    void resolveCollision(LiveSession arriving, Open open) throws BgpException {
        boolean dialled = arriving.connection().socket().dialled();
        for (LiveSession other : List.copyOf(sessions)) {
            SessionState state = other.machine().state();
            if (state == SessionState.ESTABLISHED) {
                if (!replaces(arriving.connection(), other.connection())) {
                    throw collision("a session is established already");
                }
                other.machine().drop("the peer has restarted, and has opened a new connection");
            } else if (state == SessionState.OPEN_CONFIRM) {
                boolean sameSide = other.connection().socket().dialled() == dialled;
                if (!sameSide && Session.ownConnectionWins(localOpen(), open) != dialled) {
                    throw collision("the other connection wins");
                }
                other.machine().fail(collision("the other connection wins"));
            }
        }
    }

    /** RFC 4724, 4.2, and a call from one of the peer's engines' ports. A connection older than the session just lost a race. */
    private static boolean replaces(Connection arriving, Connection established) {
        if (arriving.socket().dialled()
                || arriving.image().sinceMillis() <= established.image().sinceMillis()) {
            return false;
        }
        Agreement agreement = established.image().agreement();
        return agreement.gracefulRestart()
                || (agreement.gracefulFailover()
                        && requireNonNull(agreement.remote().gracefulFailover())
                                .ports()
                                .contains(arriving.socket().remote().port()));
    }

    private Dialer newDialer() {
        return new Dialer(config.passive(), config.connectRetry().toMillis(), context.random(), context.nowMillis());
    }

    private void note(PeerRecord record) {
        streams.note(new Change.PeerNoted(config.name(), record));
    }

    private static BgpException collision(String detail) {
        return new BgpException(ErrorCode.CONNECTION_COLLISION_RESOLUTION, detail);
    }
}
