package chassis.bgp.session;

import static java.util.Objects.requireNonNull;

import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.ChecksumMessage;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.ErrorCode;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.MessageType;
import chassis.bgp.wire.Notification;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.RouteRefresh;
import chassis.bgp.wire.Update;
import chassis.net.Family;
import org.jspecify.annotations.Nullable;

/** One BGP connection: the handshake, the hold and keepalive timers, and the errors that end it. */
public final class Session {
    /** RFC 4271, 8.2.2 suggests four minutes for the peer's OPEN. */
    private static final long OPEN_WAIT_MILLIS = 240_000;

    /** What a session needs done. */
    public interface Listener {
        void send(byte[] message);

        /** Called for every transition. {@link SessionState#IDLE} is the end: the connection must be closed. */
        void stateChanged(SessionState from, SessionState to, String reason);

        /** Called with a valid OPEN before it is confirmed. Throwing refuses it, as the loser of a collision is. */
        default void admit(Open open) throws BgpException {}

        void updateReceived(Update update);

        void refreshRequested(Family family);

        /** Called on sessions that have agreed on graceful failover. */
        default void checksumReceived(ChecksumMessage message) {}
    }

    private final Open local;
    private final long peerAsn;
    private final Listener listener;
    private SessionState state;
    private @Nullable Open remote;
    private Ending ending = Ending.CONNECTION_LOST;
    private long heardAtMillis;
    private long sentAtMillis;

    /** A session on a new connection. {@link #start} opens it. */
    public Session(Open local, long peerAsn, Listener listener) {
        this.local = local;
        this.peerAsn = peerAsn;
        this.listener = listener;
        state = SessionState.ACTIVE;
    }

    /** RFC 4271, 6.8, and RFC 6286, 2.3: whether the connection that this side opened survives a collision. */
    public static boolean ownConnectionWins(Open local, Open remote) {
        int order = local.routerId().compareTo(remote.routerId());
        return order == 0 ? local.asn() > remote.asn() : order > 0;
    }

    public void start(long nowMillis) {
        heardAtMillis = nowMillis;
        send(local.encode(), nowMillis);
        enter(SessionState.OPEN_SENT, "connected");
    }

    /** Continues a session that another speaker began. A keepalive is due at once, since the last one's time is unknown. */
    public void resume(SessionState reached, @Nullable Open peerOpen, long nowMillis) {
        state = reached;
        remote = peerOpen;
        heardAtMillis = nowMillis;
        sentAtMillis = nowMillis - holdMillis();
    }

    public SessionState state() {
        return state;
    }

    /** The peer's OPEN, from OpenConfirm on. */
    public @Nullable Open remote() {
        return remote;
    }

    /** From OpenConfirm on. */
    public Agreement agreement() {
        return new Agreement(local, requireNonNull(remote));
    }

    /** How it ended, once it is Idle. */
    public Ending ending() {
        return ending;
    }

    /** The negotiated hold time; zero for none. */
    public long holdMillis() {
        return remote == null ? OPEN_WAIT_MILLIS : agreement().holdMillis();
    }

    /** Takes whole messages, as {@link Header#wholeMessages} finds them. */
    public void receive(byte[] messages, long nowMillis) {
        heardAtMillis = nowMillis;
        try {
            for (int at = 0; at < messages.length && state != SessionState.IDLE; at += Header.length(messages, at)) {
                handle(messages, at, nowMillis);
            }
        } catch (BgpException e) {
            fail(e);
        }
    }

    /** Restarts the hold timer, because it is this side that keeps the peer's messages waiting. */
    public void inputWithheld(long nowMillis) {
        heardAtMillis = nowMillis;
    }

    /** An UPDATE stands in for a keepalive (RFC 4271, 8.2.2). */
    public void updateSent(long nowMillis) {
        sentAtMillis = nowMillis;
    }

