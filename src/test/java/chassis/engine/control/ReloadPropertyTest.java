package chassis.engine.control;

import static chassis.engine.control.Network.prefix;
import static chassis.engine.control.Network.with;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.engine.control.Simulation.Transport;
import chassis.net.Family;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reloads, churn and kills in any order end as a chassis does that starts with the last configuration. */
class ReloadPropertyTest {
    private static final int PEERS = 5;
    private static final int PREFIXES = 24;
    private static final List<Integer> INTERNAL = List.of(1, 3, 4);
    private static final List<String> POLICIES = List.of("all", "all", "none", "some", "marked", "tagged");
    private static final String BASE = """
            bgp.policies {
              some.rules = [{ match.prefix = ["10.0.0.0/21+", "2001:db8::/45+"], set.med = 3, action = accept }]
              marked.rules = [{ set { local-pref = 200, prepend = [70000], add-communities = "1:2:3" }, action = accept }]
              tagged { rules = [{ match.community = "1:2:3", action = reject }], default = accept }
            }
            bgp.groups.both { families = [ipv4, ipv6], next-hop = "2001:db8::100" }
            bgp.peers { p0.group = both, p1.group = both, p2.group = both, p3.group = both, p4.group = both }
            bgp.peers { p1.asn = 4200000000, p3.asn = 4200000000, p4.asn = 4200000000 }
            """;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void historyLeavesNoTrace(long seed) {
        Random random = new Random(31 * seed);
        Transport transport = seed % 2 == 0 ? Transport.SOCKET : Transport.PACKET;
        Network net = new Network(seed, transport, PEERS, BASE);
        net.sim.awaitSteady();
        String last = "";
        for (int step = 0; step < 3; step++) {
            churn(net, random);
            last = settings(random);
            for (String node : List.of("lc0", "re0", "re1")) {
                net.reload(last, node);
                net.sim.time.run(random.nextInt(8));
            }
            churn(net, random);
            if (random.nextBoolean()) {
                net.failOver();
            }
        }
        net.settle();

        Network fresh = new Network(seed, transport, PEERS, BASE + last);
        fresh.sim.awaitSteady();
        for (int peer = 0; peer < PEERS; peer++) {
            fresh.peer(peer).change(net.peer(peer).announced);
        }
        fresh.settle();
        assertThat(outcome(net)).as(last).isEqualTo(outcome(fresh));
        assertThat(net.sim.peers).allSatisfy(peer -> assertThat(peer.resets).isEmpty());
        net.assertSurvivesFailovers();
    }

    private static String settings(Random random) {
        StringBuilder text = new StringBuilder();
        for (int peer = 0; peer < PEERS; peer++) {
            text.append("bgp.peers.p%d { import = %s, export = %s, next-hop-self = %s, route-reflector-client = %s }\n"
                    .formatted(
                            peer,
                            POLICIES.get(random.nextInt(POLICIES.size())),
                            POLICIES.get(random.nextInt(POLICIES.size())),
                            random.nextBoolean(),
                            INTERNAL.contains(peer) && random.nextBoolean()));
        }
        List<String> optional = List.of(
                "bgp.cluster-id = 0.0.0.9",
                "bgp.originate = [\"10.0.1.0/24\", \"2001:db8:2::/48\"]",
                "bgp.redistribute = [static]",
                "static-routes = [{ prefix = \"2001:db8::a:0/112\", next-hop = \"2001:db8::7\" }]");
        optional.stream().filter(line -> random.nextBoolean()).forEach(line -> text.append(line + "\n"));
        return text.toString();
    }

    private static void churn(Network net, Random random) {
        for (int peer = 0; peer < PEERS; peer++) {
            Map<Prefix, PathAttributes> routes = new LinkedHashMap<>();
            for (int i = 0; i < PREFIXES; i++) {
                Family family = Family.values()[random.nextInt(2)];
                PathAttributes route =
                        PathAttributes.of(net.nextHop(peer, family), 65001 + peer % 3, 100_000 + random.nextInt(2));
                route = with(route, AttributeType.MULTI_EXIT_DISC, random.nextInt(5));
                if (INTERNAL.contains(peer) && random.nextInt(4) == 0) {
                    route = with(route, AttributeType.CLUSTER_LIST, 9);
                }
                routes.put(prefix(family, random.nextInt(PREFIXES)), random.nextInt(4) == 0 ? null : route);
            }
            net.peer(peer).change(routes);
        }
        net.sim.time.run(random.nextInt(8));
    }

    private static List<Object> outcome(Network net) {
        List<Object> outcome = new ArrayList<>();
        net.sim.peers.forEach(peer -> outcome.add(peer.table));
        for (Family family : Family.values()) {
            for (int i = 0; i < PREFIXES; i++) {
                outcome.add(prefix(family, i) + " via " + net.forwarded(prefix(family, i)));
            }
        }
        return outcome;
    }
}
