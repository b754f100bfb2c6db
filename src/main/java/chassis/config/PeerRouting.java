package chassis.config;

import chassis.net.Family;
import chassis.net.IpAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which routes a peer exchanges, and how.
 *
 * @param nextHops the chassis's own next hop, at most one of each family; without one it is the session's local address
 * @param client whether the chassis is this internal peer's route reflector (RFC 4456)
 * @param maxPrefixes the most routes of each family that the peer may send, accepted or not
 * @param restartAfterLimit how long the peer is kept idle after it has passed that limit; null for until it is cleared
 */
public record PeerRouting(
        List<Family> families,
        List<IpAddress> nextHops,
        boolean nextHopSelf,
        boolean client,
        int maxPrefixes,
        @Nullable Duration restartAfterLimit,
        boolean extendedMessages) {

    /** About four times the Internet's IPv4 table. */
    public static final int DEFAULT_MAX_PREFIXES = 4_000_000;

    /** The chassis as a next hop for this family, on a session from this address; null if it has no such address. */
    public @Nullable IpAddress ownNextHop(Family family, IpAddress local) {
        for (IpAddress nextHop : nextHops) {
            if (nextHop.family() == family) {
                return nextHop;
            }
        }
        return local.family() == family ? local : null;
    }
}
