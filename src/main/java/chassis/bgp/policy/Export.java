package chassis.bgp.policy;

import static java.util.Objects.requireNonNull;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.AttributeList;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.net.ByteWriter;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How routes of one family change on their way to a peer. Peers with equal exports form an update group.
 *
 * @param nextHop this router's address; unspecified if it has none of the family, and then a policy must set one
 * @param nextHopSelf whether an internal peer is given that address for routes from other ASes too
 * @param linkLocal goes beside that address (RFC 2545, 3)
 */
public record Export(
        Policy policy,
        Identity self,
        Relation to,
        IpAddress nextHop,
        boolean nextHopSelf,
        boolean fourByteAs,
        int maxMessageBytes,
        @Nullable IpAddress linkLocal) {
    private static final int NO_EXPORT = 0xffffff01;
    private static final int NO_ADVERTISE = 0xffffff02;
    private static final int NO_EXPORT_SUBCONFED = 0xffffff03;
    private static final int NON_TRANSITIVE = 0x40;

    /** Whether a well-known community keeps the route from external peers (RFC 1997). */
    public static boolean confined(PathAttributes route) {
        for (int community : route.communities()) {
            if (community == NO_EXPORT || community == NO_ADVERTISE || community == NO_EXPORT_SUBCONFED) {
                return true;
            }
        }
        return false;
    }

    /**
     * The attributes to send (RFC 4271, 5.1), or null if the route stays here.
     *
     * @param prefix needed if the policy depends on it
     * @param sourceId the router id of the peer that the route came from
     */
    public @Nullable PathAttributes apply(
            @Nullable Prefix prefix, PathAttributes route, Relation from, IpAddress sourceId) {
        if (policy.equals(Policy.NONE)) {
            return null;
        }
        PathAttributes sent = to.internal() ? inward(prefix, route, from, sourceId) : outward(prefix, route);
        return sent == null || sent.nextHop().unspecified() ? null : sent;
    }

    private @Nullable PathAttributes outward(@Nullable Prefix prefix, PathAttributes route) {
        if (confined(route)) {
            return null;
        }
        // These two come ahead of the policy, so that a MED or next hop that it sets is sent.
        AttributeList list = route.edit();
        list.remove(AttributeType.MULTI_EXIT_DISC);
        IpAddress via = nextHop;
        if (!policy.equals(Policy.ALL)) {
            PathAttributes chosen = policy.apply(prefix, list.build(via));
            if (chosen == null || chosen.size() > PathAttributes.MAX_BYTES) {
                return chosen;
            }
            list = chosen.edit();
            via = chosen.nextHop();
        }
        byte[] med = list.get(AttributeType.MULTI_EXIT_DISC);
        list.keepTransitive();
        if (med != null) {
            list.put(AttributeType.MULTI_EXIT_DISC, med);
        }
        list.put(AttributeType.AS_PATH, AsPath.prepend(requireNonNull(list.get(AttributeType.AS_PATH)), self.asn()));
        dropNonTransitive(list, AttributeType.EXTENDED_COMMUNITIES, 8);
        dropNonTransitive(list, AttributeType.IPV6_EXTENDED_COMMUNITIES, 20);
        return list.build(via);
    }

    /** RFC 4271, 9.2, and RFC 4456, 6, 8 and 10. */
    private @Nullable PathAttributes inward(
            @Nullable Prefix prefix, PathAttributes route, Relation from, IpAddress sourceId) {
        if ((from == Relation.INTERNAL && to == Relation.INTERNAL)
                || Arrays.stream(route.communities()).anyMatch(community -> community == NO_ADVERTISE)) {
            return null;
        }
        AttributeList list = route.edit().markUnknown();
        list.put(
                AttributeType.LOCAL_PREF,
                new ByteWriter(4).u32(route.localPref()).toArray());
        if (from.internal()) {
            if (list.get(AttributeType.ORIGINATOR_ID) == null) {
                list.put(AttributeType.ORIGINATOR_ID, sourceId.toBytes());
            }
            ByteWriter clusters = new ByteWriter().bytes(self.clusterId().toBytes());
            byte[] earlier = list.get(AttributeType.CLUSTER_LIST);
            list.put(AttributeType.CLUSTER_LIST, (earlier == null ? clusters : clusters.bytes(earlier)).toArray());
        }
        boolean own = from == Relation.LOCAL
                || (from == Relation.EXTERNAL && (nextHopSelf || route.nextHop().ipv6LinkLocal()));
        return policy.apply(prefix, list.build(own ? nextHop : route.nextHop()));
    }

    /** RFC 4360, 6, and RFC 5701, 2. */
    private static void dropNonTransitive(AttributeList list, AttributeType type, int size) {
        byte[] communities = list.get(type);
        if (communities == null) {
            return;
        }
        ByteWriter kept = new ByteWriter();
        for (int at = 0; at < communities.length; at += size) {
            if ((communities[at] & NON_TRANSITIVE) == 0) {
                kept.bytes(communities, at, at + size);
            }
        }
        if (kept.size() == 0) {
            list.remove(type);
        } else {
            list.replace(type, kept.toArray());
        }
    }
}
