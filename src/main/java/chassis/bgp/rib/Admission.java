package chassis.bgp.rib;

import chassis.bgp.policy.Identity;
import chassis.bgp.policy.Relation;
import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.net.Bytes;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a route as it comes in. It follows from the route, the configuration and the interior routes alone, so
 * each engine works it out for itself.
 *
 * @param changed the attributes that the import policy has made of the route; null if it has changed nothing
 * @param reach null where the next hop counts as connected
 * @param objection why the route may not be chosen; null if it may
 */
record Admission(
        @Nullable PathAttributes changed,
        @Nullable Reach reach,
        @Nullable String objection) {
    static final Admission PLAIN = new Admission(null, null, null);

    /** The prefix is needed if the neighbour's policy depends on it. */
    static Admission of(
            Identity self, Interior interior, Neighbour from, @Nullable Prefix prefix, PathAttributes route) {
        if (from.relation() == Relation.LOCAL) {
            return PLAIN;
        }
        String loop = loop(self, from, route);
        if (loop != null) {
            return new Admission(null, null, loop);
        }
        PathAttributes imported = from.policy().apply(prefix, route);
        if (imported == null) {
            return new Admission(null, null, "import policy");
        }
        if (imported.size() > PathAttributes.MAX_BYTES) {
            return new Admission(null, null, "too long after the import policy");
        }
        PathAttributes changed = imported.equals(route) ? null : imported;
        IpAddress nextHop = imported.nextHop();
        if (nextHop.equals(from.localAddress()) || interior.isOwn(nextHop)) {
            return new Admission(changed, null, "next hop is this router");
        }
        Reach reach = from.resolves() ? interior.resolve(nextHop) : null;
        // The subnets of a card's kernel are not known here, so a peer that is not multihop vouches for its own
        // address.
        if (from.resolves() && reach == null && (from.multihop() || !nextHop.equals(from.address()))) {
            return new Admission(changed, null, "next hop unreachable");
        }
        return changed == null && reach == null ? PLAIN : new Admission(changed, reach, null);
    }

    boolean usable() {
        return objection == null;
    }

    /** RFC 4271, 9.1.2, and RFC 4456, 8. */
    private static @Nullable String loop(Identity self, Neighbour from, PathAttributes route) {
        if (AsPath.contains(route.asPath(), self.asn())) {
            return "AS path loop";
        }
        if (!from.relation().internal()) {
            return route.asPathLength() == 0 ? "empty AS path" : null;
        }
        if (lists(route.get(AttributeType.ORIGINATOR_ID), self.routerId())) {
            return "originator is this router";
        }
        return lists(route.get(AttributeType.CLUSTER_LIST), self.clusterId()) ? "cluster list loop" : null;
    }

    private static boolean lists(byte @Nullable [] ids, IpAddress id) {
        for (int at = 0; ids != null && at < ids.length; at += 4) {
            if ((int) Bytes.u32(ids, at) == id.ipv4Bits()) {
                return true;
            }
        }
        return false;
    }
}
