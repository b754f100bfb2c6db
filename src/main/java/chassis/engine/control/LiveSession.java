package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.rib.Ribs;
import chassis.bgp.session.Agreement;
import chassis.bgp.session.ChecksumExchange;
import chassis.bgp.session.Ending;
import chassis.bgp.session.Session;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.ChecksumMessage;
import chassis.bgp.wire.ErrorCode;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Notification;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.Update;
import chassis.engine.control.Streams.Room;
import chassis.fabric.Context;
import chassis.net.Family;
import chassis.net.StreamWindow;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.Report;
import chassis.redundancy.SessionImage;
import chassis.redundancy.SessionImage.Owed;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One connection on the active engine: its state machine, its unread input, and the routes that it is owed. */
final class LiveSession implements Session.Listener {
    /** RFC 9687, 6: the send hold time is the greater of this and twice the hold time. */
    private static final long SEND_HOLD_MILLIS = 480_000;

    /** Long enough to read what the peer sent during a silence. */
    private static final long BLAME_MILLIS = 3000;

    private static final long COMPLAINT_MILLIS = 10_000;

    /** What concerns the peer as a whole. */
    interface Owner {
        void admit(LiveSession session, Open open) throws BgpException;

        /** Must bring the connection to this image, which is Established. */
        void establish(LiveSession session, SessionImage image);

        /** Must close the connection or retain it. */
        void ended(LiveSession session, boolean wasEstablished, String reason);

        /** Must apply the UPDATE to the session's Adj-RIB-In. */
        void learn(LiveSession session, Update update);

        void tableReceived(LiveSession session, Family family);
    }

    private final Context context;
    private final Streams streams;
    private final Connection connection;
    private final Owner owner;
    private final Session machine;
    private final Map<Family, Advertiser> advertisers = new EnumMap<>(Family.class);
    private final Interval complaints;
    private StreamWindow input;
    /** Whether the card's link knows where the streams stand. Until then the session does nothing. */
    private boolean attached;
    /** Whether the input may hold a whole message. */
    private boolean unread;

    private Report.@Nullable Ended ended;
    /** The chassis has kept the peer waiting for so long that the peer may have given up. */
    private long blamedUntilMillis;

    private long updatesReceived;
    private long updatesSent;
    private long confirmedInLog;
    private long progressAtMillis;

    LiveSession(Context context, Ribs ribs, Streams streams, Connection connection, Owner owner) {
        this.context = context;
        this.streams = streams;
        this.connection = connection;
        this.owner = owner;
        SessionImage image = connection.image();
        machine = new Session(image.local(), connection.peer().asn(), this);
        machine.resume(image.state(), image.remote(), context.nowMillis());
        for (Family family : Family.values()) {
            advertisers.put(family, new Advertiser(ribs, family, streams, connection));
        }
        complaints = context.every(COMPLAINT_MILLIS);
        input = new StreamWindow(connection.offset(Direction.RECEIVE));
        progressAtMillis = context.nowMillis();
    }

    Connection connection() {
        return connection;
    }

    Session machine() {
        return machine;
    }

    /** How it ended. If the chassis had fallen silent, that is its own failure, whatever the peer then did. */
    Ending ending() {
        Ending ending = machine.ending();
        boolean peerGaveUp = ending == Ending.HOLD_TIMER_EXPIRED || ending == Ending.CONNECTION_LOST;
        return peerGaveUp && context.nowMillis() < blamedUntilMillis ? Ending.OWN_FAILURE : ending;
    }

    /** The chassis has written nothing to the peer for this long. */
    void wasSilent(long millis) {
        if (machine.holdMillis() > 0 && millis >= machine.holdMillis() / 2) {
            blamedUntilMillis = context.nowMillis() + BLAME_MILLIS;
        }
    }

    void attach(long flushed, long written) {
        attached = true;
        input = new StreamWindow(connection.offset(Direction.RECEIVE));
        unread = false;
        machine.inputWithheld(context.nowMillis());
        streams.attach(connection, flushed, written);
        if (connection.established() && machine.agreement().graceful()) {
            streams.guard(connection);
        }
    }

    void detach() {
        attached = false;
    }

    boolean attached() {
        return attached;
    }

    Advertiser advertiser(Family family) {
        return requireNonNull(advertisers.get(family));
    }

    Collection<Advertiser> advertisers() {
        return advertisers.values();
    }

    /** The UPDATEs that this engine has read. */
    long updatesReceived() {
        return updatesReceived;
    }

    long updatesSent() {
        return updatesSent;
    }

    void sent(int updates) {
        updatesSent += updates;
        machine.updateSent(context.nowMillis());
    }

    void received(byte[] bytes) {
        input.append(bytes);
        unread = true;
    }

    void flushed(long offset) {
        connection.tail().discardTo(offset);
        progressAtMillis = context.nowMillis();
    }

    /** The connection has ended. What came before its end is still read, since it may say why. */
    void connectionEnded(Report.Ended report) {
        ended = report;
    }

    /** Whether {@link #read} may still have something to do. */
    boolean hasInput() {
        return machine.state() != SessionState.IDLE && (unread || ended != null);
    }

