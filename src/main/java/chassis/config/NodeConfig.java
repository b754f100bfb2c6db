package chassis.config;

import chassis.net.Endpoint;
import chassis.net.Family;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * An engine or a line card.
 *
 * @param bgpListeners where a card accepts BGP connections, and the addresses that it opens them from; at most one of
 *     each family
 * @param failoverPort the TCP port that an engine calls its peers from after a graceful failover
 */
public record NodeConfig(
        String name,
        Endpoint fabric,
        Endpoint api,
        ApiAccess apiAccess,
        List<Endpoint> bgpListeners,
        @Nullable Integer failoverPort,
        SortedMap<String, PortConfig> ports) {

    /** The first that is listed. */
    public @Nullable Endpoint bgpListen() {
        return bgpListeners.isEmpty() ? null : bgpListeners.get(0);
    }

    public @Nullable Endpoint bgpListen(Family family) {
        return bgpListeners.stream()
                .filter(endpoint -> endpoint.address().family() == family)
                .findAny()
                .orElse(null);
    }
}
