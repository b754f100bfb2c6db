package chassis.engine.control;

import static chassis.engine.control.Network.prefix;
import static chassis.engine.control.Network.with;
import static chassis.net.Family.IPV4;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.session.SessionState;
import chassis.bgp.wire.AttributeText;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.PathAttributes;
import chassis.engine.control.Simulation.Transport;
import chassis.redundancy.Change;
import chassis.redundancy.Direction;
import chassis.redundancy.Signal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A configuration that changes under running sessions, and the policies that it brings. */
class ReconfigureTest {
    private static final int ROUTES = 300;
    private static final String POLICIES = """
            bgp.policies {
              half { rules = [{ match.prefix = ["10.0.0.0/17 le 24"], action = accept }] }
              preferred { rules = [{ set { local-pref = 200, add-communities = "65000:1" }, action = accept }] }
              marked { rules = [{ match.as-path = "^65001_", set { med = 5, prepend-own = 1, local-pref = 7 }, action = accept }] }
            }
            """;

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aChangedImportPolicyNeedsNothingFromThePeer(Transport transport) {
        Network net = loaded(transport, 3);

        net.reload("bgp.peers.p0.import = half");
        assertThat(net.peer(1).table).hasSize(128);
        assertThat(net.active().sessions().get("p0").accepted()).isEqualTo(128);
        assertThat(net.paths(prefix(IPV4, 200).toString())).containsExactly("p0: import policy");
        assertThat(net.forwarded(prefix(IPV4, 200))).isNull();
        net.assertSurvivesFailovers();

        net.reload("");
        assertThat(net.peer(1).table).hasSize(ROUTES);
        assertThat(net.peer(0).routesSent).isEqualTo(ROUTES);
        assertUndisturbed(net.sim.peers);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void whatAnImportPolicySetsDecidesAndPassesOn(Transport transport) {
        Network net = loaded(transport, 3);
        String prefix = prefix(IPV4, 0).toString();
        net.announce(1, prefix, PathAttributes.of(net.peer(1).address, 65002, 1, 2, 3));

        net.reload("bgp.peers.p1.import = preferred");

        assertThat(net.paths(prefix)).containsExactly("p1: local preference", "p0: local preference");
        assertThat(AttributeText.communities(net.held(2, prefix))).containsExactly("65000:1");
        assertThat(net.active()
                        .peerRoutes("p1", Direction.RECEIVE, null, 9)
                        .routes()
                        .get(0)
                        .localPref())
                .isEqualTo(100);
        net.assertSurvivesFailovers();
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aChangedExportPolicySendsTheDifferenceAndKeepsUpdateGroups(Transport transport) {
        Network net = loaded(transport, 6);
        List<Integer> audiences = new ArrayList<>();
        net.sim.watching = (from, signal) -> {
            if (signal instanceof Signal.Append append) {
                for (Change change : append.entry().changes()) {
                    if (change instanceof Change.Outbound chunk && chunk.bytes().length > Header.BYTES) {
                        audiences.add(chunk.connections().length);
                    }
                }
            }
        };

        net.reload("bgp.peers { p1.export = marked, p3.export = marked, p4.export = half, p5.export = half }");

        assertThat(audiences).containsOnly(2);
        assertThat(net.peer(1).table.get(prefix(IPV4, 0)))
                .isEqualTo(with(
                        PathAttributes.of(Simulation.LOCAL, 4_200_000_000L, 4_200_000_000L, 65001, 100_000),
                        AttributeType.MULTI_EXIT_DISC,
                        5));
        assertThat(net.peer(4).table).hasSize(128);
        assertThat(net.peer(4).routesReceived).isEqualTo(ROUTES);
        net.assertSurvivesFailovers();
        assertUndisturbed(net.sim.peers);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hold-time = 12s",
                "families = [ipv4, ipv6], next-hop = \"2001:db8::100\"",
                "password = sesame",
                "ttl-security = on"
            })
    void aSettingOfTheSessionItselfResetsThatSessionOnce(String setting) {
        Network net = loaded(Transport.SOCKET, 3);

        net.reload(
                "bgp.peers { p1 { " + setting + " }, p2 { connect-retry = 2s, max-prefixes = 5, passive = false } }");
        net.sim.awaitSteady();
        net.assertSurvivesFailovers();

        assertThat(net.peer(1).resets).singleElement().asString().contains("6/6");
        assertThat(net.peer(1).table).hasSize(ROUTES);
        assertUndisturbed(List.of(net.peer(0), net.peer(2)));
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aSessionThatMustBeResetGetsNoRouteThatIsMeantForItsSuccessor(Transport transport) {
        Network net = new Network(transport, 2, "bgp.peers.p1.export = none");
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, ROUTES);
        net.settle();

        net.reload("bgp.peers.p1 { asn = 65099, export = all }");

        assertThat(net.peer(1).resets).singleElement().asString().contains("6/6");
        assertThat(net.peer(1).routesReceived).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void routesOfAnAsThatIsNoLongerThePeerAreNotAdmittedByItsSuccessorsPolicy(Transport transport) {
        Network net = new Network(transport, 2, "bgp.peers.p0.import = none");
        net.peer(0).gracefulRestart = true;
        net.peer(0).gracefulNotifications = true;
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, ROUTES);
        net.settle();

        net.reload("bgp.peers.p0 { asn = 65099, import = all }");

        assertThat(net.peer(1).routesReceived).isZero();
        assertThat(net.forwarded(prefix(IPV4, 0))).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"password = simsim", "password = null", "ttl-security = on"})
    void onAPacketPortThePeerHearsWhyItsProtectedSessionEnds(String setting) {
        Network net = new Network(Transport.PACKET, 2, "bgp.peers.p0.password = sesame");
        net.sim.awaitSteady();

        net.reload("bgp.peers.p0." + setting);

        assertThat(net.peer(0).resets).singleElement().asString().contains("6/6");
    }

