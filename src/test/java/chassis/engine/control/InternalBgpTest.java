package chassis.engine.control;

import static chassis.engine.control.Network.prefix;
import static chassis.engine.control.Network.with;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.Origin;
import chassis.bgp.wire.PathAttributes;
import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Clearing;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** iBGP, reflection, next hops and the chassis's own prefixes. */
class InternalBgpTest {
    /** p0 is external, p1 and p2 are clients, and p3 and p4 are other internal peers. */
    private static final String PEERS = """
            asn = 65000
            bgp.cluster-id = 10.9.9.9
            bgp.groups.clients.route-reflector-client = on
            bgp.peers { p1 { asn = 65000, group = clients }, p2 { asn = 65000, group = clients }, p3.asn = 65000, p4.asn = 65000 }
            """;

    private static final String PREFIX = "203.0.113.0/24";
    private static final IpAddress FAR = IpAddress.parse("172.16.1.1");
    private static final IpAddress FARTHER = IpAddress.parse("172.16.2.1");

    /** Sections 6 and 8. */
    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void routesAreReflectedToAndFromClientsRfc4456(Transport transport) {
        Network net = steady(transport, "");
        net.announce(1, "10.1.0.0/16", with(PathAttributes.of(net.peer(1).address), AttributeType.CLUSTER_LIST, 7));
        net.announce(
                3,
                "10.3.0.0/16",
                with(PathAttributes.of(net.peer(3).address, 100_000), AttributeType.ORIGINATOR_ID, 5));

        assertThat(holders(net, "10.1.0.0/16")).containsExactly("p0", "p2", "p3", "p4");
        assertThat(holders(net, "10.3.0.0/16")).containsExactly("p0", "p1", "p2");
        PathAttributes reflected = net.held(3, "10.1.0.0/16");
        assertThat(reflected.nextHop()).isEqualTo(net.peer(1).address);
        assertThat(reflected.asPath()).isEmpty();
        assertThat(reflected.get(AttributeType.LOCAL_PREF)).containsExactly(0, 0, 0, 100);
        assertThat(reflected.get(AttributeType.ORIGINATOR_ID))
                .isEqualTo(net.peer(1).routerId().toBytes());
        assertThat(reflected.get(AttributeType.CLUSTER_LIST)).containsExactly(10, 9, 9, 9, 0, 0, 0, 7);
        assertThat(net.held(2, "10.3.0.0/16").get(AttributeType.ORIGINATOR_ID)).containsExactly(0, 0, 0, 5);
        assertThat(net.held(0, "10.1.0.0/16")).isEqualTo(PathAttributes.of(Simulation.LOCAL, 65000));
        net.assertSurvivesFailovers();
    }

    @Test
    void equalRoutesOfTwoClientsKeepTheirOwnOriginators() {
        Network net =
                steady(Transport.SOCKET, "static-routes = [{ prefix = \"172.16.0.0/12\", next-hop = 192.0.2.9 }]");
        net.peer(1).change(Map.of(Prefix.parse("10.1.0.0/16"), PathAttributes.of(FAR, 7)));
        net.announce(2, "10.2.0.0/16", PathAttributes.of(FAR, 7));
        net.onActive(active -> active.operations().clear("p3", Clearing.SOFT_OUT, ""));

        assertThat(net.peer(3).table.values()).hasSize(2).doesNotHaveDuplicates();
    }

