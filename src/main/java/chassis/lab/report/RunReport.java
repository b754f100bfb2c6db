package chassis.lab.report;

import chassis.lab.model.CardFigures;
import chassis.lab.model.Figures;
import chassis.lab.model.NeighbourFigures;
import chassis.lab.model.PeerFigures;
import chassis.lab.scenario.Figure;
import chassis.lab.scenario.Scenario;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The result of one run, which is also its JSON.
 *
 * @param failure why the run could not go on; the expectations are then not checked
 * @param trial null unless the scenario has stretches; its verdicts are among the checks too
 * @param logs the folder with the logs of a run that did not pass
 */
public record RunReport(
        String scenario,
        long seed,
        boolean passed,
        @Nullable String failure,
        long durationMillis,
        Totals totals,
        Map<String, PeerFigures> peers,
        Map<String, NeighbourFigures> neighbours,
        Map<String, CardFigures> cards,
        @Nullable String active,
        boolean converged,
        List<Check> checks,
        @Nullable Trial trial,
        List<Moment> timeline,
        @Nullable String logs) {
    /** The figures over all peers and cards. */
    public record Totals(
            long sessionResets,
            long routesWithdrawn,
            long routesSentAgain,
            long probesSent,
            long probesLost,
            long changesReceived,
            long longestStallMillis,
            long routesRelearned,
            long bytesSentAgain,
            long convergenceMillis,
            long peakTableBytes,
            long routesExpired,
            long routesPoisoned,
            long longestSilenceMillis) {
        static Totals of(Figures figures) {
            ToLongFunction<Figure> total = figure -> figure.measure(figures);
            return new Totals(
                    total.applyAsLong(Figure.SESSION_RESETS),
                    total.applyAsLong(Figure.ROUTES_WITHDRAWN),
                    total.applyAsLong(Figure.ROUTES_SENT_AGAIN),
                    total.applyAsLong(Figure.PROBES_SENT),
                    total.applyAsLong(Figure.PROBES_LOST),
                    total.applyAsLong(Figure.CHANGES_RECEIVED),
                    total.applyAsLong(Figure.LONGEST_STALL),
                    total.applyAsLong(Figure.ROUTES_RELEARNED),
                    total.applyAsLong(Figure.BYTES_SENT_AGAIN),
                    total.applyAsLong(Figure.TIME_TO_CONVERGE),
                    total.applyAsLong(Figure.TABLE_MEMORY),
                    total.applyAsLong(Figure.ROUTES_EXPIRED),
                    total.applyAsLong(Figure.ROUTES_POISONED),
                    total.applyAsLong(Figure.LONGEST_SILENCE));
        }
    }

    public static RunReport of(
            Scenario scenario,
            Outcome outcome,
            @Nullable String failure,
            @Nullable Trial trial,
            List<Moment> timeline,
            Duration duration) {
        List<Check> checks = new ArrayList<>(trial == null ? List.of() : trial.promises());
        if (failure == null) {
            checks.addAll(Check.all(scenario.expectations(), outcome));
        }
        return new RunReport(
                scenario.name(),
                scenario.seed(),
                failure == null && checks.stream().allMatch(Check::met),
                failure,
                duration.toMillis(),
                Totals.of(outcome.figures()),
                outcome.figures().peers(),
                outcome.figures().neighbours(),
                outcome.figures().cards(),
                outcome.active(),
                outcome.divergence() == null,
                checks,
                trial,
                timeline,
                null);
    }

    public RunReport withLogs(Path folder) {
        return new RunReport(
                scenario,
                seed,
                passed,
                failure,
                durationMillis,
                totals,
                peers,
                neighbours,
                cards,
                active,
                converged,
                checks,
                trial,
                timeline,
                folder.toString());
    }
}
