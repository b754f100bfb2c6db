package chassis.rip;

import chassis.net.IpAddress;
import chassis.net.Prefix;
import com.google.common.base.CaseFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code show rip} tells. It holds no secret.
 *
 * @param routes the first of the {@code routeCount} routes
 * @param counters by the names of {@link Counter} in camel case
 * @param lastProblem the latest packet or route that was ignored, and why
 */
public record RipStatus(
        List<CircuitRow> circuits,
        List<NeighbourRow> neighbours,
        int routeCount,
        List<RouteRow> routes,
        Map<String, Long> counters,
        @Nullable String lastProblem) {

    /** An interface or a configured unicast neighbour. */
    public record CircuitRow(
            String name, boolean up, List<String> addresses, int cost, boolean passive, String authentication) {}

    /** A router that was heard, and how many of the table's routes are from it. */
    public record NeighbourRow(IpAddress address, String circuit, long silentMillis, int routes) {}

    /**
     * A route as it is advertised.
     *
     * @param origin rip, connected, static or bgp, or withdrawn until it is collected
     * @param expiresMillis the time left until it times out or is collected
     */
    public record RouteRow(
            Prefix prefix,
            String origin,
            int metric,
            int tag,
            @Nullable IpAddress nextHop,
            @Nullable String circuit,
            @Nullable Long expiresMillis) {}

    public long count(Counter counter) {
        return counters.getOrDefault(name(counter), 0L);
    }

    static String name(Counter counter) {
        return CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, counter.name());
    }
}
