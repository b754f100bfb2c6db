package chassis.lab.scenario;

import chassis.config.Configuration;
import chassis.config.Section;
import chassis.config.Text;
import chassis.config.Value;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** A scenario's {@code chassis} block, which becomes an ordinary configuration once it is given ports and a folder. */
public final class ChassisPlan {
    /** The address of every node, and so the next hop of the routes that the chassis passes on. */
    public static final IpAddress ADDRESS = IpAddress.parse("127.0.0.1");

    private static final int MAX_OF_A_KIND = 16;
    private static final long DEFAULT_ASN = 65_000;

    private final Section written;
    private final List<PeerPlan> peers;
    private final List<NeighbourPlan> neighbours;
    private final Path file;
    private final Map<String, ?> imposed;
    private final boolean failoverPorts;
    private final List<String> engines;
    private final List<String> cards;

    ChassisPlan(Section written, List<PeerPlan> peers, List<NeighbourPlan> neighbours, Path file) {
        this(written, peers, neighbours, file, Map.of());
    }

    private ChassisPlan(
            Section written, List<PeerPlan> peers, List<NeighbourPlan> neighbours, Path file, Map<String, ?> imposed) {
        this.neighbours = neighbours;
        this.imposed = imposed;
        this.written = written;
        this.peers = peers;
        this.file = file;
        if (written.has("faults")) {
            throw written.get("faults").error("a scenario lists its faults under steps");
        }
        written.allow(
                "asn",
                "router-id",
                "engines",
                "line-cards",
                "forwarding",
                "redundancy",
                "bgp",
                "rip",
                "static-routes",
                "links",
                "binding",
                "failover-ports");
        failoverPorts = written.get("failover-ports", "off").bool();
        engines = names(written.get("engines", "2"), "re");
        cards = cardNames(written.get("line-cards", "1"));
        checkRip();
        if (written.section("bgp").has("policies")) {
            throw written.section("bgp")
                    .get("policies")
                    .error("the lab cannot judge what a named policy does; write all or none");
        }
        if (written.section("bgp").has("redistribute")) {
            throw written.section("bgp")
                    .get("redistribute")
                    .error("the lab cannot judge routes that the chassis originates in BGP; remove the key");
        }
        Section overrides = written.section("bgp").section("peers");
        overrides.allow(peers.stream().map(PeerPlan::name).toList());
        for (Section peer : overrides.named().values()) {
            peer.allow(
                    "import",
                    "export",
                    "hold-time",
                    "send-hold-time",
                    "connect-retry",
                    "graceful-restart",
                    "restart-time",
                    "graceful-failover",
                    "failover-time");
        }
        long asn = written.get("asn", Long.toString(DEFAULT_ASN)).asn();
        for (PeerPlan peer : peers) {
            if (peer.asn() == asn) {
                throw peer.source().error("AS " + asn + " is the chassis's own; give the peer another asn");
            }
        }
    }

    public List<NeighbourPlan> neighbours() {
        return neighbours;
    }

    /** The block with everything filled in. */
    public Section complete(IntSupplier ports, Path stateDir) {
        Map<String, Object> bgpPeers = new HashMap<>();
        for (PeerPlan peer : peers) {
            bgpPeers.put(
                    peer.name(),
                    Map.of(
                            "address",
                            peer.address().toString(),
                            "port",
                            ports.getAsInt(),
                            "asn",
                            peer.asn(),
                            "line-card",
                            cardOf(peer),
                            "passive",
                            !peer.passive(),
                            "import",
                            "all",
                            "export",
                            "all",
                            "connect-retry",
                            "500ms",
                            "graceful-failover",
                            peer.grace().failover()));
        }
        Section own = written.without("engines", "failover-ports");
        Section block = (written.get("line-cards", "1").isSection() ? own : own.without("line-cards"))
                .withDefaults(rip(ports))
                .withDefaults(Map.of(
                        "asn", DEFAULT_ASN,
                        "router-id", "192.0.2.1",
                        "state-dir", stateDir.toString(),
                        "engines", nodes(engines, List.of("fabric", "api"), failoverPorts, ports),
                        "line-cards", nodes(cards, List.of("fabric", "api", "bgp-listen"), false, ports),
                        "bgp", Map.of("peers", bgpPeers)));
        for (PeerPlan peer : peers) {
            block = block.withDefaults(PortPlan.settings(peer, cardOf(peer), ports));
        }
        // Errors have their lines only without imposed settings, which is how every scenario is checked.
        return imposed.isEmpty()
                ? block
                : Section.of(imposed)
                        .withDefaults(
                                ConfigFactory.parseString(block.render()).root().unwrapped());
    }