    public void tick(long nowMillis) {
        long hold = holdMillis();
        if (state == SessionState.IDLE || hold == 0) {
            return;
        }
        if (nowMillis - heardAtMillis >= hold) {
            fail(new BgpException(ErrorCode.HOLD_TIMER_EXPIRED, "nothing heard for " + hold / 1000 + " s"));
        } else if (remote != null && nowMillis - sentAtMillis >= hold / 3) {
            send(Header.keepalive(), nowMillis);
        }
    }

    /** Ends the session with a NOTIFICATION. */
    public void fail(BgpException error) {
        if (state != SessionState.IDLE) {
            listener.send(error.notification().encode());
            end(Ending.of(error.notification(), true), "sent " + error.getMessage());
        }
    }

    /** Ends the session without a word, as when its connection is gone. */
    public void drop(String reason) {
        end(Ending.CONNECTION_LOST, reason);
    }

    /** Ends the session without a word, for a cause that the caller knows. */
    public void end(Ending how, String reason) {
        if (state != SessionState.IDLE) {
            ending = how;
            enter(SessionState.IDLE, reason);
        }
    }

    private void handle(byte[] data, int at, long nowMillis) throws BgpException {
        MessageType type = Header.type(data, at);
        if (type == MessageType.NOTIFICATION) {
            Notification notification = Notification.decode(data, at);
            end(Ending.of(notification, false), "received " + notification);
        } else if (type == MessageType.CHECKSUM
                && (remote == null || !agreement().gracefulFailover())) {
            throw new BgpException(
                    ErrorCode.BAD_MESSAGE_TYPE, "graceful failover is not agreed", data[at + Header.BYTES - 1]);
        } else if (state == SessionState.OPEN_SENT && type == MessageType.OPEN) {
            accept(Open.decode(data, at), nowMillis);
        } else if (state == SessionState.OPEN_CONFIRM && type == MessageType.KEEPALIVE) {
            enter(SessionState.ESTABLISHED, "keepalive received");
        } else if (state != SessionState.ESTABLISHED || type == MessageType.OPEN) {
            throw new BgpException(unexpected(), type.name(), data[at + Header.BYTES - 1]);
        } else if (type == MessageType.UPDATE) {
            listener.updateReceived(Update.decode(data, at, Dialect.between(local, requireNonNull(remote))));
        } else if (type == MessageType.CHECKSUM) {
            ChecksumMessage message = ChecksumMessage.decode(data, at);
            if (message != null && agreement().carries(message.family())) {
                listener.checksumReceived(message);
            }
        } else if (type == MessageType.ROUTE_REFRESH) {
            Family family = RouteRefresh.decode(data, at);
            if (family != null && agreement().carries(family)) {
                listener.refreshRequested(family);
            }
        }
    }

    private void accept(Open open, long nowMillis) throws BgpException {
        if (open.asn() != peerAsn) {
            throw new BgpException(
                    ErrorCode.BAD_PEER_AS, "the peer says AS " + open.asn() + ", the configuration AS " + peerAsn);
        }
        if (open.asn() == local.asn() && open.routerId().equals(local.routerId())) {
            throw new BgpException(ErrorCode.BAD_BGP_IDENTIFIER, "the peer has this router's id");
        }
        listener.admit(open);
        remote = open;
        send(Header.keepalive(), nowMillis);
        enter(SessionState.OPEN_CONFIRM, "OPEN received");
    }

    private ErrorCode unexpected() {
        return switch (state) {
            case OPEN_SENT -> ErrorCode.UNEXPECTED_MESSAGE_IN_OPEN_SENT;
            case OPEN_CONFIRM -> ErrorCode.UNEXPECTED_MESSAGE_IN_OPEN_CONFIRM;
            default -> ErrorCode.UNEXPECTED_MESSAGE_IN_ESTABLISHED;
        };
    }

    private void send(byte[] message, long nowMillis) {
        sentAtMillis = nowMillis;
        listener.send(message);
    }

    private void enter(SessionState next, String reason) {
        SessionState previous = state;
        state = next;
        listener.stateChanged(previous, next, reason);
    }
}
