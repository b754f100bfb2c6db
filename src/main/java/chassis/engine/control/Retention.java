package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.session.Agreement;
import chassis.bgp.session.Ending;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.ChecksumMessage;
import chassis.bgp.wire.ErrorCode;
import chassis.bgp.wire.Notification;
import chassis.config.RetentionConfig;
import chassis.fabric.Context;
import chassis.net.Family;
import chassis.redundancy.EventKind;
import chassis.redundancy.SessionImage;
import chassis.redundancy.SessionImage.Stale;
import java.util.ArrayList;
import java.util.List;

/** The life of stale routes: which ends of a session leave them, who inherits them, and when they go. */
final class Retention {
    private final Context context;

    private final Streams streams;
    private final ReadOnly readOnly;

    Retention(Context context, Streams streams, ReadOnly readOnly) {
        this.context = context;
        this.streams = streams;
        this.readOnly = readOnly;
    }

    /** An established session has ended. Its routes are marked stale or removed. */
    void sessionEnded(Peer peer, Connection connection, Ending ending) {
        Agreement agreement = connection.image().agreement();
        boolean unconditional = chosen(ending);
        long keepMillis = unconditional ? config().staleTime().toMillis() : 0;
        List<Family> dropped = new ArrayList<>();
        for (Family family : agreement.families()) {
            long asked = ending == Ending.OWN_FAILURE ? 0 : 1000L * agreement.keepSeconds(family, ending);
            keepMillis = Math.max(keepMillis, asked);
            if (asked == 0 && !unconditional) {
                dropped.add(family);
            }
        }
        if (keepMillis == 0) {
            streams.close(connection);
            readOnly.finished(name(peer));
            return;
        }
        long untilMillis = context.nowMillis() + keepMillis;
        boolean stillStale = ending != Ending.OWN_FAILURE && connection.tables().stale() > 0;
        if (stillStale && (unconditional || agreement.gracefulNotifications() || agreement.gracefulFailover())) {
            // RFC 8538, 4.1: a peer that keeps failing cannot keep its stale routes alive by that.
            untilMillis = Math.min(
                    untilMillis, requireNonNull(connection.image().stale()).untilMillis());
        } else if (stillStale) {
            sweepAll(peer, connection, "the session has ended again (RFC 4724, 4.2)");
        }
        SessionImage image = connection.image().in(SessionState.IDLE, agreement.remote(), context.nowMillis());
        streams.retain(connection, image.withStale(new Stale(untilMillis, unconditional)));
        dropped.forEach(family -> sweep(peer, connection, family, "the peer has not asked for them to be kept"));
        peer.remnant(connection);
        long seconds = Math.max(0, untilMillis - context.nowMillis()) / 1000;
        context.record(
                EventKind.ROUTES_RETAINED,
                name(peer),
                name(peer) + ": " + connection.tables().received() + " routes are kept as stale for " + seconds + " s");
    }

    /** Enters Established, with the tables of the peer's last session if they may be kept. */
    void establish(Peer peer, Connection connection, SessionImage image) {
        Connection remnant = peer.remnant();
        Agreement agreement = image.agreement();
        if (remnant != null && !remnant.sameNeighbour(connection.socket(), agreement.remote())) {
            discard(peer, remnant, "the peer has come back as another router");
        } else if (remnant != null) {
            dropUnconfirmed(peer, remnant, agreement);
        }
        remnant = peer.remnant();
        if (remnant == null) {
            streams.advance(connection, image);
        } else {
            peer.remnant(null);
            Stale terms = new Stale(context.nowMillis() + config().staleTime().toMillis(), false);
            Stale earlier = requireNonNull(remnant.image().stale());
            boolean repeated = !remnant.image().tableReceived() && earlier.untilMillis() < terms.untilMillis();
            streams.inherit(
                    connection, remnant, image.withStale(repeated || earlier.unconditional() ? earlier : terms));
        }
        peer.established();
        // A peer that is restarting too may be waiting for this side's End-of-RIB (RFC 4724, 4.1).
        if (agreement.peerRestarting() || !agreement.graceful()) {
            readOnly.finishWhenQuiet(name(peer));
        }
    }

