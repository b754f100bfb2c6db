package chassis.lab.scenario;

import chassis.config.Section;
import chassis.config.Value;
import chassis.lab.peer.Feed;
import chassis.lab.peer.Grace;
import chassis.lab.peer.ReplayPlan;
import chassis.net.IpAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * An emulated peer as a scenario describes it.
 *
 * @param routes how many it generates, or the most that it takes from the recording
 * @param skip how many prefixes of the seed's sequence it passes over
 * @param churn the routes that it changes each second once the tables are loaded
 * @param source its block in the file
 */
public record PeerPlan(
        String name,
        IpAddress address,
        long asn,
        boolean passive,
        Duration holdTime,
        Grace grace,
        int routes,
        int skip,
        @Nullable Recording recording,
        @Nullable ReplayPlan replay,
        int churn,
        Section source) {
    static final int MAX_CHURN = 100_000;

    private static final int MAX_PEERS = 250;
    private static final int LOWEST_ADDRESS = 127 << 24 | 1 << 16 | 1;
    private static final int LOWEST_ASN = 65_001;

    /**
     * An MRT file.
     *
     * @param peer the recorded peer whose routes to take; null for all
     */
    public record Recording(Path file, @Nullable IpAddress peer) {}

    static List<PeerPlan> readAll(Section section, List<NeighbourPlan> neighbours, Path file) {
        SortedMap<String, Section> blocks = section.named();
        if (blocks.isEmpty() || blocks.size() > MAX_PEERS) {
            throw section.error("a scenario has 1 to " + MAX_PEERS + " peers, not " + blocks.size());
        }
        neighbours.forEach(neighbour -> blocks.remove(neighbour.name()));
        List<PeerPlan> peers = new ArrayList<>();
        Map<Long, String> owners = new HashMap<>();
        blocks.forEach((name, block) -> {
            PeerPlan peer = read(name, peers.size(), block, file);
            String owner = owners.putIfAbsent(peer.asn, name);
            if (owner != null) {
                throw block.error(owner + " is also in AS " + peer.asn + "; give each peer an asn of its own");
            }
            peers.add(peer);
        });
        return List.copyOf(peers);
    }

    PeerPlan with(Grace other) {
        return new PeerPlan(
                name, address, asn, passive, holdTime, other, routes, skip, recording, replay, churn, source);
    }

    boolean hasRoutes() {
        return routes > 0;
    }

    private static PeerPlan read(String name, int number, Section peer, Path file) {
        peer.allow(
                "protocol",
                "asn",
                "line-card",
                "transport",
                "impair",
                "passive",
                "hold-time",
                "routes",
                "skip",
                "mrt",
                "mrt-peer",
                "replay",
                "replay-speed",
                "churn",
                "graceful-restart",
                "graceful-failover",
                "restart-time");
        Recording recording = recording(peer, file);
        Value holdTime = peer.get("hold-time", "30s");
        if (!holdTime.duration().isZero()
                && holdTime.duration(Duration.ofSeconds(3), Duration.ofSeconds(65_535))
                                .toMillisPart()
                        != 0) {
            throw holdTime.error(holdTime.text() + " must be whole seconds");
        }
        PeerPlan plan = new PeerPlan(
                name,
                PortPlan.onPort(peer) ? PortPlan.peerAddress(number) : IpAddress.ipv4(LOWEST_ADDRESS + number),
                peer.get("asn", Integer.toString(LOWEST_ASN + number)).asn(),
                peer.get("passive", "off").bool(),
                holdTime.duration(),
                grace(peer),
                peer.get("routes", Integer.toString(recording == null ? 0 : Feed.MAX_ROUTES))
                        .integer(0, Feed.MAX_ROUTES),
                peer.get("skip", "0").integer(0, Feed.MAX_ROUTES),
                recording,
                ReplayPlan.read(peer),
                peer.get("churn", "0").integer(0, MAX_CHURN),
                peer);
        if (plan.churn > 0 && !plan.hasRoutes()) {
            throw peer.get("churn").error(name + " has no routes to change; give it routes or mrt");
        }
        return plan;
    }

    private static Grace grace(Section peer) {
        Value value = peer.get("restart-time", "120s");
        Duration time = value.duration(Duration.ofSeconds(1), Duration.ofSeconds(4095));
        if (time.toMillisPart() != 0) {
            throw value.error(value.text() + " must be whole seconds");
        }
        return new Grace(
                peer.get("graceful-restart", "off").bool(),
                peer.get("graceful-failover", "off").bool(),
                time);
    }

    private static @Nullable Recording recording(Section peer, Path scenario) {
        if (!peer.has("mrt")) {
            if (peer.has("mrt-peer") && !peer.has("replay")) {
                throw peer.get("mrt-peer").error("this chooses a peer in an MRT file; name the file with mrt");
            }
            return null;
        }
        if (peer.has("skip")) {
            throw peer.get("skip").error("this applies to generated routes; remove it or mrt");
        }
        Path file = peer.get("mrt").parse(scenario::resolveSibling);
        if (!Files.isRegularFile(file)) {
            throw peer.get("mrt")
                    .error("there is no file " + file + "; a relative path starts at the scenario's folder");
        }
        return new Recording(file, peer.find("mrt-peer").map(Value::address).orElse(null));
    }
}
