package chassis.rip;

import chassis.net.Endpoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An interface on which RIP multicasts, or a unicast neighbour.
 *
 * @param name the interface's, or the neighbour's address and port
 * @param neighbour null for an interface
 * @param cost added to the metric of each route that is learned here
 * @param passive whether it only listens
 * @param keys the first signs, and all are accepted; none means no authentication
 */
public record CircuitSettings(
        String name,
        @Nullable Endpoint neighbour,
        int cost,
        boolean passive,
        SplitHorizon splitHorizon,
        List<Key> keys) {

    /** How a route is advertised where it was learned (RFC 2453, 3.4.3). */
    public enum SplitHorizon {
        POISONED_REVERSE,
        SIMPLE,
        OFF
    }
}
