package chassis.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.fabric.status.Binding;
import chassis.fabric.status.Event;
import chassis.lab.model.CardFigures;
import chassis.lab.model.Figures;
import chassis.lab.model.NeighbourFigures;
import chassis.lab.model.PeerFigures;
import chassis.lab.scenario.BindingPattern;
import chassis.lab.scenario.Bound;
import chassis.lab.scenario.EventPattern;
import chassis.lab.scenario.Expectations;
import chassis.lab.scenario.Figure;
import chassis.redundancy.EventKind;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckTest {
    private static final Figures DAMAGED = new Figures(
            Map.of(
                    "a", new PeerFigures(List.of("hold timer expired"), 5, 6, 700, 9, 10, 0, 0),
                    "b", new PeerFigures(List.of(), 1, 0, 20, 9, 10, 0, 0)),
            Map.of("r", new NeighbourFigures(4, 0, 3000, 0)),
            Map.of("lc0", new CardFigures(100, 1, 2, 3, "lost", 0)),
            0);

    @ParameterizedTest
    @CsvSource({
        "SESSION_RESETS, , 1",
        "SESSION_RESETS, b, 0",
        "ROUTES_WITHDRAWN, , 6",
        "ROUTES_SENT_AGAIN, a, 6",
        "LONGEST_STALL, , 700",
        "PROBES_LOST, , 6",
        "PROBES_SENT, , 100"
    })
    void aBoundIsMetByItsFigureAndByNoOther(Figure figure, String peer, long value) {
        List<Bound> bounds = List.of(
                new Bound(figure, peer, value, value),
                new Bound(figure, peer, value + 1, Long.MAX_VALUE),
                new Bound(figure, peer, Long.MIN_VALUE, value - 1));
        Expectations expected = new Expectations(bounds, Map.of(), null, List.of(), List.of(), List.of(), true, true);
        assertThat(Check.all(expected, outcome(null))).map(Check::met).startsWith(true, false, false);
    }

    @Test
    void everyOtherKindOfExpectationCanFail() {
        Expectations expected = new Expectations(
                List.of(),
                Map.of("b", "hold timer"),
                "re0",
                List.of(new BindingPattern("lc0", "rip", "the active engine", "re0", Binding::active)),
                List.of(new EventPattern(EventKind.EPOCH_GRANTED, "lc1", null, null, null)),
                List.of(new EventPattern(EventKind.EPOCH_GRANTED, "lc0", "re1", null, null)),
                true,
                true);
        assertThat(Check.all(expected, outcome("b lacks a route", grant("lc0", 2, "re0"), grant("lc0", 2, "re1"))))
                .hasSize(7)
                .noneMatch(Check::met);
    }

    @Test
    void aCardMustNotGoBackToAnOlderEpochButTwoCardsMayDiffer() {
        assertThat(oneMaster(grant("lc0", 1, "re0"), grant("lc1", 2, "re1"), grant("lc0", 2, "re0")))
                .isTrue();
        assertThat(oneMaster(grant("lc0", 2, "re0"), grant("lc0", 1, "re1"))).isFalse();
    }

    @Test
    void theTimelineLeavesOutRoutineAndCountsBursts() {
        assertThat(Timeline.lines(List.of(
                        new Moment(-5, "re0", EventKind.BECAME_ACTIVE, "re0", "early"),
                        new Moment(1000, "lab", null, null, "kill re0"),
                        new Moment(1400, "re1", EventKind.MEMBERSHIP, "re0", "routine"),
                        new Moment(1500, "re1", EventKind.SESSION_CONTINUED, "a", "continued a"),
                        new Moment(1501, "re1", EventKind.SESSION_CONTINUED, "b", "continued b"))))
                .containsExactly("   1.000  lab  kill re0", "   1.500  re1  continued a (+1 alike)");
    }

    private static boolean oneMaster(Event... events) {
        Expectations expected =
                new Expectations(List.of(), Map.of(), null, List.of(), List.of(), List.of(), true, true);
        return Check.all(expected, outcome(null, events)).stream().allMatch(Check::met);
    }

    private static Event grant(String card, long epoch, String engine) {
        return new Event(0, card, 1, EventKind.EPOCH_GRANTED, engine, "granted epoch " + epoch + " to " + engine);
    }

    private static Outcome outcome(@Nullable String divergence, Event... events) {
        return new Outcome(
                DAMAGED,
                "re1",
                Map.of(),
                divergence,
                List.of(events),
                pattern -> Stream.of(events).filter(pattern::matches).toList());
    }
}