    @Test
    void aReflectedRouteThatComesBackIsNeverUsedRfc4456() {
        Network net = steady(Transport.SOCKET, "");
        net.announce(
                3, PREFIX, with(PathAttributes.of(net.peer(3).address), AttributeType.CLUSTER_LIST, 1, 0x0a090909));
        net.announce(
                4,
                PREFIX,
                with(PathAttributes.of(net.peer(4).address), AttributeType.ORIGINATOR_ID, Simulation.LOCAL.ipv4Bits()));

        assertThat(net.paths(PREFIX))
                .containsExactlyInAnyOrder("p3: cluster list loop", "p4: originator is this router");
        assertThat(holders(net, PREFIX)).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void anExternalRouteKeepsItsNextHopAndMedUnlessNextHopSelfIsSet(Transport transport) {
        Network net = steady(transport, "bgp.peers.p4.next-hop-self = on");
        PathAttributes route = with(PathAttributes.of(net.peer(0).address, 65001), AttributeType.MULTI_EXIT_DISC, 9);
        route = with(route, AttributeType.COMMUNITIES, 0xffffff01L);

        net.announce(0, PREFIX, with(route, AttributeType.LOCAL_PREF, 500));

        assertThat(net.held(3, PREFIX)).isEqualTo(with(route, AttributeType.LOCAL_PREF, 100));
        assertThat(net.held(4, PREFIX).nextHop()).isEqualTo(Simulation.LOCAL);
        net.assertSurvivesFailovers();
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void nextHopsFollowTheInteriorRoutes(Transport transport) {
        Network net = steady(transport, "");
        net.announce(3, PREFIX, PathAttributes.of(FAR, 7));
        assertThat(net.paths(PREFIX)).containsExactly("p3: next hop unreachable");
        assertThat(holders(net, PREFIX)).isEmpty();

        net.reload("static-routes = [{ prefix = \"172.16.0.0/12\", next-hop = 192.0.2.8 }]");
        assertThat(net.forwarded(PREFIX)).hasToString("192.0.2.8");
        assertThat(holders(net, PREFIX)).containsExactly("p0", "p1", "p2");
        net.assertSurvivesFailovers();

        int sent = net.peer(0).routesReceived;
        net.reload("static-routes = [{ prefix = \"172.16.1.0/24\", next-hop = 192.0.2.9 }]");
        assertThat(net.forwarded(PREFIX)).hasToString("192.0.2.9");
        assertThat(net.peer(0).routesReceived).isEqualTo(sent);

        net.reload("");
        assertThat(net.forwarded(PREFIX)).isNull();
        assertThat(holders(net, PREFIX)).isEmpty();
    }

    @Test
    void theNearerExitWinsAndAnExternalOneBeatsBoth() {
        Network net = steady(Transport.SOCKET, "");
        net.onActive(active -> active.localRoutes(List.of(rip(FAR, "192.0.2.8", 5), rip(FARTHER, "192.0.2.9", 2))));
        net.announce(3, PREFIX, PathAttributes.of(FAR, 7));
        net.announce(4, PREFIX, PathAttributes.of(FARTHER, 8));
        assertThat(net.paths(PREFIX)).containsExactly("p4: IGP metric", "p3: IGP metric");
        assertThat(net.forwarded(PREFIX)).hasToString("192.0.2.9");

        LocalRoute link =
                new LocalRoute(Application.CONNECTED, Prefix.parse("172.16.1.0/24"), IpAddress.parse("172.16.1.9"), 0);
        net.onActive(
                active -> active.localRoutes(List.of(rip(FAR, "192.0.2.8", 5), rip(FARTHER, "192.0.2.9", 2), link)));
        assertThat(net.forwarded(PREFIX)).isEqualTo(FAR);

        net.announce(0, PREFIX, PathAttributes.of(net.peer(0).address, 65001));
        assertThat(net.paths(PREFIX).get(0)).isEqualTo("p0: external over internal");
    }

    @Test
    void aMultihopPeersOwnAddressNeedsARoute() {
        Network net = steady(Transport.SOCKET, "bgp.peers.p0.multihop = 2");
        net.announce(0, PREFIX, PathAttributes.of(net.peer(0).address, 65001));
        assertThat(net.paths(PREFIX)).containsExactly("p0: next hop unreachable");

        net.reload("static-routes = [{ prefix = \"192.0.2.1/32\", next-hop = 198.51.100.1 }]");

        assertThat(net.forwarded(PREFIX)).hasToString("198.51.100.1");
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void ownPrefixesAreAnnouncedAndSurviveFailovers(Transport transport) {
        Network net = steady(transport, """
                bgp { originate = ["203.0.113.0/24"], redistribute = [static] }
                static-routes = [{ prefix = "172.16.0.0/12", next-hop = 192.0.2.8 }]
                """);

        assertThat(net.held(0, PREFIX)).isEqualTo(PathAttributes.of(Simulation.LOCAL, 65000));
        assertThat(net.held(3, PREFIX))
                .isEqualTo(with(PathAttributes.of(Simulation.LOCAL), AttributeType.LOCAL_PREF, 100));
        assertThat(net.held(0, "172.16.0.0/12").origin()).isEqualTo(Origin.INCOMPLETE);
        assertThat(net.forwarded(PREFIX)).isNull();
        net.announce(0, PREFIX, PathAttributes.of(net.peer(0).address, 65001));
        assertThat(net.paths(PREFIX)).containsExactly("(local): originated here", "p0: originated here");
        net.assertSurvivesFailovers();

        net.reload("bgp { originate = [], redistribute = [rip] }");
        assertThat(net.peer(0).table).isEmpty();
        assertThat(net.forwarded(PREFIX)).isEqualTo(net.peer(0).address);
    }

    @Test
    void aPeerBecomesAClientWithNoReset() {
        Network net = steady(Transport.SOCKET, "");
        net.announce(3, PREFIX, PathAttributes.of(net.peer(3).address, 7));

        net.reload("bgp.peers.p3.group = clients");

        assertThat(holders(net, PREFIX)).containsExactly("p0", "p1", "p2", "p4");
        assertThat(net.sim.peers).allMatch(peer -> peer.resets.isEmpty() && peer.repeats == 0);
    }

    private static Network steady(Transport transport, String more) {
        Network net = new Network(transport, 5, PEERS + more);
        net.sim.awaitSteady();
        net.settle();
        return net;
    }

    private static LocalRoute rip(IpAddress inside, String via, int metric) {
        return new LocalRoute(Application.RIP, new Prefix(inside, 24), IpAddress.parse(via), metric);
    }

    private static List<String> holders(Network net, String prefix) {
        return net.sim.peers.stream()
                .filter(peer -> peer.table.containsKey(Prefix.parse(prefix)))
                .map(peer -> peer.config.name())
                .toList();
    }
}