    /** The peer had a later session than the one whose routes are kept, and the chassis has lost it. */
    void renew(Peer peer) {
        Connection remnant = peer.remnant();
        if (remnant != null && config().transport()) {
            Stale terms = new Stale(context.nowMillis() + config().staleTime().toMillis(), true);
            streams.advance(remnant, remnant.image().withStale(terms));
        }
    }

    void tableReceived(Peer peer, Connection connection, Family family) {
        boolean last = connection.image().tableReceived();
        if (connection.image().stale() != null) {
            sweep(peer, connection, family, "End-of-RIB has come");
            if (last) {
                streams.advance(connection, connection.image().withStale(null));
            }
        }
        if (last) {
            readOnly.finished(name(peer));
        }
    }

    void tick(Peer peer) {
        Connection connection = peer.tables();
        Stale stale = connection == null ? null : connection.image().stale();
        if (connection == null || stale == null || context.nowMillis() < stale.untilMillis()) {
            return;
        }
        boolean comparing = connection.image().tables().values().stream()
                .anyMatch(table ->
                        table.exchange() != null && table.exchange().awaited().contains(ChecksumMessage.Kind.VERDICT));
        if (connection.established() && comparing) {
            // The peer is judging checksums of these routes, and would never send again what was swept now.
            requireNonNull(peer.leading())
                    .stop(
                            Notification.of(ErrorCode.ADMINISTRATIVE_RESET),
                            true,
                            "the stale timer has ended before the checksums were compared");
        } else if (connection.established()) {
            sweepAll(peer, connection, "the timer has ended before the peer's table did");
        } else {
            discard(peer, connection, "the timer has ended with no new session");
        }
        readOnly.finished(name(peer));
    }

    /** Removes what is left of an ended session. */
    void discard(Peer peer, Connection remnant, String reason) {
        int count = remnant.tables().received();
        peer.remnant(null);
        readOnly.change(name(peer), () -> streams.forget(remnant));
        recordSweep(peer, count + " stale", reason);
    }

    /** RFC 4724, 4.2: each family's routes stay just if the new session carries it, and the peer has kept forwarding it. */
    private void dropUnconfirmed(Peer peer, Connection remnant, Agreement next) {
        boolean unconditional = requireNonNull(remnant.image().stale()).unconditional();
        List<Family> kept = remnant.image().agreement().families();
        List<Family> lost = kept.stream()
                .filter(family -> !next.carries(family) || !(unconditional || next.confirmsForwarding(family)))
                .toList();
        String reason = "the peer has not kept forwarding";
        if (lost.equals(kept)) {
            discard(peer, remnant, reason);
        } else {
            lost.forEach(family -> sweep(
                    peer, remnant, family, next.carries(family) ? reason : "the new session does not carry them"));
        }
    }

    private RetentionConfig config() {
        return context.config().bgp().retention();
    }

    private boolean chosen(Ending ending) {
        return switch (ending) {
            case OWN_FAILURE -> config().transport();
            case HOLD_TIMER_EXPIRED -> config().holdTimer();
            case FORCED_RESET -> config().forcedReset();
            default -> false;
        };
    }

    private void sweepAll(Peer peer, Connection connection, String reason) {
        connection.image().agreement().families().forEach(family -> sweep(peer, connection, family, reason));
        streams.advance(connection, connection.image().withStale(null));
    }

    private void sweep(Peer peer, Connection connection, Family family, String reason) {
        int count = connection.tables().in(family).stale();
        readOnly.change(name(peer), () -> streams.sweep(connection, family));
        boolean several = connection.image().agreement().families().size() > 1;
        recordSweep(peer, count + " stale" + (several ? " " + family.title() : ""), reason);
    }

    private void recordSweep(Peer peer, String routes, String reason) {
        context.record(
                EventKind.STALE_ROUTES_SWEPT,
                name(peer),
                name(peer) + ": " + routes + " routes are removed: " + reason);
    }

    private static String name(Peer peer) {
        return peer.config().name();
    }
}
