package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.PathAttributes;
import chassis.engine.control.Simulation.Transport;
import chassis.redundancy.EventKind;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Situations in which a peer on a packet port must fare as one on a socket does. */
class TransportParityTest {
    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void anEngineThatWakesAfterTheCardHasResetItsPeersIsToldSo(Transport transport) {
        Simulation sim = new Simulation(5, 1, 1, 2, "", transport);
        sim.peers.forEach(peer -> peer.gracefulRestart = true);
        Workload workload = new Workload(sim, 90);
        workload.load(sim.peers.get(1));
        workload.assertConverges();
        sim.active().freeze(8000);
        sim.time.run(8500);
        assertThat(sim.events(EventKind.SESSION_LOST))
                .as(sim.story())
                .hasSize(2)
                .allMatch(event -> event.text().contains("rung 3, graceful restart: the card closed it"));
        workload.assertConverges();
        assertThat(sim.peers).allMatch(peer -> peer.flushed == 0 && peer.withdrawals == 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"SOCKET", "PACKET"})
    void peersThatNeverPauseDoNotHoldUpAPlannedSwitchover(Transport transport) {
        Simulation sim = new Simulation(7, 2, 1, 4, "", transport);
        Workload workload = new Workload(sim, 900);
        sim.awaitSteady();
        sim.maxDelayMillis = 20;
        long untilMillis = sim.time.now() + 2000;
        int[] count = {0};
        sim.time.every(1, () -> sim.time.now() < untilMillis, () -> {
            SimPeer feeder = sim.peers.get(count[0] % 4);
            PathAttributes attributes = PathAttributes.of(feeder.address, feeder.config.asn(), 100_000 + count[0]++);
            feeder.change(Map.of(Workload.prefix(count[0] % 900), attributes));
        });
        sim.time.run(200);
        SimEngine old = sim.active();
        old.run(() -> old.controller.operations().switchover(null));
        sim.await("the switchover", 900, () -> sim.engine("re1").controller.active());
        sim.time.run(2000);
        workload.assertConverges();
        workload.assertUnnoticed();
        assertThat(sim.events(EventKind.SNAPSHOT_STARTED)).as(sim.story()).hasSize(1);
    }

    /** Its session would be called mirrored, but a new engine would look for a control block and find none. */
    @Test
    void aPeerOnAPortGetsNoSocket() {
        Simulation sim = new Simulation(8, 2, 1, 3, "", Transport.MIXED);
        sim.awaitSteady();
        SimPeer peer = sim.peers.get(0);
        sim.card("lc0").plugSocket(peer, false);
        sim.time.run(100);
        assertThat(sim.events(EventKind.CONNECTION_REFUSED))
                .singleElement()
                .matches(event -> event.text().contains("is on the port lc0/p0"));
    }
}
