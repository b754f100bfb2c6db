package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.fabric.status.Event;
import chassis.redundancy.EventKind;
import chassis.redundancy.Position;
import chassis.redundancy.Signal;
import chassis.redundancy.Term;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a standby that has missed part of the log comes back. */
class ResyncTest {
    private Simulation sim;
    private Workload workload;

    private void start(int engines, String settings, int prefixes) {
        sim = new Simulation(9, engines, 1, 3, settings);
        workload = new Workload(sim, prefixes);
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sim.events.clear();
        workload.churn(sim.peers);
    }

    /** What the standby holds is proved by making it take over. */
    private void assertTakeoverIsHitless() {
        sim.awaitSteady();
        sim.active().kill();
        sim.time.run(1000);
        workload.assertConverges();
        workload.assertUnnoticed();
    }

    private void loseLogTo(String standby) {
        sim.losing = (to, signal) -> to.equals(standby) && signal instanceof Signal.Append;
    }

    private void stopLosing() {
        sim.losing = (to, signal) -> false;
    }

    @Test
    void aPauseIsMadeUpFromTheLog() {
        start(2, "", 500);
        sim.node("re1").freeze(3000);
        sim.time.run(3500);
        sim.awaitSteady();
        assertThat(sim.events(EventKind.STANDBY_SUSPENDED)).hasSize(1);
        assertThat(sim.events(EventKind.SNAPSHOT_STARTED)).isEmpty();
        assertThat(sim.events(EventKind.NOMINATED)).isEmpty();
        assertTakeoverIsHitless();
    }

    @Test
    void aStandbyThatIsSlowToAnswerIsNotSentItsWholeBacklogOverAndOver() {
        start(2, "", 500);
        loseLogTo("re1");
        sim.time.run(10_000);
        long backlog = sim.active().replica().log().head().sequence()
                - sim.engine("re1").replica().log().head().sequence();
        int[] sent = {0};
        sim.watching = (from, signal) -> sent[0] += signal instanceof Signal.Append ? 1 : 0;

        sim.time.run(3000);

        assertThat(sent[0]).isPositive().isLessThan((int) backlog);
        stopLosing();
        assertTakeoverIsHitless();
    }

    @Test
    void aGapBeyondTheLogIsHealedByASnapshotWithNoElection() {
        start(2, "sync-log = 4MiB", 20_000);
        loseLogTo("re1");
        for (int round = 0; round < 6; round++) {
            workload.load(sim.peers.get(0));
            sim.time.run(600);
        }
        stopLosing();
        sim.awaitSteady();
        assertThat(sim.events(EventKind.SNAPSHOT_STARTED)).isNotEmpty();
        assertThat(sim.events(EventKind.NOMINATED)).isEmpty();
        assertTakeoverIsHitless();
    }

    @Test
    void aStandbyThatWronglyBelievesItIsInSyncIsNotTrusted() {
        start(2, "", 500);
        loseLogTo("re1");
        sim.time.run(2000);
        sim.active().kill();
        workload.assertConverges();
        assertThat(sim.events(EventKind.SESSION_LOST))
                .hasSize(3)
                .allSatisfy(event -> assertThat(event.text()).contains("does not list re1"));
    }

    @Test
    void aNominationFromBehindIsDeniedAndTheBetterEngineWins() {
        start(3, "next-in-command = re1", 500);
        loseLogTo("re1");
        sim.time.run(2000);
        sim.active().kill();
        stopLosing();
        workload.assertConverges();
        assertThat(sim.active().name).isEqualTo("re2");
        assertThat(sim.events(EventKind.NOMINATION_DENIED))
                .as(sim.story())
                .extracting(Event::node)
                .containsExactly("re1");
        assertThat(sim.events(EventKind.SNAPSHOT_STARTED)).isEmpty();
        workload.assertUnnoticed();
    }

    @Test
    void aRingPassesTheLogFromNeighbourToNeighbourAndClosesRoundTheDead() {
        start(5, "topology = ring", 500);
        sim.node("re2").kill();
        sim.time.run(1000);
        sim.awaitSteady();
        Set<String> hops = new TreeSet<>();
        sim.watching = (from, signal) -> {
            if (signal instanceof Signal.Append append) {
                hops.add(from.name + " then " + append.onward());
            }
        };
        sim.time.run(500);
        assertThat(hops).containsExactly("re0 then [re3, re4]", "re1 then [re4]", "re3 then []");
        assertThat(sim.events(EventKind.STANDBY_SUSPENDED))
                .extracting(Event::subject)
                .containsExactly("re2");

        sim.node("re1").kill();
        assertTakeoverIsHitless();
        assertThat(sim.active().name).isEqualTo("re3");
    }

    @ParameterizedTest
    @CsvSource({"1s, 0", "off, 1"})
    void aRestartedEngineFetchesWhatFollowsItsCheckpoint(String interval, int snapshots) {
        start(2, "checkpoint-interval = " + interval, 20_000);
        sim.time.run(2500);
        sim.node("re1").kill();
        sim.time.run(2000);
        sim.start("re1");
        sim.awaitSteady();
        assertThat(sim.events(EventKind.SNAPSHOT_STARTED)).hasSize(snapshots);
        assertThat(sim.events(EventKind.LOG_CONTINUED)).hasSize(1 - snapshots);
        assertTakeoverIsHitless();
    }

    @Test
    void sequenceNumbersWrap() {
        sim = new Simulation(10, 3, 1, 3, "topology = ring");
        Position nearTheEnd = new Position(new Term(1, "re0"), Long.MAX_VALUE - 60, 1);
        for (String engine : sim.config.engines().keySet()) {
            sim.checkpoints.put(engine, new Checkpoint(nearTheEnd, List.of(), List.of()));
            sim.start(engine);
        }
        workload = new Workload(sim, 300);
        sim.awaitSteady();
        workload.churn(sim.peers);
        sim.time.run(2000);
        assertThat(sim.active().replica().log().head().sequence()).isNegative();
        assertThat(sim.events(EventKind.STANDBY_SUSPENDED)).isEmpty();
        assertTakeoverIsHitless();
    }
}
