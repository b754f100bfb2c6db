package chassis.redundancy.overlay;

import static chassis.redundancy.overlay.AssociationState.ACTIVE;
import static chassis.redundancy.overlay.AssociationState.BACKUP;
import static chassis.redundancy.overlay.AssociationState.DROPPED;
import static chassis.redundancy.overlay.Preference.Rule.BY_LOAD;
import static chassis.redundancy.overlay.Preference.Rule.LISTED;
import static chassis.redundancy.overlay.Preference.Rule.WITH_BGP;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.EventKind;
import chassis.redundancy.Signal;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverlayTest {
    private Rig rig;

    @Test
    void theNearestEnginePointsToTheCardsOwn() {
        start(new Rig(1, 3, 1, LISTED, "re2", "re1"));

        assertThat(rig.count(EventKind.BINDING_REDIRECTED)).isOne();
        assertThat(rig.card().distributor.standings().keySet()).containsExactly("re2", "re1");
        assertThat(rig.card().active()).isEqualTo("re2");
        assertThat(rig.card().distributor.epoch()).isOne();
        assertThat(rig.engines.get("re0").protocolFor("lc0")).isNull();
    }

    @ParameterizedTest
    @CsvSource({"cut, dead or cut off", "hang, process has been silent", "crash, process has restarted"})
    void aBackupTakesOverWithEveryMessage(String failure, String reason) {
        start(new Rig(1, 2, 1, LISTED));
        switch (failure) {
            case "cut" -> rig.cutOff.add("re0");
            case "hang" -> rig.hung.add("re0");
            default -> rig.restart("re0");
        }
        rig.card().send(50);
        rig.run(600);

        assertThat(rig.card().active()).isEqualTo("re1");
        assertThat(rig.story).anyMatch(line -> line.contains(reason));
        assertThat(rig.card().told).last().isEqualTo(60L);
    }

    @Test
    void withNoBackupThePeerHearsNothingUntilTheEngineIsBack() {
        start(new Rig(1, 1, 1, LISTED));
        rig.cutOff.add("re0");
        rig.card().send(50);
        rig.run(5000);
        assertThat(rig.card().told).last().isEqualTo(10L);
        assertThat(rig.card().state("re0")).isEqualTo(DROPPED);

        rig.cutOff.clear();
        rig.run(1000);
        assertThat(rig.card().told).last().isEqualTo(60L);
        assertThat(rig.card().distributor.epoch()).as("it need not start over").isOne();
    }

    @Test
    void anEngineThatAnswersAndTakesNothingIsDropped() {
        start(new Rig(1, 2, 1, LISTED));
        rig.losing = signal -> signal instanceof Signal.ToProtocol to
                && to.message() instanceof CardMessage.Delivery delivery
                && delivery.lease() != null
                && delivery.lease().epoch() == 1
                && !delivery.inputs().isEmpty();
        rig.card().send(1);
        rig.run(4000);

        assertThat(rig.story).anyMatch(line -> line.contains("re1 is dropped: it has stopped acknowledging"));
    }

    @Test
    void aFlappingEngineGetsTheCardBackOnlyAfterTheHoldDown() {
        start(new Rig(1, 2, 1, LISTED));
        for (int flap = 0; flap < 5; flap++) {
            rig.cutOff.add("re0");
            rig.run(700);
            rig.cutOff.clear();
            rig.run(Rig.HOLD_DOWN_MILLIS - 500);
            assertThat(rig.card().state("re0")).isEqualTo(BACKUP);
        }
        assertThat(rig.card().distributor.epoch()).isEqualTo(2);

        rig.run(1000);
        assertThat(rig.card().state("re0")).isEqualTo(ACTIVE);
        assertThat(rig.engines.get("re1").leases()).isEmpty();
    }

    @Test
    void aCardFollowsBgpByDefault() {
        start(new Rig(1, 3, 1, WITH_BGP));
        rig.bgpEngine = "re2";
        rig.run(100);

        assertThat(rig.card().active()).isEqualTo("re2");
        assertThat(rig.count(EventKind.PROTOCOL_FAILOVER)).isZero();
    }

    @Property(tries = 10, seed = "1", shrinking = ShrinkingMode.OFF)
    void cardsWithNoPreferenceSpreadEvenlyAndStay(@ForAll long seed) {
        rig = new Rig(seed, 3, 6, BY_LOAD);
        rig.run(10_000);
        long grants = rig.count(EventKind.BINDING_ACTIVE);
        rig.run(5000);

        assertThat(rig.engines.values()).allMatch(engine -> engine.leases().size() == 2);
        assertThat(rig.count(EventKind.BINDING_ACTIVE)).isEqualTo(grants);
    }

    @Test
    void anEngineThatIsTakenOffTheListHandsOverAndIsReleased() {
        start(new Rig(1, 3, 1, LISTED, "re0", "re1"));
        rig.preference = new Preference(LISTED, List.of("re2", "re1"));
        rig.run(1000);

        assertThat(rig.card().active()).isEqualTo("re2");
        assertThat(rig.count(EventKind.BINDING_RELEASED)).isOne();
        assertThat(rig.count(EventKind.PROTOCOL_FAILOVER)).isZero();
        assertThat(rig.engines.get("re0").protocolFor("lc0")).isNull();
    }

    @Test
    void aCardWhoseEnginesAreAllDeadLearnsOfANewList() {
        start(new Rig(1, 3, 1, LISTED, "re0"));
        rig.cutOff.add("re0");
        rig.run(2000);
        assertThat(rig.count(EventKind.BINDING_REDIRECTED)).isZero();

        rig.preference = new Preference(LISTED, List.of("re2"));
        rig.card().send(5);
        rig.run(1000);
        assertThat(rig.card().distributor.standings().keySet()).containsExactly("re2");
        assertThat(rig.card().active()).isEqualTo("re2");
        assertThat(rig.card().told).last().isEqualTo(15L);
    }

    @Test
    void aRestartedEngineReplaysItsTrimmedJournalAndGetsTheRestFromTheCard() {
        start(new Rig(1, 2, 1, LISTED));
        rig.checkpointMillis = 1_000_000;
        rig.card().send(5);
        rig.run(100);
        rig.cutOff.add("re1");
        rig.card().send(7);
        rig.restart("re1");
        rig.cutOff.clear();
        rig.run(500);

        assertThat(rig.story)
                .anyMatch(line -> line.contains("re1 has replayed 5 messages from its journal, after checkpoint 10"))
                .anyMatch(line -> line.contains("re1 accepts the card, with 15 of 22 messages"));
        assertAllAgree();
    }

    @Test
    void anEngineWithNoJournalResyncsFromTheCheckpoint() {
        start(new Rig(1, 2, 1, LISTED));
        rig.journals.remove("re1");
        rig.restart("re1");
        rig.card().send(3);
        rig.run(500);

        assertThat(rig.story).anyMatch(line -> line.contains("its rip re-syncs from checkpoint 10"));
        assertAllAgree();
    }

    @Test
    void aBackupWorksBehindAnActiveInstance() {
        start(new Rig(1, 2, 1, LISTED));
        rig.card().send(500);
        rig.run(30);

        assertThat(rig.engines.get("re0").protocolFor("lc0").count).isEqualTo(510);
        assertThat(rig.engines.get("re1").protocolFor("lc0").count).isLessThan(200);
    }

    @Test
    void aCardWithNoEngineSaysItsLogIsFullUntilOneCatchesUp() {
        rig = new Rig(1, 1, 1, LISTED);
        rig.card().send(16_384);
        assertThat(rig.card().distributor.full()).isTrue();

        rig.run(8000);
        assertThat(rig.card().distributor.full()).isFalse();
        assertAllAgree();
    }

    @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
    void everyEngineEndsWithEveryMessageOnceAndInOrder(@ForAll long seed) {
        rig = new Rig(seed, 3, 1, LISTED);
        rig.maxDelayMillis = 40;
        rig.losing = signal -> rig.random.nextInt(10) == 0;
        for (int step = 0; step < 40; step++) {
            String engine = "re" + rig.random.nextInt(3);
            switch (rig.random.nextInt(8)) {
                case 0 -> rig.cutOff.add(engine);
                case 1 -> rig.hung.add(engine);
                case 2 -> rig.restart(engine);
                case 3 -> rig.card().distributor.renew("asked");
                case 4 -> {
                    rig.journals.remove(engine);
                    rig.restart(engine);
                }
                default -> {
                    rig.cutOff.remove(engine);
                    rig.hung.remove(engine);
                }
            }
            rig.card().send(rig.random.nextInt(40));
            rig.run(rig.random.nextInt(500));
        }
        rig.cutOff.clear();
        rig.hung.clear();
        rig.losing = signal -> false;
        rig.run(Rig.HOLD_DOWN_MILLIS + 3000);

        assertThat(rig.card().active()).as(String.join("\n", rig.story)).isEqualTo("re0");
        assertAllAgree();
    }

    /** Runs until ten messages are behind a checkpoint. */
    private void start(Rig started) {
        rig = started;
        rig.card().send(10);
        rig.run(1500);
        assertThat(rig.card().distributor.checkpoint()).isEqualTo(10);
    }

    private void assertAllAgree() {
        assertThat(rig.card().told).last().isEqualTo(rig.card().sent);
        rig.engines.forEach((name, engine) -> {
            assertThat(rig.card().state(name)).as(name).isIn(ACTIVE, BACKUP);
            assertThat(engine.protocolFor("lc0").digest).as(name).isEqualTo(rig.card().digest);
        });
    }
}
