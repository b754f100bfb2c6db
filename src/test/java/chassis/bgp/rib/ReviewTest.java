package chassis.bgp.rib;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.policy.Condition;
import chassis.bgp.policy.Edits;
import chassis.bgp.policy.Policy;
import chassis.bgp.policy.Rule;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Paths that are judged again while routes, policies and interior routes go on changing. */
class ReviewTest {
    private static final List<Policy> POLICIES = List.of(Policy.ALL, Policy.NONE, preferring(50), preferring(200));

    @Property(tries = 40, seed = "3")
    void theResultIsThatOfATableBuiltAfreshAndNothingLeaks(@ForAll long seed) {
        Random random = new Random(seed);
        Tables tables = new Tables();
        List<AdjRibIn> peers = List.of(tables.peer(1), tables.internal(2), tables.internal(3));
        Map<Prefix, IpAddress> told = new HashMap<>();
        tables.rib.watch(
                (id, critical) -> told.compute(tables.rib.prefixes().prefix(id), (key, old) -> tables.rib.nextHop(id)));
        Map<Prefix, Interior.Route> interior = Map.of();
        for (int step = 0; step < 300; step++) {
            AdjRibIn peer = peers.get(random.nextInt(peers.size()));
            switch (random.nextInt(12)) {
                case 0 -> peer.neighbour(with(peer.neighbour(), POLICIES.get(random.nextInt(POLICIES.size()))));
                case 1 -> {
                    interior = random.nextInt(3) == 0
                            ? Map.of()
                            : Map.of(
                                    new Prefix(Tables.NEXT_HOP, 24),
                                    new Interior.Route(IpAddress.ipv4(1 + random.nextInt(2)), random.nextInt(2)));
                    tables.ribs.interior(interior, Set.of());
                }
                case 2 -> tables.ribs.work();
                default -> Tables.change(peer, Tables.prefix(random.nextInt(20)), Tables.randomRoute(random));
            }
        }
        while (tables.ribs.reviewing()) {
            tables.ribs.work();
        }

        Tables fresh = new Tables();
        fresh.ribs.interior(interior, Set.of());
        for (AdjRibIn peer : peers) {
            AdjRibIn copy = new AdjRibIn(fresh.rib, peer.neighbour());
            tables.read(peer::route).forEach((prefix, route) -> Tables.change(copy, prefix, route));
            assertThat(peer.accepted()).isEqualTo(copy.accepted());
        }
        Map<Prefix, PathAttributes> best = fresh.read(fresh.rib::best);
        assertThat(tables.read(tables.rib::best)).isEqualTo(best);
        assertThat(told)
                .isEqualTo(best.keySet().stream()
                        .collect(Collectors.toMap(
                                prefix -> prefix,
                                prefix -> fresh.rib.nextHop(fresh.rib.prefixes().find(prefix)))));
        peers.forEach(AdjRibIn::close);
        tables.assertNothingHeld();
    }

    @Test
    void aLargeTableTakesSeveralSlicesAndAnInteriorChangeThatMovesNoNextHopTakesNone() {
        Tables tables = new Tables();
        AdjRibIn peer = tables.internal(2);
        for (int number = 0; number < 10_000; number++) {
            peer.set(Tables.prefix(number), Tables.route(7));
        }
        Interior.Route connected = new Interior.Route(null, 0);

        tables.ribs.interior(Map.of(Tables.prefix(0), connected), Set.of());
        assertThat(tables.ribs.reviewing()).isFalse();

        tables.ribs.interior(Map.of(new Prefix(Tables.NEXT_HOP, 24), connected), Set.of());
        tables.ribs.work();
        assertThat(peer.accepted()).isBetween(1, 9999);
        while (tables.ribs.reviewing()) {
            tables.ribs.work();
        }
        assertThat(peer.accepted()).isEqualTo(10_000);
    }

    /** Section 9. */
    @Test
    void theOriginatorStandsForTheRouterIdAndThenTheShorterClusterListWinsRfc4456() {
        Tables tables = new Tables();
        tables.ribs.interior(Map.of(new Prefix(Tables.NEXT_HOP, 24), new Interior.Route(null, 0)), Set.of());
        PathAttributes reflected = Tables.with(Tables.route(7), AttributeType.ORIGINATOR_ID, 3);
        Tables.change(
                tables.internal(1), Tables.prefix(0), Tables.with(Tables.route(7), AttributeType.ORIGINATOR_ID, 9));
        Tables.change(tables.internal(2), Tables.prefix(0), Tables.with(reflected, AttributeType.CLUSTER_LIST, 1));
        Tables.change(tables.internal(3), Tables.prefix(0), Tables.route(7));

        assertThat(tables.explain(Tables.prefix(0)))
                .extracting(verdict -> verdict.candidate().neighbour().name() + ": " + verdict.reason())
                .containsExactly("p3: cluster list length", "p2: cluster list length", "p1: router id");
    }

    private static Neighbour with(Neighbour old, Policy policy) {
        return new Neighbour(
                old.name(),
                old.address(),
                old.asn(),
                old.routerId(),
                old.localAddress(),
                policy,
                old.relation(),
                old.multihop());
    }

    private static Policy preferring(long localPref) {
        Edits edits = new Edits(localPref, null, List.of(), List.of(), List.of(), List.of());
        return new Policy(
                "prefer", List.of(new Rule(new Condition.AllOf(List.of()), edits, Rule.Action.ACCEPT)), false);
    }
}
