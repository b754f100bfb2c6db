package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.EventKind;
import chassis.redundancy.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An engine whose end is known at once, beside the control: the same death, known just by its silence. */
class EndedEngineTest {
    private final Simulation sim = new Simulation(9, 2, 1, 3, "");
    private final Workload workload = new Workload(sim, 2000);

    EndedEngineTest() {
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sim.awaitSteady();
        sim.time.run(2000);
        sim.events.clear();
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void bgpAndTheRtmAreTakenOverWithoutTheFailureTimeout(boolean known, int takeovers) {
        die(sim.active().name, known);
        sim.time.run(200);
        assertThat(sim.events(EventKind.BECAME_ACTIVE)).as(sim.story()).hasSize(takeovers);
        assertThat(sim.events(EventKind.PROTOCOL_FAILOVER)).as(sim.story()).hasSize(takeovers);

        sim.time.run(2000);
        workload.assertConverges();
        assertThat(sim.peers).allSatisfy(peer -> assertThat(peer.resets).isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void outputStopsWaitingForADeadStandby(boolean known, int suspensions) {
        die("re1", known);
        sim.time.run(200);
        assertThat(sim.events(EventKind.STANDBY_SUSPENDED)).as(sim.story()).hasSize(suspensions);
    }

    @Test
    void falseNewsCostsNoSession() {
        SimNode active = sim.active();
        for (String other : new String[] {"lc0", "re1"}) {
            SimNode told = sim.node(other);
            told.run(() -> told.receive(active.name, new Signal.Ended()));
        }
        sim.time.run(5000);
        workload.assertConverges();
        assertThat(sim.peers).allSatisfy(peer -> assertThat(peer.resets).isEmpty());
    }

    private void die(String engine, boolean known) {
        if (known) {
            sim.end(engine);
        } else {
            sim.node(engine).kill();
        }
    }
}
