package chassis.bgp.session;

import static java.util.Objects.requireNonNull;

import chassis.bgp.wire.GracefulRestart;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Open;
import chassis.net.Family;
import java.util.List;
import java.util.stream.Stream;

/** What two OPENs settle about their session, and about surviving its end. */
public record Agreement(Open local, Open remote) {
    /** The hold time; zero for none. */
    public long holdMillis() {
        return 1000L * Math.min(local.holdSeconds(), remote.holdSeconds());
    }

    /** Whether the session carries routes of this family. */
    public boolean carries(Family family) {
        return local.families().contains(family) && remote.families().contains(family);
    }

    /** Those that it carries, IPv4 ahead of IPv6. */
    public List<Family> families() {
        return Stream.of(Family.values()).filter(this::carries).toList();
    }

    /** Whether both sides are in one AS. */
    public boolean internal() {
        return local.asn() == remote.asn();
    }

    /** The longest message that this side sends. */
    public int maxMessageBytes() {
        return local.extendedMessages() && remote.extendedMessages()
                ? Header.MAX_EXTENDED_BYTES
                : Header.MAX_MESSAGE_BYTES;
    }

    public boolean gracefulFailover() {
        return local.gracefulFailover() != null && remote.gracefulFailover() != null;
    }

    public boolean gracefulRestart() {
        return local.gracefulRestart() != null && remote.gracefulRestart() != null;
    }

    /** Whether the peer keeps this side's routes when the connection is lost, and ends its table with End-of-RIB. */
    public boolean graceful() {
        return gracefulFailover() || gracefulRestart();
    }

    /** RFC 8538, 2. */
    public boolean gracefulNotifications() {
        GracefulRestart own = local.gracefulRestart();
        GracefulRestart theirs = remote.gracefulRestart();
        return own != null && theirs != null && own.notifications() && theirs.notifications();
    }

    /** Whether the peer has set the Restart State bit, and so waits for this side's table before it sends its own. */
    public boolean peerRestarting() {
        return remote.gracefulRestart() != null && remote.gracefulRestart().restarting();
    }

    /** How long the peer has asked for its routes to be kept after such an end (RFC 4724, 4.2); zero for not at all. */
    public int keepSeconds(Family family, Ending ending) {
        boolean silent = ending == Ending.CONNECTION_LOST || ending == Ending.OWN_FAILURE;
        if (gracefulFailover() && (silent || ending == Ending.HOLD_TIMER_EXPIRED)) {
            return requireNonNull(remote.gracefulFailover()).timerSeconds();
        }
        if (!gracefulRestart() || ending == Ending.HARD_RESET || !(silent || gracefulNotifications())) {
            return 0;
        }
        GracefulRestart theirs = requireNonNull(remote.gracefulRestart());
        return theirs.families().contains(family) ? theirs.restartSeconds() : 0;
    }

    /** Whether routes that were kept from an earlier session may stay until this one's End-of-RIB (RFC 4724, 4.2). */
    public boolean confirmsForwarding(Family family) {
        return gracefulFailover()
                || (gracefulRestart()
                        && requireNonNull(remote.gracefulRestart()).forwarding().contains(family));
    }
}
