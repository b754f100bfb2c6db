package chassis.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.fabric.status.Event;
import chassis.lab.host.Footprint;
import chassis.lab.model.CardFigures;
import chassis.lab.model.Figures;
import chassis.lab.model.NeighbourFigures;
import chassis.lab.model.PeerFigures;
import chassis.lab.scenario.Promise;
import chassis.lab.scenario.Step.Stretch;
import chassis.redundancy.EventKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LedgerTest {
    private final Ledger ledger = new Ledger(alarm -> {});
    private final Footprints footprints = new Footprints();
    private final List<Event> events = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({
        "MIRROR_FIRST, 1, 9, 9, 0, 0, 1",
        "SESSION_OUTRANKS_MIRROR, 1, 0, 0, 0, 0, 3",
        "FORWARDING_OUTLIVES_CONTROL, 1, 0, 0, 0, 0, 2",
        "MIRROR_FIRST, 0, 1, 0, 0, 0, 2",
        "MIRROR_FIRST, 0, 0, 1, 0, 0, 2",
        "ONE_MASTER, 0, 0, 1, 0, 0, 4",
        "MIRROR_FIRST, 0, 0, 0, 1, 0, 5",
        "MIRROR_FIRST, 0, 0, 0, 0, 1, 5"
    })
    void eachKindOfDamageBreaksOnePromise(
            Promise tests, int resets, int withdrawn, int again, int expired, int lost, int broken) {
        begin(tests);
        read(resets, withdrawn, again, expired, lost);
        ledger.conclude(true);

        assertThat(broken()).containsExactly(broken);
    }

    @Test
    void anAllowanceEndsWithItsStretch() {
        read(0, 0, 0, 0, 0);
        ledger.begin(new Stretch(Promise.CONVERGENCE, Set.of("a"), Set.of("a", "r"), Set.of("lc0")));
        read(1, 5, 5, 5, 5);
        ledger.conclude(true);
        assertThat(broken()).isEmpty();

        ledger.begin(new Stretch(Promise.BOUNDED, Set.of("b"), Set.of("b"), Set.of("lc1")));
        read(2, 5, 5, 5, 6);
        ledger.conclude(true);
        assertThat(broken()).containsExactly(5, 7);
    }

    @Test
    void aSuspendedStandbyExcusesResetsButNoProbe() {
        begin(Promise.MIRROR_FIRST);
        read(1, 5, 5, 0, 1);
        ledger.conclude(false);

        assertThat(broken()).containsExactly(5);
        assertThat(close().excused()).isOne();
    }

    @Test
    void tooManyExcusesFailTheRun() {
        begin(Promise.MIRROR_FIRST);
        for (int round = 1; round <= 2; round++) {
            read(round, 0, 0, 0, 0);
            ledger.conclude(false);
        }

        assertThat(broken()).containsExactly(1);
    }

    @Test
    void aPromiseThatNoStretchWasAimedAtIsUntested() {
        begin(Promise.MIRROR_FIRST);

        assertThat(close().untested()).hasSize(6).doesNotContain(Promise.MIRROR_FIRST.title());
    }

    @Test
    void aPremiseFailsJustForASuspensionThatWasInForceAtTheFault() {
        Premise premise = new Premise("re1", 100, 200);
        Event suspended = event(150, EventKind.STANDBY_SUSPENDED, "re1", "");

        assertThat(premise.held(List.of(suspended))).isFalse();
        assertThat(premise.held(List.of(suspended, event(160, EventKind.STANDBY_READY, "re1", ""))))
                .isTrue();
        assertThat(premise.held(List.of(
                        event(99, EventKind.STANDBY_SUSPENDED, "re1", ""),
                        event(150, EventKind.STANDBY_SUSPENDED, "re2", ""),
                        event(201, EventKind.STANDBY_SUSPENDED, "re1", ""))))
                .isTrue();
    }

    @Test
    void aCardThatGoesBackAnEpochBreaksOneMaster() {
        begin(Promise.EXACTLY_ONCE);
        events.add(event(1, EventKind.EPOCH_GRANTED, "re0", "granted epoch 2"));
        events.add(event(2, EventKind.EPOCH_GRANTED, "re1", "granted epoch 1"));

        assertThat(broken()).containsExactly(4);
    }

    @ParameterizedTest
    @CsvSource({"40 44 48 52 56 60, true", "20 40 41 90 41 70, false", "40 60 80 100 120, false"})
    void aFloorThatRisesThroughEnoughSamplesBreaksBounded(String descriptors, boolean grows) {
        begin(Promise.EXACTLY_ONCE);
        footprints.add(new Footprint("re0", 1, 0, 0, 500, 0));
        for (String count : descriptors.split(" ")) {
            footprints.add(new Footprint("re0", 2, 0, 0, Long.parseLong(count), 0));
        }

        assertThat(broken()).isEqualTo(grows ? List.of(7) : List.of());
    }

    private void begin(Promise tests) {
        read(0, 0, 0, 0, 0);
        ledger.begin(new Stretch(tests, Set.of(), Set.of(), Set.of()));
    }

    private void read(int resets, int withdrawn, int again, int expired, int lost) {
        ledger.read(
                new Figures(
                        Map.of(
                                "a",
                                new PeerFigures(
                                        Collections.nCopies(resets, "closed"), withdrawn, again, 0, 0, 0, 0, 0)),
                        Map.of("r", new NeighbourFigures(expired, 0, 0, 0)),
                        Map.of("lc0", new CardFigures(100, lost, 0, 0, null, 0)),
                        0),
                Map.of());
    }

    private Trial close() {
        return ledger.close(Map.of(), 0, footprints.trends(), events);
    }

    /** The numbers of the promises. */
    private List<Integer> broken() {
        List<Check> verdicts = close().promises();
        return verdicts.stream()
                .filter(verdict -> !verdict.met())
                .map(verdict -> verdicts.indexOf(verdict) + 1)
                .toList();
    }

    private static Event event(long millis, EventKind kind, String subject, String text) {
        return new Event(millis, "lc0", millis, kind, subject, text);
    }
}
