package chassis.fabric.status;

import chassis.bgp.policy.Relation;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the active engine knows of one peer.
 *
 * @param shutdown the message with which the configuration shuts it down; null if it does not
 * @param idleMillis how much longer it is kept idle for having sent too much; -1 for until it is cleared
 * @param lastErrorAgoMillis how long ago the last error in {@code status} happened
 * @param session null unless it is established
 */
public record PeerDetails(
        String name,
        SessionStatus status,
        Relation relation,
        String importPolicy,
        String exportPolicy,
        int maxPrefixes,
        boolean md5,
        boolean ttlSecurity,
        int multihop,
        @Nullable String shutdown,
        long idleMillis,
        @Nullable Long lastErrorAgoMillis,
        Map<Family, Table> tables,
        @Nullable Session session) {

    /**
     * One configured family.
     *
     * @param carried whether the session has agreed on it
     */
    public record Table(
            boolean carried,
            int received,
            int accepted,
            int stale,
            int advertised,
            boolean endOfRibReceived,
            boolean endOfRibSent) {}

    /**
     * What the two OPENs have settled.
     *
     * @param offered the chassis's capabilities
     * @param received the peer's, as far as they are understood here
     */
    public record Session(
            Endpoint local,
            Endpoint remote,
            IpAddress routerId,
            int holdSeconds,
            List<String> offered,
            List<String> received,
            long bytesReceived,
            long bytesSent) {}
}
