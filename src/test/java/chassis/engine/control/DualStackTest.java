package chassis.engine.control;

import static chassis.engine.control.Network.prefix;
import static chassis.net.Family.IPV4;
import static chassis.net.Family.IPV6;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.rib.Rib;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.engine.control.Simulation.Transport;
import chassis.net.Prefix;
import chassis.redundancy.EventKind;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both families on sessions of either, up and down the recovery ladder. */
class DualStackTest {
    /** p0 has an IPv4 session, p1 an IPv6 one, and p2, whose AS numbers have two bytes, takes IPv6 routes alone. */
    private static final String PEERS = """
            bgp.peers.p0 { families = [ipv4, ipv6], next-hop = "2001:db8::100" }
            bgp.peers.p1 { address = "2001:db8::2", families = [ipv4, ipv6], next-hop = 192.0.2.100 }
            bgp.peers.p2 { address = "2001:db8::3" }
            """;

    private static final int ROUTES = 300;

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void bothFamiliesReachThePeersAndTheCardAndSurviveFailovers(Transport transport) {
        Network net = loaded(new Network(transport, 3, PEERS));

        assertThat(net.peer(1).table).hasSize(2 * ROUTES);
        assertThat(net.peer(2).table)
                .hasSize(ROUTES)
                .containsEntry(prefix(IPV6, 3), PathAttributes.of(Simulation.LOCAL6, 4_200_000_000L, 65001, 100_001));
        assertThat(net.peer(1).table.get(prefix(IPV4, 0)).nextHop()).isEqualTo(Simulation.LOCAL);
        assertThat(net.sim.peers).extracting(peer -> peer.endsOfRib).containsExactly(2, 2, 1);
        assertThat(net.forwarded(prefix(IPV6, 7))).isEqualTo(net.nextHop(0, IPV6));
        assertThat(net.sim.card("lc0").processor.table().size()).isEqualTo(2 * ROUTES);
        net.assertSurvivesFailovers();

        net.announce(0, prefix(IPV6, 7).toString(), null);
        assertThat(net.forwarded(prefix(IPV6, 7))).isNull();
        assertThat(net.peer(2).table).hasSize(ROUTES - 1);
    }

    @Property(tries = 6, seed = "7")
    void aKillInTheMiddleOfTwoTablesRepeatsNothing(@ForAll long seed, @ForAll boolean packets) {
        Network net = new Network(
                seed, packets ? Transport.PACKET : Transport.SOCKET, 3, PEERS + "redundancy.socket-buffer = 64KiB");
        net.sim.awaitSteady();
        net.load(0, IPV6, 0, 2000);
        net.load(0, IPV4, 0, 2000);
        net.sim.time.run(net.sim.random.nextInt(80));

        net.failOver();

        net.sim.await(
                "both tables",
                20_000,
                () -> net.peer(1).table.size() == 4000 && net.peer(2).table.size() == 2000);
        assertThat(net.sim.peers).allMatch(peer -> peer.resets.isEmpty() && peer.repeats == 0);
    }

    @Test
    void routesOfAFamilyThatIsNotAgreedAreIgnored() {
        Network net = loaded(new Network(Transport.SOCKET, 3, PEERS));
        UpdateWriter writer = new UpdateWriter(IPV4, false);
        writer.announce(Prefix.parse("203.0.113.0/24"), PathAttributes.of(net.nextHop(2, IPV4), 65003));

        net.peer(2).sendRaw(writer.finish());
        net.settle();

        assertThat(net.active().sessions().get("p2").received()).isZero();
        net.assertSurvivesFailovers();
    }

    @Test
    void aPeerWithNoFamilyInCommonIsToldSo() {
        Network net = new Network(Transport.SOCKET, 1, "");
        net.peer(0).families = Set.of(IPV6);
        net.sim.await("a refusal", 10_000, () -> net.peer(0).endings.stream().anyMatch(end -> end.contains("2/7")));

        assertThat(net.sim.story()).contains("the peer offers just IPv6; check its families");
    }

