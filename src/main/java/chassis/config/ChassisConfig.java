package chassis.config;

import static java.util.Objects.requireNonNull;

import chassis.fib.LocalRoute;
import chassis.net.IpAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A whole chassis. The maps go by name, which is also the ring's order.
 *
 * @param certificates the folder with the files for the fabric's TLS; null for a fabric without it
 * @param convergenceTimer how long a new active engine waits for lost peers' tables before it sweeps the cards
 */
public record ChassisConfig(
        long asn,
        IpAddress routerId,
        Path stateDir,
        @Nullable Path certificates,
        SortedMap<String, NodeConfig> engines,
        SortedMap<String, NodeConfig> cards,
        RedundancyConfig redundancy,
        Duration convergenceTimer,
        TableRecovery tableRecovery,
        BgpConfig bgp,
        SortedMap<String, PeerConfig> peers,
        BindingConfig binding,
        List<LocalRoute> staticRoutes,
        @Nullable RipConfig rip) {

    /** The engines and the cards. */
    public SortedMap<String, NodeConfig> nodes() {
        SortedMap<String, NodeConfig> nodes = new TreeMap<>(engines);
        nodes.putAll(cards);
        return nodes;
    }

    /** Whether standbys get the sync log. Graceful failover needs their tables even when no session is continued. */
    public boolean logsToStandbys() {
        return redundancy.nonStopRouting() || peers.values().stream().anyMatch(peer -> peer.failoverTime() != null);
    }

    /** Whether the card opens the UDP control channel of graceful failover, at its bgp-listen address. */
    public boolean hasControlChannel(String card) {
        return peers.values().stream().anyMatch(peer -> peer.card().equals(card) && peer.failoverTime() != null);
    }

    /** RIP's settings, if it runs on this card. */
    public @Nullable RipConfig ripOn(String card) {
        return rip != null && rip.card().equals(card) ? rip : null;
    }

    public NodeConfig node(String name) {
        return requireNonNull(engines.getOrDefault(name, cards.get(name)), name);
    }
}
