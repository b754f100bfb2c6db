package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.session.SessionState;
import chassis.bgp.wire.FailoverAnnouncement;
import chassis.bgp.wire.PathAttributes;
import chassis.card.element.SocketEvent;
import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Event;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.Udp;
import chassis.redundancy.EventKind;
import chassis.redundancy.Signal;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Rung 2: a new connection, and checksums that say what must be sent again. */
@ParameterizedClass
@EnumSource(names = {"SOCKET", "PACKET"})
class GracefulFailoverTest {
    private static final String FAILOVER =
            "non-stop-routing = off, bgp.peers.p0.graceful-failover = on, " + "bgp.peers.p1.graceful-failover = on";

    @Parameter
    private Transport transport;

    private Simulation sim;
    private Workload workload;
    private SimPeer feeder;
    private SimPeer sink;

    private void start(String settings, int routes) {
        sim = new Simulation(41, 2, 1, 2, settings, transport);
        sim.peers.forEach(peer -> peer.gracefulFailover = true);
        workload = new Workload(sim, routes);
        feeder = sim.peers.get(0);
        sink = sim.peers.get(1);
        workload.load(feeder);
        workload.assertConverges();
        sim.time.run(500);
        sim.events.clear();
        for (SimPeer peer : sim.peers) {
            peer.dials(false);
            peer.calls.clear();
            peer.routesSent = 0;
            peer.routesReceived = 0;
        }
    }

    private void failOver() {
        sim.active().kill();
        sim.time.run(2000);
        workload.assertConverges();
        assertThat(sim.peers).allSatisfy(peer -> assertThat(peer.resets).hasSize(1));
        assertThat(sim.active().controller.operations().sessions().get("p0").stale())
                .isZero();
    }

    @Test
    void matchingChecksumsSendNoRouteAndThePeerIsFoundByUdp() {
        start(FAILOVER, 2000);
        failOver();
        assertThat(sim.events(EventKind.CHECKSUMS_MATCHED)).hasSize(4);
        assertThat(feeder.routesSent + sink.routesReceived + sink.flushed).isZero();
        assertThat(feeder.calls)
                .containsExactly("UDP to 1179: "
                        + new FailoverAnnouncement(sim.config.asn(), transport == Transport.SOCKET ? 4002 : 179));
    }

    @Test
    void withPortsTheNewEngineCallsFromItsOwn() {
        start(FAILOVER + ", engines.re0.failover-port = 1790, engines.re1.failover-port = 1791", 100);
        assertThat(feeder.routerOpen.gracefulFailover().ports()).containsExactly(1790, 1791);
        failOver();
        assertThat(feeder.calls).containsExactly("TCP from 1791");
    }

    @Test
    void withOneRouteInAHundredThousandDifferentUnderOnePercentIsSent() {
        start(FAILOVER, 100_000);
        sim.losing = (to, signal) -> signal instanceof Signal.Append;
        feeder.change(Map.of(Workload.prefix(7), PathAttributes.of(feeder.address, feeder.config.asn(), 9)));
        sim.time.run(100);
        failOver();
        assertThat(sim.events(EventKind.CHECKSUMS_DIFFERED))
                .extracting(Event::text)
                .containsExactlyInAnyOrder(
                        "p0: 1 of 16384 buckets of the Adj-RIB-In differ, and are sent again",
                        "p1: 1 of 16384 buckets of the Adj-RIB-Out differ, and are sent again");
        assertThat(feeder.routesSent).isBetween(2, 30);
        assertThat(sink.routesReceived).isBetween(2, 30);
        assertThat(sink.flushed).isZero();
    }

    @Test
    void aWithdrawalThatTheStandbyMissedIsNotForgotten() {
        start(FAILOVER, 2000);
        sim.losing = (to, signal) -> signal instanceof Signal.Append;
        feeder.change(Collections.singletonMap(Workload.prefix(7), null));
        sim.time.run(100);
        failOver();
        assertThat(sink.routesReceived)
                .as("the withdrawn route never comes back")
                .isLessThan(4);
    }

    @Test
    void aStaleTimerThatEndsInMidExchangeLosesNoTableForGood() {
        start(FAILOVER + ", bgp.retention.stale-time = 5s", 300);
        sim.watching = (from, signal) -> {
            if (sim.active().controller.operations().sessions().get("p0").state() == SessionState.ESTABLISHED
                    && sim.events(EventKind.SESSION_LOST).size() == 2) {
                sim.watching = (other, next) -> {};
                feeder.reads(false);
                sim.time.after(6000, () -> feeder.reads(true));
            }
        };
        sim.card("lc0").crashTransport();
        sim.time.run(7000);
        feeder.dials(true);
        workload.assertConverges();
    }

    @Test
    void aPeerThatHasNotOfferedItHearsNothingOfIt() {
        sim = new Simulation(42, 2, 1, 2, FAILOVER, transport);
        workload = new Workload(sim, 100);
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sim.time.run(500);
        sim.active().kill();
        sim.time.run(1000);
        workload.assertConverges();
        assertThat(sim.peers).allSatisfy(peer -> {
            assertThat(peer.calls).noneMatch(call -> call.startsWith("UDP"));
            assertThat(peer.endings).noneMatch(reason -> reason.contains("NOTIFICATION 1/3"));
        });
    }

    @ParameterizedTest
    @CsvSource({"true, 65001, 1", "false, 65001, 0", "true, 65002, 0"})
    void anAnnouncementCountsFromThePeerAlone(boolean fromPeer, long asn, int calls) {
        start(FAILOVER, 10);
        feeder.restart(false);
        sim.time.run(100);
        SimCard card = sim.card("lc0");
        byte[] datagram = new FailoverAnnouncement(asn, 179).encode();
        IpAddress address = fromPeer ? feeder.address : IpAddress.parse("192.0.2.99");
        if (transport == Transport.SOCKET) {
            card.run(() -> card.element.happened(new SocketEvent.Announced(address, datagram)));
        } else {
            Udp udp = new Udp(new Endpoint(address, 179), new Endpoint(Simulation.LOCAL, 179), datagram);
            card.run(() -> card.element.punted(udp.toPacket(64)));
        }
        sim.time.run(100);
        assertThat(feeder.calls).hasSize(calls);
    }
}
