package chassis.config;

import static java.util.Objects.requireNonNull;

import chassis.config.Configuration.Listener;
import chassis.net.Endpoint;
import chassis.net.Family;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the engines and the cards, and sees that no two share a name or a port. */
final class NodeReader {
    private static final int MAX_OF_A_KIND = 16;

    private final ApiAccess apiAccess;
    private final List<Listener> listeners = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final PortReader ports = new PortReader();

    NodeReader(ApiAccess apiAccess) {
        this.apiAccess = apiAccess;
    }

    SortedMap<String, NodeConfig> engines(Section section) {
        SortedMap<String, NodeConfig> engines = read(section, "engines", List.of("fabric", "api", "failover-port"));
        if (engines.values().stream().anyMatch(engine -> engine.failoverPort() != null)) {
            Set<Integer> ports = new HashSet<>();
            section.named().forEach((name, engine) -> {
                Integer port = requireNonNull(engines.get(name)).failoverPort();
                if (port == null || !ports.add(port)) {
                    throw engine.error("give every engine a failover-port of its own, or none to use the UDP channel");
                }
            });
        }
        return engines;
    }

    SortedMap<String, NodeConfig> cards(Section section) {
        return read(section, "line cards", List.of("fabric", "api", "bindings", "bgp-listen", "ports"));
    }

    /** An engine's calls leave from a card's bgp-listen address, so they cannot use a port that is listened on there. */
    void checkFailoverPorts(Section engines, Collection<NodeConfig> cards) {
        for (Section engine : engines.named().values()) {
            engine.find("failover-port")
                    .ifPresent(port -> cards.forEach(card -> {
                        for (Endpoint listen : card.bgpListeners()) {
                            refuseIfTaken(card.name(), new Endpoint(listen.address(), port.integer(1, 65535)), port);
                        }
                    }));
        }
    }

    List<Listener> listeners() {
        return List.copyOf(listeners);
    }

    private SortedMap<String, NodeConfig> read(Section section, String kind, List<String> keys) {
        SortedMap<String, Section> named = section.named();
        if (named.isEmpty() || named.size() > MAX_OF_A_KIND) {
            throw section.error("a chassis has 1 to " + MAX_OF_A_KIND + " " + kind + ", not " + named.size());
        }
        SortedMap<String, NodeConfig> nodes = new TreeMap<>();
        named.forEach((name, node) -> nodes.put(name, node(name, node.allow(keys))));
        return Collections.unmodifiableSortedMap(nodes);
    }

    private NodeConfig node(String name, Section node) {
        if (!names.add(name)) {
            throw node.error("an engine is also named " + name + "; give each node its own name");
        }
        Endpoint fabric = listen(name, node.get("fabric"));
        if (!fabric.address().unicast() && !fabric.address().loopback()) {
            throw node.get("fabric").error("the other nodes connect to this address, so it cannot be " + fabric.host());
        }
        Endpoint api = listen(name, node.get("api"));
        apiAccess.check(node.get("api"));
        List<Endpoint> bgpListen = new ArrayList<>();
        for (Value value : node.list("bgp-listen")) {
            Family family = value.endpoint().address().family();
            if (bgpListen.stream().anyMatch(other -> other.address().family() == family)) {
                throw value.error("a card listens on one IPv4 and one IPv6 address at most; 0.0.0.0 or [::] means all");
            }
            bgpListen.add(listen(name, value));
        }
        Integer failoverPort =
                node.find("failover-port").map(value -> value.integer(1, 65535)).orElse(null);
        return new NodeConfig(
                name,
                fabric,
                api,
                apiAccess,
                List.copyOf(bgpListen),
                failoverPort,
                ports.read(name, node.section("ports")));
    }

    private Endpoint listen(String node, Value value) {
        Endpoint endpoint = value.listenAddress();
        refuseIfTaken(node, endpoint, value);
        listeners.add(new Listener(node, endpoint, value));
        return endpoint;
    }

    private void refuseIfTaken(String node, Endpoint endpoint, Value value) {
        for (Listener other : listeners) {
            Endpoint taken = other.endpoint();
            boolean wildcard =
                    taken.address().unspecified() || endpoint.address().unspecified();
            if (taken.equals(endpoint) || (wildcard && other.node().equals(node) && taken.port() == endpoint.port())) {
                throw value.error(endpoint + " is already used by " + other.node() + " on line "
                        + other.source().location().line() + "; choose another port");
            }
        }
    }
}
