package chassis.lab.report;

import chassis.config.Text;
import chassis.lab.model.CardFigures;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A run's report for a terminal. */
public final class TextReport {
    private TextReport() {}

    public static List<String> lines(RunReport report) {
        List<String> lines = new ArrayList<>();
        List<String> timeline = Timeline.lines(report.timeline());
        if (!timeline.isEmpty()) {
            lines.addAll(List.of("", "Timeline of " + report.scenario() + " (seconds)"));
            lines.addAll(timeline);
        }
        lines.addAll(verdict(report));
        return lines.stream().map(Text::printable).toList();
    }

    /** All but the timeline. */
    public static List<String> verdict(RunReport report) {
        List<String> lines = new ArrayList<>(List.of("", "Verdict"));
        lines.addAll(figures(report));
        if (report.trial() != null) {
            lines.addAll(TrialText.lines(report.trial()));
        }
        lines.add("");
        lines.addAll(ending(report));
        return lines.stream().map(Text::printable).toList();
    }

    /** What was not met, where the logs are, and the conclusion. */
    public static List<String> ending(RunReport report) {
        List<String> lines = new ArrayList<>();
        for (Check check : report.checks()) {
            if (!check.met()) {
                lines.add("  NOT MET: " + check.expected() + "; found: " + check.found());
            }
        }
        if (report.logs() != null) {
            lines.add("  The nodes' logs are in " + report.logs());
        }
        lines.add(conclusion(report));
        return lines.stream().map(Text::printable).toList();
    }

    /** One line that says how the run went. */
    public static String conclusion(RunReport report) {
        long met = report.checks().stream().filter(Check::met).count();
        String detail = Objects.requireNonNullElse(
                report.failure(), met + " of " + report.checks().size() + " expectations met");
        return Text.printable(String.format(
                Locale.ROOT,
                "%s %s (%.1f s): %s",
                report.passed() ? "PASS" : "FAIL",
                report.scenario(),
                report.durationMillis() / 1000.0,
                detail));
    }

    private static List<String> figures(RunReport report) {
        RunReport.Totals totals = report.totals();
        List<String> lines = new ArrayList<>();
        lines.add(row("session resets", totals.sessionResets(), ""));
        report.peers()
                .forEach((name, peer) -> new LinkedHashSet<>(peer.resets())
                        .forEach(reason -> lines.add("      " + name + ": " + reason)));
        lines.add(row("routes withdrawn", totals.routesWithdrawn(), ""));
        lines.add(row("routes sent again", totals.routesSentAgain(), ""));
        if (totals.sessionResets() > 0) {
            lines.add(row("routes relearned", totals.routesRelearned(), ""));
            lines.add(row("bytes sent again", totals.bytesSentAgain(), ""));
            lines.add(row("time to converge", totals.convergenceMillis(), " ms"));
        }
        if (!report.neighbours().isEmpty()) {
            lines.add(row("routes expired", totals.routesExpired(), " at RIP neighbours"));
            lines.add(row("routes poisoned", totals.routesPoisoned(), ""));
            lines.add(row("longest silence", totals.longestSilenceMillis(), " ms"));
        }
        lines.add(row("probes lost", totals.probesLost(), String.format(Locale.ROOT, " of %,d", totals.probesSent())));
        report.cards().values().stream()
                .map(CardFigures::earliestLoss)
                .filter(Objects::nonNull)
                .forEach(loss -> lines.add("      for example, " + loss));
        lines.add(row(
                "longest stall",
                totals.longestStallMillis(),
                String.format(Locale.ROOT, " ms, of %,d changes received", totals.changesReceived())));
        report.cards()
                .forEach((name, card) ->
                        lines.add(row("table memory", card.peakTableBytes(), " bytes at most, on " + name)));
        return lines;
    }

    private static String row(String label, long value, String suffix) {
        return String.format(Locale.ROOT, "  %-18s%,9d%s", label, value, suffix);
    }
}
