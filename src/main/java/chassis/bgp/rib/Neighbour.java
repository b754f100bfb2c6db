package chassis.bgp.rib;

import chassis.bgp.policy.Policy;
import chassis.bgp.policy.Relation;
import chassis.net.IpAddress;

/**
 * Where routes come from: a session, or this router itself.
 *
 * @param localAddress this router's end of the session, which is no valid next hop
 */
public record Neighbour(
        String name,
        IpAddress address,
        long asn,
        IpAddress routerId,
        IpAddress localAddress,
        Policy policy,
        Relation relation,
        boolean multihop) {

    /** No peer can have this name. */
    public static final String SELF = "(local)";

    /** Whether its next hops are looked up among the interior routes. If not, they count as connected. */
    boolean resolves() {
        return relation.internal() || multihop;
    }
}
