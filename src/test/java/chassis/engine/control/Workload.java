package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.PathAttributes;
import chassis.fib.ForwardingEntry;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Routes and churn for a simulation's peers, and a model of its own of where they must end up. */
final class Workload {
    private final Simulation sim;
    private final int prefixes;
    private final boolean dualStack;
    private boolean churning;
    private int version;

    Workload(Simulation sim, int prefixes) {
        this.sim = sim;
        this.prefixes = prefixes;
        dualStack = sim.peers.stream().allMatch(peer -> peer.families.size() == 2);
    }

    static Prefix prefix(int number) {
        return new Prefix(IpAddress.ipv4(0x0a000000 + (number << 8)), 24);
    }

    /** The peer announces every prefix, a few to each set of attributes. */
    void load(SimPeer peer) {
        Map<Prefix, PathAttributes> routes = new LinkedHashMap<>();
        PathAttributes attributes = null;
        for (int number = 0; number < prefixes; number++) {
            attributes = number % 3 == 0 ? fresh(peer, number) : attributes;
            routes.put(prefixOf(number), attributes);
        }
        peer.change(routes);
    }

    void churn(List<SimPeer> peers) {
        churning = true;
        sim.time.every(15, () -> churning, () -> {
            SimPeer peer = peers.get(sim.random.nextInt(peers.size()));
            Map<Prefix, PathAttributes> routes = new LinkedHashMap<>();
            for (int count = 1 + sim.random.nextInt(8); count > 0; count--) {
                int number = sim.random.nextInt(prefixes);
                routes.put(prefixOf(number), sim.random.nextInt(3) == 0 ? null : fresh(peer, number));
            }
            peer.change(routes);
        });
    }

    /** Promise 6: once churn and faults end, every peer and every card has what the model says. */
    void assertConverges() {
        churning = false;
        sim.awaitSteady();
        for (int tries = 0; tries < 100 && difference() != null; tries++) {
            sim.time.run(300);
        }
        assertThat(difference()).as(sim.story()).isNull();
    }

    /** Promise 2, as the peers would see it broken. */
    void assertUnnoticed() {
        for (SimPeer peer : sim.peers) {
            assertThat(peer.resets)
                    .as("resets of %s%n%s", peer.config.name(), sim.story())
                    .isEmpty();
            assertThat(peer.repeats)
                    .as("routes sent again to %s", peer.config.name())
                    .isZero();
            assertThat(peer.endsOfRib)
                    .as("End-of-RIB markers to %s", peer.config.name())
                    .isEqualTo(peer.families.size());
        }
    }

    /** If the peers carry IPv6 too, every other three prefixes are of that family. */
    private Prefix prefixOf(int number) {
        return dualStack && number / 3 % 2 == 1 ? Network.prefix(Family.IPV6, number) : prefix(number);
    }

    private static IpAddress nextHop(SimPeer peer, Prefix prefix) {
        return prefix.family() == Family.IPV4
                ? peer.address
                : new IpAddress(Family.IPV6, 0x20010db8_00000001L, peer.config.asn());
    }

    private PathAttributes fresh(SimPeer peer, int number) {
        long[] path = new long[2 + sim.random.nextInt(3)];
        Arrays.fill(path, 100_000 + version++);
        path[0] = peer.config.asn();
        return PathAttributes.of(nextHop(peer, prefixOf(number)), path);
    }

    private String difference() {
        int reachable = 0;
        for (int number = 0; number < prefixes; number++) {
            Prefix prefix = prefixOf(number);
            SimPeer best = sim.peers.stream()
                    .filter(peer -> peer.announced.containsKey(prefix))
                    .min(Comparator.<SimPeer>comparingInt(peer ->
                                    AsPath.length(peer.announced.get(prefix).asPath()))
                            .thenComparing(SimPeer::routerId))
                    .orElse(null);
            reachable += best == null ? 0 : 1;
            String wrong = difference(prefix, best);
            if (wrong != null) {
                return wrong;
            }
        }
        for (String card : sim.config.cards().keySet()) {
            if (sim.card(card).processor.table().size() != reachable) {
                return card + " has entries that no peer announces";
            }
        }
        return null;
    }

    private String difference(Prefix prefix, SimPeer best) {
        for (SimPeer peer : sim.peers) {
            String wanted = best == null || best.equals(peer)
                    ? null
                    : "via " + (prefix.family() == Family.IPV4 ? Simulation.LOCAL : Simulation.LOCAL6) + " path "
                            + sim.config.asn() + " "
                            + AsPath.format(best.announced.get(prefix).asPath());
            String held = Objects.toString(peer.table.get(prefix), null);
            if (!Objects.equals(wanted, held)) {
                return peer.config.name() + " has " + prefix + " " + held + " instead of " + wanted;
            }
        }
        for (String card : sim.config.cards().keySet()) {
            ForwardingEntry entry = sim.card(card).processor.table().lookup(prefix.address());
            if (!Objects.equals(best == null ? null : nextHop(best, prefix), entry == null ? null : entry.nextHop())) {
                return card + " has " + entry + " for " + prefix;
            }
        }
        return null;
    }
}
