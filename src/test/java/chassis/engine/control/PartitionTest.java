package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.fabric.status.RedundancyStatus;
import chassis.redundancy.EventKind;
import chassis.redundancy.Link;
import chassis.redundancy.Signal;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Partitions and pauses in which the wrong choice of active engine would cost sessions or entries. */
class PartitionTest {
    private static Simulation steady(int engines, int cards, String settings) {
        Simulation sim = new Simulation(61, engines, cards, 3, settings);
        Workload workload = new Workload(sim, 4000);
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sim.events.clear();
        return sim;
    }

    private static void cut(Simulation sim, String links) {
        for (String link : links.split(" ")) {
            sim.cut(link.substring(0, 3), link.substring(4));
        }
    }

    @Test
    void aStandbyThatReachesMoreCardsTakesOver() {
        Simulation sim = steady(2, 2, "");
        cut(sim, "re0-lc1");
        sim.time.run(15_000);
        assertThat(sim.active().name).isEqualTo("re1");
        assertThat(sim.peers).allSatisfy(peer -> assertThat(peer.resets).isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "2, 3, re0-re1 re0-lc2 re1-lc0",
        "3, 2, re0-re1 re0-lc1 re1-lc0 re2-lc0 re2-lc1",
        "2, 2, re0-lc1 re1-lc0"
    })
    void aPartialPartitionSettles(int engines, int cards, String links) {
        Simulation sim = steady(engines, cards, "");
        cut(sim, links);
        sim.time.run(30_000);
        assertThat(sim.events(EventKind.BECAME_ACTIVE)).as(sim.story()).hasSizeLessThan(2);
    }

    @Test
    void healingASplitTakesNoEntryFromTheCardThatLearnedIt() {
        Simulation sim = steady(2, 2, "");
        cut(sim, "re0-re1 re0-lc1 re1-lc0");
        sim.time.run(5000);
        sim.heal();
        for (int ran = 0; ran < 5000; ran += 5) {
            sim.time.run(5);
            assertThat(sim.card("lc0").processor.table().size()).isEqualTo(4000);
        }
        sim.awaitSteady();
    }

    @Test
    void aPauseOfTheActiveDoesNotHandItsSessionsToAStandbyThatLacksThem() {
        Simulation sim = steady(2, 1, "socket-buffer = 64KiB");
        sim.start("re1");
        sim.engine("re1").controller.slow(0);
        sim.time.run(1000);
        sim.node("re0").freeze(1500);
        sim.time.run(3000);
        assertThat(sim.active().name).isEqualTo("re0");
        assertThat(sim.peers).allSatisfy(peer -> assertThat(peer.resets).isEmpty());
    }

    @Test
    void aCardGetsNoRouteThatTheNextActiveEngineWouldTakeBack() {
        Simulation sim = new Simulation(61, 2, 1, 3, "");
        sim.awaitSteady();
        sim.losing = (to, signal) -> signal instanceof Signal.Append;
        Workload workload = new Workload(sim, 1000);
        workload.load(sim.peers.get(0));
        sim.time.run(300);
        sim.active().kill();
        long inputAgainAt = sim.time.now() + 1000;
        sim.losing = (to, signal) -> signal instanceof Signal.Reports && sim.time.now() < inputAgainAt;

        for (int ran = 0, entries = 0; ran < 3000; ran++) {
            assertThat(sim.card("lc0").processor.table().size()).isGreaterThanOrEqualTo(entries);
            entries = sim.card("lc0").processor.table().size();
            sim.time.run(1);
        }

        workload.assertConverges();
        workload.assertUnnoticed();
    }

    @Test
    void aRingGoesRoundACutBetweenNeighbours() {
        Simulation sim = steady(4, 1, "topology = ring");
        new Workload(sim, 100).churn(sim.peers);
        cut(sim, "re1-re2");
        sim.time.run(5000);
        Map<String, RedundancyStatus.Engine> engines =
                sim.active().controller.operations().redundancy().engines();
        assertThat(engines.get("re2").upstream()).isEqualTo("re0");
        assertThat(sim.events(EventKind.STANDBY_SUSPENDED)).isEmpty();
    }

