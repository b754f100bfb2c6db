package chassis.engine.control;

import static chassis.engine.control.Network.prefix;
import static chassis.engine.control.Network.with;
import static chassis.net.Family.IPV4;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.Event;
import chassis.fabric.status.PeerDetails;
import chassis.redundancy.EventKind;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Peers that send too many routes or very long ones. */
class PeerLimitsTest {
    private static final String PREFIX = "203.0.113.0/24";

    /** Section 4. */
    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aPeerBeyondItsLimitStaysIdleOnEveryEngineUntilItIsClearedRfc4486(Transport transport) {
        Network net = steady(transport, "bgp.peers.p0 { max-prefixes = 100, max-prefixes-restart = off }");
        net.load(0, IPV4, 0, 100);
        net.settle();
        assertThat(net.peer(1).table).hasSize(100);
        net.failOver();

        net.load(0, IPV4, 100, 101);
        net.settle();
        assertThat(net.peer(0).resets).singleElement().asString().contains("6/1");
        assertThat(net.peer(1).table).isEmpty();
        net.assertSurvivesFailovers();
        PeerDetails details = net.active().peer("p0");
        assertThat(details.status().lastError()).contains("more than 100 IPv4 routes");
        assertThat(details.idleMillis()).isEqualTo(-1);

        net.peer(0).announced.remove(prefix(IPV4, 100));
        net.onActive(active -> active.operations().clear("p0", Clearing.RESET, ""));
        net.sim.await("its routes", 20_000, () -> net.peer(1).table.size() == 100);
    }

    @Test
    void theWaitEndsWithItsTimerOrAHigherLimit() {
        Network net = steady(Transport.SOCKET, "bgp.peers.p0.max-prefixes-restart = 5s");
        net.load(0, IPV4, 0, 20);
        net.settle();

        net.reload("bgp.peers.p0.max-prefixes = 10");
        net.sim.time.run(3000);
        assertThat(net.peer(0).resets).hasSize(1);
        net.sim.await("a second try", 3000, () -> net.peer(0).resets.size() == 2);

        net.reload("bgp.peers.p0.max-prefixes = 20");
        assertThat(net.peer(1).table).hasSize(20);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void theSessionThatHasGrownIsShedAndNotTheLargest(Transport transport) {
        Network net = steady(transport, "");
        net.load(0, IPV4, 0, 600);
        net.sim.time.run(65_000);
        net.load(2, IPV4, 600, 900);
        net.settle();

        net.onActive(active -> active.shed("the heap is nearly full"));

        assertThat(net.peer(2).resets).singleElement().asString().contains("6/8");
        assertThat(net.peer(1).table).hasSize(600);
        net.assertSurvivesFailovers();
        assertThat(net.active().sessions().get("p2").lastError()).contains("the heap is nearly full", "300 routes");
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aStandbyShedsItsMirrorAndThePeerNoticesNothing(Transport transport) {
        Network net = steady(transport, "");
        net.load(0, IPV4, 0, 300);
        net.settle();
        SimEngine standby = net.sim.engine(net.standby());

        standby.run(() -> standby.controller.shed("the heap is nearly full"));

        assertThat(standby.replica().ribs().size()).isZero();
        net.sim.await(
                "the active engine's knowing",
                2000,
                () -> !net.active().redundancy().switchoverReady());
        net.assertSurvivesFailovers();
        assertThat(net.peer(0).resets).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void aLongRouteReachesJustThePeersWithExtendedMessagesRfc8654(Transport transport) {
        Network net = new Network(transport, 4, "");
        List.of(0, 1, 2).forEach(number -> net.peer(number).extendedMessages = true);
        net.sim.awaitSteady();
        PathAttributes small = PathAttributes.of(net.peer(0).address, 65001, 100_000);
        net.announce(0, PREFIX, small);

        net.announce(
                0,
                PREFIX,
                with(
                        small,
                        AttributeType.COMMUNITIES,
                        LongStream.range(1, 16_201).toArray()));
        net.sim.await(
                "the long route",
                10_000,
                () -> net.held(1, PREFIX).size() > 64_800 && net.held(2, PREFIX).size() > 64_800);

        assertThat(net.peer(3).table).isEmpty();
        assertThat(net.sim.events(EventKind.BAD_UPDATE))
                .singleElement()
                .extracting(Event::text)
                .asString()
                .startsWith("p3: " + PREFIX + " is withheld");
        net.assertSurvivesFailovers();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bgp.peers.p0.extended-messages = off", "redundancy.socket-buffer = 256KiB"})
    void aLongMessageThatWasNotInvitedEndsTheSessionRfc8654(String setting) {
        Network net = new Network(Transport.SOCKET, 1, setting);
        net.peer(0).extendedMessages = true;
        net.sim.awaitSteady();
        assertThat(net.peer(0).routerOpen.extendedMessages()).isFalse();

        net.announce(
                0,
                PREFIX,
                with(PathAttributes.of(net.peer(0).address, 65001), AttributeType.COMMUNITIES, new long[1100]));

        assertThat(net.peer(0).resets).first().asString().contains("1/2");
    }

    private static Network steady(Transport transport, String hocon) {
        Network net = new Network(transport, 3, hocon);
        net.sim.awaitSteady();
        return net;
    }
}
