package chassis.engine.control;

import chassis.bgp.session.Agreement;
import chassis.bgp.wire.ErrorCode;
import chassis.bgp.wire.Notification;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.RouteRefresh;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.UnavailableException;
import chassis.net.ByteWriter;
import chassis.net.Family;
import java.nio.charset.StandardCharsets;

/**
 * Ends sessions by this side's choice: on request, for the configuration, and for sending too much. It compares each
 * session with the configuration at every tick, so an engine that takes over finishes what another left undone.
 */
final class Discipline {

    private final Retention retention;

    Discipline(Retention retention) {
        this.retention = retention;
    }

    void enforce(Peer peer) {
        for (LiveSession session : peer.sessions()) {
            if (session.attached()) {
                enforce(peer, session);
            }
        }
        Connection remnant = peer.remnant();
        if (remnant != null && peer.barred()) {
            retention.discard(peer, remnant, "the peer gets no new session");
        }
    }

    /** RFC 4486, 4. */
    void checkLimit(Peer peer, LiveSession session) {
        int limit = peer.config().routing().maxPrefixes();
        Family family = session.connection().tables().exceeds(limit);
        if (family != null) {
            byte[] data = new ByteWriter()
                    .u16(family.afi())
                    .u8(Open.UNICAST)
                    .u32(limit)
                    .toArray();
            session.stop(
                    Notification.of(ErrorCode.MAXIMUM_NUMBER_OF_PREFIXES_REACHED, data),
                    true,
                    "the peer has sent more than " + limit + " " + family.title()
                            + " routes; raise max-prefixes if it may");
            peer.keepIdle();
        }
    }

    void shed(Peer peer, String reason) {
        peer.sessions().forEach(session -> session.stop(Notification.of(ErrorCode.OUT_OF_RESOURCES), true, reason));
        peer.keepIdle();
        enforce(peer);
    }

    void clear(Peer peer, Clearing how, String message) {
        if (how == Clearing.RESET || how == Clearing.HARD) {
            reset(peer, how == Clearing.HARD, message);
            return;
        }
        LiveSession session = peer.leading();
        if (session == null || !session.connection().established() || !session.attached()) {
            throw new UnavailableException(peer.config().name() + " has no established session");
        }
        Agreement agreement = session.machine().agreement();
        if (how == Clearing.SOFT_OUT) {
            agreement.families().forEach(family -> session.advertiser(family).refresh());
        } else if (agreement.remote().routeRefresh()) {
            agreement.families().forEach(family -> session.send(RouteRefresh.encode(family)));
        } else {
            throw new UnavailableException(peer.config().name()
                    + " has not offered route refresh; a changed policy needs none, since all its routes are kept");
        }
    }

    private void reset(Peer peer, boolean hard, String message) {
        if (message.getBytes(StandardCharsets.UTF_8).length > Notification.MAX_MESSAGE_BYTES) {
            throw new UnavailableException(
                    "the message may have at most " + Notification.MAX_MESSAGE_BYTES + " bytes (RFC 9003)");
        }
        Notification why = Notification.saying(ErrorCode.ADMINISTRATIVE_RESET, message);
        peer.sessions().forEach(session -> session.stop(why, hard, "on request"));
        Connection remnant = peer.remnant();
        if (hard && remnant != null) {
            retention.discard(peer, remnant, "on request");
        }
        peer.release();
    }

    /** Which of these are hard resets follows RFC 8538, 5.1. */
    private void enforce(Peer peer, LiveSession session) {
        String shutdown = peer.config().shutdown();
        if (peer.removed()) {
            session.stop(
                    Notification.of(ErrorCode.PEER_DECONFIGURED), true, "the configuration no longer has the peer");
        } else if (shutdown != null) {
            session.stop(
                    Notification.saying(ErrorCode.ADMINISTRATIVE_SHUTDOWN, shutdown),
                    true,
                    "the configuration shuts the peer down");
        } else if (peer.outdates(session)) {
            session.stop(
                    Notification.of(ErrorCode.OTHER_CONFIGURATION_CHANGE),
                    false,
                    "a setting has changed that is fixed when a session opens");
        } else if (session.connection().established()) {
            checkLimit(peer, session);
        }
    }
}
