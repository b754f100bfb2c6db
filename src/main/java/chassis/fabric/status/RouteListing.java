package chassis.fabric.status;

import chassis.bgp.policy.Relation;
import chassis.bgp.wire.Origin;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Part of the BGP table, in order of prefix.
 *
 * @param prefixes how many prefixes in the whole table have a best path, or how many routes the peer's table has
 */
public record RouteListing(int prefixes, List<Route> routes) {
    /**
     * One path.
     *
     * @param note for the best path the step that chose it; for another, the step that it lost or why it is unusable
     * @param details null in listings of the whole table
     */
    public record Route(
            Prefix prefix,
            String peer,
            boolean best,
            boolean stale,
            String note,
            IpAddress nextHop,
            String asPath,
            Origin origin,
            long localPref,
            long med,
            List<String> communities,
            @Nullable Details details) {}

    /**
     * The rest of a path.
     *
     * @param relation where it comes from; for an advertised route, where it goes
     * @param gateway the connected neighbour that its next hop resolves to; null if the next hop counts as connected
     * @param unknown the attributes that are not understood here, each as its type and its value in hexadecimal
     */
    public record Details(
            Relation relation,
            IpAddress routerId,
            @Nullable IpAddress gateway,
            int igpMetric,
            List<String> extendedCommunities,
            List<String> largeCommunities,
            @Nullable IpAddress originatorId,
            List<IpAddress> clusterList,
            boolean atomicAggregate,
            @Nullable String aggregator,
            List<String> unknown) {}
}