    @Test
    void aLateClaimDoesNotReopenALinkOnWhichTheCardHadReportedNothing() {
        Simulation chassis = new Simulation(1, 1, 2, 1, "");
        chassis.awaitSteady();
        Signal.Claim[] late = new Signal.Claim[1];
        chassis.watching = (from, signal) -> late[0] = signal instanceof Signal.Claim claim ? claim : late[0];
        chassis.start("lc1");
        chassis.time.run(1000);

        chassis.start("lc1");
        SimCard card = chassis.card("lc1");
        card.run(() -> card.receive("re0", late[0]));
        chassis.time.run(1000);
        Link.Header[] last = new Link.Header[1];
        chassis.watching = (from, signal) ->
                last[0] = from.equals(card) && signal instanceof Signal.Reports frame ? frame.header() : last[0];
        chassis.time.run(500);

        assertThat(last[0].gap()).isFalse();
        assertThat(last[0].received()).isPositive();
    }

    @Test
    void aClaimThatArrivesAfterTheCardHasRestartedDoesNotReopenItsOldLink() {
        Simulation chassis = new Simulation(1, 1, 1, 2, "");
        chassis.awaitSteady();
        Signal.Claim[] late = new Signal.Claim[1];
        chassis.watching = (from, signal) -> late[0] = signal instanceof Signal.Claim claim ? claim : late[0];
        chassis.start("lc0");
        chassis.time.run(1000);
        chassis.awaitSteady();

        chassis.start("lc0");
        SimCard card = chassis.card("lc0");
        card.run(() -> card.receive("re0", late[0]));
        chassis.time.run(1000);
        Workload routes = new Workload(chassis, 10);
        routes.load(chassis.peers.get(0));
        routes.assertConverges();
    }

    @ParameterizedTest
    @CsvSource({"re1, lc0", "re1, lc1", "re2, lc0", "re2, lc1", "re1, re0", "re2, re0"})
    void standbysThatCannotHearEachOtherDoNotSplitTheCards(String standby, String alsoCutFrom) {
        Simulation split = new Simulation(7, 3, 2, 4, "");
        Workload routes = new Workload(split, 200);
        routes.load(split.peers.get(0));
        routes.assertConverges();
        split.awaitSteady();
        split.events.clear();

        split.cut("re1", "re2");
        split.cut(standby, alsoCutFrom);
        split.time.run(30);
        split.end("re0");
        split.time.run(3000);
        split.heal();

        routes.assertConverges();
        assertThat(split.events(EventKind.BECAME_ACTIVE)).as(split.story()).hasSize(1);
        assertThat(split.peers).allSatisfy(peer -> assertThat(peer.resets).isEmpty());
    }

    @Test
    void anEngineThatIsBehindWaitsForALateCardBeforeItSendsTables() {
        Simulation sim = new Simulation(7, 2, 2, 2, "");
        sim.peers.forEach(peer -> peer.gracefulRestart = true);
        Workload routes = new Workload(sim, 200);
        routes.assertConverges();
        cut(sim, "re1-re0 re1-lc0 re1-lc1");
        sim.time.run(1000);
        routes.load(sim.peers.get(0));
        sim.time.run(1000);
        sim.end("re0");
        sim.time.run(1000);

        sim.heal();
        cut(sim, "re1-lc0");
        for (int ran = 0; ran < 8000 && sim.events(EventKind.STALE_ROUTES_SWEPT).isEmpty(); ran += 5) {
            sim.time.run(5);
        }
        sim.time.run(300);

        assertThat(sim.peers.get(1).resets).hasSize(1);
        assertThat(sim.peers.get(1).table.size()).as(sim.story()).isEqualTo(200);
        sim.heal();
        routes.assertConverges();
    }
}
