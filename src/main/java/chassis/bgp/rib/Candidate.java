package chassis.bgp.rib;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.net.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * One path for a prefix.
 *
 * @param path its id within the RIB
 * @param attributes as the import policy has left them
 * @param reach null where the next hop counts as connected, or cannot be reached
 */
public record Candidate(
        int path,
        Neighbour neighbour,
        PathAttributes attributes,
        @Nullable Reach reach,
        boolean stale) {
    /** The AS whose MEDs this path's may be compared with. */
    long neighbourAs() {
        long leading = AsPath.neighbour(attributes.asPath());
        return leading == 0 ? neighbour.asn() : leading;
    }

    long interiorCost() {
        return reach == null ? 0 : reach.metric();
    }

    /** That of the router which brought the route into the AS (RFC 4456, 9). */
    long routerId() {
        byte[] originator = attributes.get(AttributeType.ORIGINATOR_ID);
        return originator == null ? Integer.toUnsignedLong(neighbour.routerId().ipv4Bits()) : Bytes.u32(originator, 0);
    }

    long clusterListLength() {
        byte[] clusters = attributes.get(AttributeType.CLUSTER_LIST);
        return clusters == null ? 0 : clusters.length / 4;
    }
}