    /** Processes one chunk of input, and returns its size. */
    int read() {
        boolean readable = attached && unread && streams.room(connection, Direction.RECEIVE) == Room.EVERYTHING;
        if (!readable) {
            if (ended != null) {
                machine.end(ended.aborted() ? Ending.OWN_FAILURE : Ending.CONNECTION_LOST, ended.reason());
            }
            return 0;
        }
        byte[] bytes = input.copy(input.start(), streams.chunkBytes());
        try {
            int whole = Header.wholeMessages(bytes, connection.image().local().extendedMessages());
            unread = whole > 0 && whole < input.size();
            input.discardTo(input.start() + whole);
            // A run is logged before its effects and after those of the last, which is the order that a standby needs.
            for (int at = 0; at < whole && machine.state() != SessionState.IDLE; ) {
                int end = Header.endOfRun(bytes, at, whole);
                byte[] run = end - at == bytes.length ? bytes : Arrays.copyOfRange(bytes, at, end);
                streams.consume(connection, run);
                machine.receive(run, context.nowMillis());
                streams.endStep();
                at = end;
            }
        } catch (BgpException e) {
            machine.fail(e);
        }
        return bytes.length;
    }

    /** Ends the session by this side's choice. A hard reset tells the peer to keep no routes (RFC 8538, 3). */
    void stop(Notification why, boolean hard, String reason) {
        if (!hard) {
            machine.fail(new BgpException(why, reason));
        } else if (connection.established() && machine.agreement().gracefulNotifications()) {
            machine.fail(new BgpException(why.hard(), reason));
        } else {
            send(why.encode());
            machine.end(Ending.HARD_RESET, "sent " + why + ": " + reason);
        }
    }

    /**
     * Runs the timers.
     *
     * @param withheld whether the chassis has kept all input waiting
     */
    void tick(boolean withheld) {
        long now = context.nowMillis();
        if (!attached) {
            if (now - progressAtMillis > Math.max(machine.holdMillis(), 3000) && machine.holdMillis() > 0) {
                machine.end(
                        Ending.OWN_FAILURE, connection.socket().card() + " has been out of reach for the hold time");
            }
            return;
        }
        if (withheld || unread) {
            machine.inputWithheld(now);
        }
        if (connection.tail().start() != confirmedInLog) {
            confirmedInLog = connection.tail().start();
            streams.confirm(connection);
        }
        if (connection.tail().size() == 0) {
            progressAtMillis = now;
        } else if (machine.holdMillis() > 0 && now - progressAtMillis >= sendHoldMillis()) {
            String detail = "the peer has taken no bytes for " + sendHoldMillis() / 1000 + " s";
            machine.fail(new BgpException(ErrorCode.SEND_HOLD_TIMER_EXPIRED, detail));
        }
        if (streams.room(connection, Direction.SEND) != Room.NOTHING) {
            machine.tick(now);
        }
    }

    void complain(String problem) {
        if (complaints.due()) {
            context.record(EventKind.BAD_UPDATE, name(), name() + ": " + problem);
        }
    }

    @Override
    public void send(byte[] message) {
        streams.writeUrgent(connection, message);
    }

    @Override
    public void stateChanged(SessionState from, SessionState to, String reason) {
        context.record(
                EventKind.SESSION_STATE, name(), name() + ": " + from.title() + " to " + to.title() + ", " + reason);
        if (to == SessionState.IDLE) {
            advertisers().forEach(Advertiser::close);
            owner.ended(this, from == SessionState.ESTABLISHED, reason);
            return;
        }
        SessionImage image = connection.image().in(to, machine.remote(), context.nowMillis());
        if (to != SessionState.ESTABLISHED) {
            streams.advance(connection, image);
            return;
        }
        for (Family family : machine.agreement().families()) {
            image = image.owing(family, Owed.END_OF_RIB);
        }
        owner.establish(this, image);
        if (machine.agreement().graceful()) {
            streams.guard(connection);
        }
        if (machine.agreement().gracefulFailover()) {
            for (Family family : machine.agreement().families()) {
                ChecksumExchange exchange =
                        ChecksumExchange.begin(family, new ChecksumTables(context, streams, connection, family));
                streams.advance(connection, connection.image().withExchange(family, exchange));
            }
        }
    }

    @Override
    public void admit(Open open) throws BgpException {
        Open local = connection.image().local();
        if (new Agreement(local, open).families().isEmpty()) {
            String offered =
                    open.families().stream().sorted().map(Family::title).collect(Collectors.joining(" and "));
            throw new BgpException(
                    ErrorCode.UNSUPPORTED_CAPABILITY,
                    "the peer offers " + (offered.isEmpty() ? "no unicast family" : "just " + offered)
                            + "; check its families",
                    local.familyCapabilities());
        }
        owner.admit(this, open);
    }

    @Override
    public void updateReceived(Update update) {
        if (update.problem() != null) {
            complain(update.problem());
        }
        updatesReceived++;
        owner.learn(this, update);
        Family family = update.endOfRib();
        if (family != null
                && machine.state() == SessionState.ESTABLISHED
                && machine.agreement().carries(family)
                && !connection.image().table(family).received()) {
            streams.advance(connection, connection.image().withTableReceived(family));
            owner.tableReceived(this, family);
        }
    }

    @Override
    public void refreshRequested(Family family) {
        advertiser(family).refresh();
    }

    @Override
    public void checksumReceived(ChecksumMessage message) {
        Family family = message.family();
        ChecksumExchange before =
                requireNonNull(connection.image().table(family).exchange());
        ChecksumExchange after = before.after(message, new ChecksumTables(context, streams, connection, family));
        if (!after.equals(before)) {
            streams.advance(connection, connection.image().withExchange(family, after));
        }
    }

    private long sendHoldMillis() {
        Duration configured = connection.peer().sendHoldTime();
        return configured != null ? configured.toMillis() : Math.max(SEND_HOLD_MILLIS, 2 * machine.holdMillis());
    }

    private String name() {
        return connection.peer().name();
    }
}