    /** The same chassis with other peers, and with settings that override the written ones. */
    ChassisPlan with(List<PeerPlan> otherPeers, Map<String, ?> settings) {
        return new ChassisPlan(written, otherPeers, neighbours, file, settings);
    }

    /** The configuration with ports that nobody opens, to check it and the names in it. */
    Configuration sample() {
        return Configuration.read(complete(new AtomicInteger()::incrementAndGet, Path.of("state")), file);
    }

    private String cardOf(PeerPlan peer) {
        return peer.source().get("line-card", cards.get(0)).reference("line card", cards);
    }

    private void checkRip() {
        if (written.has("rip") && neighbours.isEmpty()) {
            throw written.get("rip").error("RIP has no neighbour; add a peer with protocol = rip");
        }
        for (String key : List.of("interfaces", "neighbours", "listen")) {
            if (written.section("rip").has(key)) {
                throw written.section("rip")
                        .get(key)
                        .error("the lab runs RIP over loopback, to the peers with protocol = rip; remove the key");
            }
        }
    }

    private Map<String, ?> rip(IntSupplier ports) {
        if (neighbours.isEmpty()) {
            return Map.of();
        }
        List<String> endpoints = neighbours.stream()
                .map(neighbour -> new Endpoint(neighbour.address(), ports.getAsInt()).toString())
                .toList();
        String listen = new Endpoint(ADDRESS, ports.getAsInt()).toString();
        Map<String, String> timers = Map.of("update", "500ms");
        return Map.of(
                "rip", Map.of("line-card", cards.get(0), "listen", listen, "neighbours", endpoints, "timers", timers));
    }

    /** Cards may also be blocks, to have bindings. */
    private static List<String> cardNames(Value value) {
        if (!value.isSection()) {
            return names(value, "lc");
        }
        SortedMap<String, Section> blocks = value.section().named();
        if (blocks.isEmpty() || blocks.size() > MAX_OF_A_KIND) {
            throw value.error("name 1 to " + MAX_OF_A_KIND + " cards");
        }
        blocks.forEach((name, block) -> {
            if (Role.of(name) != null) {
                throw block.error(name + " is a role that steps refer to; choose another name");
            }
            block.allow("bindings");
        });
        return List.copyOf(blocks.keySet());
    }

    private static Map<String, Object> nodes(
            List<String> names, List<String> listeners, boolean failoverPort, IntSupplier ports) {
        Map<String, Object> nodes = new HashMap<>();
        for (String name : names) {
            Map<String, Object> node = new HashMap<>();
            listeners.forEach(key -> node.put(key, new Endpoint(ADDRESS, ports.getAsInt()).toString()));
            if (failoverPort) {
                node.put("failover-port", ports.getAsInt());
            }
            nodes.put(name, node);
        }
        return nodes;
    }

    private static List<String> names(Value value, String stem) {
        if (value.isSection()) {
            throw value.error(
                    "the lab picks the ports; write a count like 2 or a list like [" + stem + "0, " + stem + "1]");
        }
        if (!value.isList()) {
            int count = value.integer(1, MAX_OF_A_KIND);
            // The ring goes by name, so the numbers must sort as text.
            return IntStream.range(0, count)
                    .mapToObj(number -> stem + (count > 10 && number < 10 ? "0" : "") + number)
                    .toList();
        }
        SortedSet<String> names = new TreeSet<>();
        for (Value name : value.list()) {
            if (Role.of(name.text()) != null) {
                throw name.error(name.text() + " is a role that steps refer to; choose another name");
            }
            if (!names.add(name.text())) {
                throw name.error(Text.quoted(name.text()) + " is listed twice");
            }
        }
        if (names.isEmpty()) {
            throw value.error("name at least one");
        }
        return List.copyOf(names);
    }
}