    @Test
    void aRenamedPeerStaysIdle() {
        Network net = new Network(Transport.SOCKET, 2, "bgp.peers.p0 { max-prefixes = 5, max-prefixes-restart = off }");
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, 9);
        net.settle();
        net.peer(0).announced.clear();

        net.reload("""
                bgp.peers.p0 = null
                bgp.peers.transit { address = 192.0.2.1, asn = 65001, max-prefixes = 5, max-prefixes-restart = off }
                """);

        assertThat(net.active().sessions().get("transit").state()).isEqualTo(SessionState.IDLE);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aPeerIsRemovedAndAddedAgain(Transport transport) {
        Network net = loaded(transport, 3);

        net.reload("bgp.peers.p0 = null");
        assertThat(net.peer(0).resets).singleElement().asString().contains("6/3");
        assertThat(net.peer(1).table).isEmpty();
        assertThat(net.active().sessions()).containsOnlyKeys("p1", "p2");
        net.assertSurvivesFailovers();

        // The standby hears of the peer after its session has begun.
        net.reload("", "lc0", net.sim.active().name);
        net.sim.await("its routes", 20_000, () -> net.peer(1).table.size() == ROUTES);
        net.reload("", net.standby());
        net.assertSurvivesFailovers();
        assertUndisturbed(List.of(net.peer(1), net.peer(2)));
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aStandbyFinishesAReloadThatTheActiveEngineNeverSaw(Transport transport) {
        Network net = loaded(transport, 4);

        net.reload("bgp.peers { p0.import = half, p2 = null, p3.hold-time = 12s }", net.standby());
        net.failOver();
        net.sim.await(
                "p3's new session",
                20_000,
                () -> net.peer(3).established() && net.peer(3).table.size() == 128);

        assertThat(net.peer(1).table).hasSize(128);
        assertThat(net.peer(2).resets).singleElement().asString().contains("6/3");
        assertThat(net.peer(3).resets).singleElement().asString().contains("6/6");
        assertUndisturbed(List.of(net.peer(0), net.peer(1)));
    }

    @Test
    void aStandbyThatReloadsLateDoesNotResetTheNewSession() {
        Network net = loaded(Transport.SOCKET, 3);
        net.reload("bgp.peers.p1.hold-time = 12s", net.sim.active().name);
        net.settle();
        net.sim.awaitSteady();

        net.reload("bgp.peers.p1.hold-time = 12s", net.standby());

        net.assertSurvivesFailovers();
    }

    @Test
    void aRenamedPeerKeepsItsSession() {
        Network net = loaded(Transport.SOCKET, 3);

        net.reload("""
                bgp.peers.p0 = null
                bgp.peers.transit { address = 192.0.2.1, asn = 65001, import = all, export = all, hold-time = 9s, restart-time = 30s }
                """);

        assertThat(net.paths(prefix(IPV4, 0).toString())).containsExactly("transit: only path");
        net.assertSurvivesFailovers();
        assertUndisturbed(net.sim.peers);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aShutdownCarriesItsMessageAndLastsRfc9003(Transport transport) {
        Network net = new Network(transport, 2, "");
        net.peer(0).gracefulRestart = true;
        net.peer(0).gracefulNotifications = true;
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, 3);
        net.settle();

        net.reload("bgp.peers.p0 { shutdown = on, shutdown-message = \"Wartung, zurück um 3\" }");
        net.assertSurvivesFailovers();

        assertThat(net.peer(0).resets).singleElement().asString().contains("6/9", "6/2", "\"Wartung, zurück um 3\"");
        assertThat(net.peer(1).table).isEmpty();
        assertThat(net.active().sessions().get("p0").state()).isEqualTo(SessionState.IDLE);
        net.reload("");
        net.sim.await("its routes", 20_000, () -> net.peer(1).table.size() == 3);
    }

    @Test
    void theFirstPeerWithGracefulFailoverStartsTheLog() {
        Network net = new Network(Transport.SOCKET, 2, "redundancy.non-stop-routing = off");
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, ROUTES);

        net.reload("bgp.peers.p1.graceful-failover = on");

        net.sim.await(
                "a standby with tables",
                20_000,
                () -> net.sim.actives().size() == 1
                        && net.sim.engine(net.standby()).replica().ribs().size() == ROUTES);
        assertUndisturbed(List.of(net.peer(0)));
    }

    private static Network loaded(Transport transport, int peers) {
        Network net = new Network(transport, peers, POLICIES);
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, ROUTES);
        net.settle();
        return net;
    }

    private static void assertUndisturbed(List<SimPeer> peers) {
        assertThat(peers).allSatisfy(peer -> {
            assertThat(peer.resets).isEmpty();
            assertThat(peer.repeats).isZero();
        });
    }
}
