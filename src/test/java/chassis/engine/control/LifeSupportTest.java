package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.RouteRefresh;
import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Protection;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.EventKind;
import chassis.redundancy.SocketBuffer;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A slow standby, and a slow peer: promises 3 and 7. */
@ParameterizedClass
@EnumSource(names = {"SOCKET", "PACKET"})
class LifeSupportTest {
    private static final String SMALL = "socket-buffer = 64KiB";

    @Parameter
    private Transport transport;

    private Simulation sim;
    private Workload workload;
    private SimPeer feeder;
    private SimPeer sink;

    private void start(String settings, int prefixes) {
        sim = new Simulation(7, 2, 1, 2, settings, transport);
        workload = new Workload(sim, prefixes);
        feeder = sim.peers.get(0);
        sink = sim.peers.get(1);
        sim.awaitSteady();
    }

    /** The sink asks for its table until its own send buffer is full, which touches no other session's. */
    private void fillSendBuffer(String settings) {
        start(SMALL + ", " + settings, 4000);
        workload.load(feeder);
        workload.assertConverges();
        sim.engine("re1").controller.slow(0);
        sink.sendRaw(RouteRefresh.encode(Family.IPV4));
        sim.time.run(1000);
    }

    private void announce(int number, IpAddress nextHop) {
        feeder.change(Map.of(Workload.prefix(number), PathAttributes.of(nextHop, feeder.config.asn(), 7)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"life-support-timer = 60s", "life-support-timer = 60s, emergency-buffer = 32KiB"})
    void oneSessionGetsKeepalivesAloneAndThenItsHeldUpdatesCoalesced(String settings) {
        fillSendBuffer(settings);
        assertThat(sim.protection(sink)).isEqualTo(Protection.LIFE_SUPPORT);
        assertThat(sim.protection(feeder)).isEqualTo(Protection.MIRRORED);

        Prefix flapping = Workload.prefix(1);
        PathAttributes before = sink.table.get(flapping);
        feeder.change(Collections.singletonMap(flapping, null));
        sim.time.run(20_000);
        announce(1, feeder.address);
        sim.time.run(1000);
        assertThat(sink.table.get(flapping)).isEqualTo(before);

        sim.engine("re1").controller.slow(SocketBuffer.UNLIMITED);
        workload.assertConverges();
        assertThat(sim.protection(sink)).isEqualTo(Protection.MIRRORED);
        assertThat(sink.withdrawals).isZero();
        assertThat(sink.resets).isEmpty();
    }

    @Test
    void withLifeSupportOffTheSameFaultExpiresThePeersHoldTimer() {
        fillSendBuffer("life-support = off");
        sim.time.run(10_000);
        assertThat(sink.resets).singleElement().asString().contains("sent NOTIFICATION 4/0");
    }

    @Test
    void criticalUpdatesPassAndOthersWait() {
        fillSendBuffer("life-support-policy = critical, critical-prefixes = [" + Workload.prefix(3) + "]");
        feeder.change(Collections.singletonMap(Workload.prefix(1), null));
        announce(2, IpAddress.parse("192.0.2.77"));
        announce(3, feeder.address);
        announce(4, feeder.address);
        sim.time.run(500);

        assertThat(sim.protection(sink)).isEqualTo(Protection.LIFE_SUPPORT);
        assertThat(sink.table).doesNotContainKey(Workload.prefix(1));
        assertThat(IntStream.of(2, 3, 4)
                        .filter(number -> AsPath.contains(
                                sink.table.get(Workload.prefix(number)).asPath(), 7)))
                .containsExactly(2, 3);
    }

    @Test
    void aFailoverOnLifeSupportIsStillHitlessAndFinishesTheRefresh() {
        fillSendBuffer("life-support-timer = 60s");
        int refreshed = sink.repeats;
        assertThat(refreshed).isBetween(1, 3999);
        sim.active().kill();
        workload.assertConverges();
        sim.time.run(500);
        assertThat(sink.resets).isEmpty();
        assertThat(sink.repeats).isEqualTo(refreshed + 4000);
    }

    @Test
    void theHoldTimeEndsLifeSupportAndAFailoverThenResetsThatSessionAlone() {
        fillSendBuffer("mirror-back-off = 30s");
        sim.time.run(8000);
        assertThat(sim.protection(sink)).isEqualTo(Protection.LIFE_SUPPORT);
        sim.time.run(1500);
        assertThat(sim.protection(sink)).isEqualTo(Protection.UNREPLICATED);
        assertThat(sink.repeats)
                .as("the refresh, which the mirror no longer holds up")
                .isEqualTo(4000);
        assertThatThrownBy(() -> sim.active().controller.operations().switchover(null))
                .hasMessage("re1 does not mirror p1");

        sim.active().kill();
        workload.assertConverges();
        assertThat(sink.resets).hasSize(1);
        assertThat(feeder.resets).isEmpty();
    }

    @Test
    void mirroringResumesWithExponentialBackOff() {
        fillSendBuffer("life-support-timer = 1s, mirror-back-off = 1s");
        for (int round = 0; round < 40; round++) {
            sink.sendRaw(RouteRefresh.encode(Family.IPV4));
            sim.time.run(250);
        }
        assertThat(sim.events(EventKind.SESSION_UNREPLICATED))
                .extracting(event -> event.text().replaceAll(".*next try in ", ""))
                .startsWith("1000 ms", "2000 ms", "4000 ms");
        sim.engine("re1").controller.slow(SocketBuffer.UNLIMITED);
        workload.assertConverges();
        sim.active().kill();
        workload.assertConverges();
        assertThat(sink.resets).isEmpty();
    }

    @Test
    void aMirrorIsGivenUpBeforeAKeepaliveWouldBeLate() {
        fillSendBuffer("life-support-timer = 1h, high-watermark = 90");
        sim.await(
                "the mirror to be given up",
                1_200_000,
                () -> !sim.events(EventKind.SESSION_UNREPLICATED).isEmpty());
        assertThat(sim.events(EventKind.SESSION_UNREPLICATED).get(0).text()).contains("a keepalive would be late");
        assertThat(sink.resets).isEmpty();
    }

    @Test
    void theHoldTimerWaitsWhileInputIsWithheld() {
        start(SMALL + ", life-support-timer = 60s", 8000);
        sim.engine("re1").controller.slow(0);
        workload.load(feeder);
        sim.time.run(30_000);
        assertThat(sim.protection(feeder)).isEqualTo(Protection.LIFE_SUPPORT);
        assertThat(sim.active().controller.operations().sessions().get("p0").received())
                .isLessThan(8000);
        sim.engine("re1").controller.slow(SocketBuffer.UNLIMITED);
        workload.assertConverges();
        workload.assertUnnoticed();
    }

    @Test
    void aPeerThatStopsReadingDelaysNobodyAndMeetsTheSendHoldTimer() {
        sim = new Simulation(8, 2, 1, 3, "", transport);
        sim.awaitSteady();
        SimPeer stuck = sim.peers.get(1);
        stuck.reads(false);
        stuck.ignoresSilence();
        // On a port the peer's own TCP takes as much again.
        int routes = transport == Transport.SOCKET ? 70_000 : 130_000;
        new Workload(sim, routes).load(sim.peers.get(0));
        sim.await("the other peer's table", 5000, () -> sim.peers.get(2).table.size() == routes);
        assertThat(sim.active().replica().connections())
                .allSatisfy(connection -> assertThat(connection.tail().size()).isLessThan(1100 * 1024));
        assertThat(sim.active().controller.operations().sessions().get("p1").advertised())
                .isLessThan(routes);

        sim.await(
                "the send hold timer",
                21_000,
                () -> sim.active().controller.operations().sessions().get("p1").lastError() != null);
        assertThat(sim.active().controller.operations().sessions().get("p1").lastError())
                .contains("NOTIFICATION 8/0");
    }
}