    /** Section 4.2. */
    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void eachFamilysStaleRoutesWaitForItsOwnEndOfRibRfc4724(Transport transport) {
        Network net = new Network(transport, 3, PEERS);
        SimPeer feeder = net.peer(0);
        feeder.gracefulRestart = true;
        loaded(net);
        feeder.sendsEndOfRib = false;
        feeder.announced.keySet().removeAll(List.of(prefix(IPV4, 0), prefix(IPV6, 0)));
        feeder.restart(false);
        net.settle();
        net.sim.awaitSteady();
        net.settle();
        assertThat(net.active().sessions().get("p0").stale()).isEqualTo(2);

        feeder.sendRaw(UpdateWriter.endOfRib(IPV6));
        net.settle();
        assertThat(net.peer(1).table).containsKey(prefix(IPV4, 0)).doesNotContainKey(prefix(IPV6, 0));
        net.assertSurvivesFailovers();

        feeder.sendRaw(UpdateWriter.endOfRib(IPV4));
        net.settle();
        assertThat(net.peer(1).table).hasSize(2 * ROUTES - 2);
        assertThat(net.peer(1).withdrawals).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFamilyThatThePeerDoesNotPreserveIsDroppedAloneRfc4724(boolean atTheEnd) {
        Network net = new Network(Transport.SOCKET, 3, PEERS);
        SimPeer feeder = net.peer(0);
        feeder.gracefulRestart = true;
        feeder.forwardedFamilies = Set.of(IPV4);
        feeder.restartFamilies = atTheEnd ? Set.of(IPV4) : Set.of(IPV4, IPV6);
        loaded(net);
        feeder.announced.clear();
        feeder.sendsEndOfRib = false;
        feeder.dials(false);

        feeder.restart(false);
        net.settle();
        assertThat(net.peer(1).table).hasSize(atTheEnd ? ROUTES : 2 * ROUTES);
        feeder.dials(true);
        net.sim.awaitSteady();
        net.settle();

        assertThat(net.peer(1).table.keySet()).hasSize(ROUTES).allMatch(prefix -> prefix.family() == IPV4);
        net.assertSurvivesFailovers();
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void checksumsSpareBothTablesWhenNoSessionIsMirrored(Transport transport) {
        Network net = new Network(transport, 3, PEERS + """
                redundancy.non-stop-routing = off
                bgp.peers { p0.graceful-failover = on, p1.graceful-failover = on, p2.graceful-failover = on }
                """);
        net.sim.peers.forEach(peer -> peer.gracefulFailover = true);
        loaded(net);

        net.sim.active().kill();
        net.sim.await("new sessions", 20_000, () -> net.peer(1).endsOfRib == 4 && net.peer(2).endsOfRib == 2);

        assertThat(net.peer(0).routesSent).isEqualTo(2 * ROUTES);
        assertThat(net.peer(1).routesReceived).isEqualTo(2 * ROUTES);
        assertThat(net.peer(1).table).hasSize(2 * ROUTES);
        assertThat(net.peer(2).routesReceived).isEqualTo(ROUTES);
        assertThat(net.sim.events(EventKind.CHECKSUMS_MATCHED))
                .anyMatch(event -> event.text().contains("IPv6 Adj-RIB-Out"));
    }

    @Test
    void aCheckpointHasBothFamilies() {
        Network net = loaded(new Network(Transport.SOCKET, 3, PEERS + "redundancy.checkpoint-interval = 1s"));
        net.sim.time.run(2500);
        String standby = net.standby();

        net.sim.start(standby);

        assertThat(net.sim.engine(standby).replica().ribs().all())
                .extracting(Rib::size)
                .containsExactly(ROUTES, ROUTES);
    }

    private static Network loaded(Network net) {
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, ROUTES);
        net.load(0, IPV6, 0, ROUTES);
        net.settle();
        net.settle();
        return net;
    }
}
