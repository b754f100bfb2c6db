package chassis.lab.report;

import chassis.config.Text;
import chassis.lab.report.Footprints.Trend;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A trial for a terminal: the faults, the nodes' resources and the promises. */
final class TrialText {
    private TrialText() {}

    static List<String> lines(Trial trial) {
        List<String> lines = new ArrayList<>();
        lines.add("");
        lines.add("Faults: " + trial.faultCount()
                + trial.faults().entrySet().stream()
                        .map(kind -> kind.getKey() + " " + kind.getValue())
                        .collect(Collectors.joining(", ", " (", ")")));
        lines.add("Stretches: " + trial.stretches() + ", of which " + trial.strictStretches()
                + " allowed no damage. Audits passed: " + trial.audits() + ". Rounds excused: " + trial.excused());
        if (!trial.resources().isEmpty()) {
            lines.addAll(List.of("", "Resources, from early to late in each node's longest life"));
            trial.resources().stream()
                    .collect(Collectors.groupingBy(Trend::node, TreeMap::new, Collectors.toList()))
                    .forEach((node, trends) -> lines.add(resources(node, trends)));
        }
        lines.addAll(List.of("", "Promises"));
        for (Check promise : trial.promises()) {
            if (trial.untested().contains(promise.expected())) {
                lines.add("  untried " + promise.expected());
            } else if (promise.met()) {
                lines.add(String.format(Locale.ROOT, "  kept    %-40s%s", promise.expected(), promise.found()));
            } else {
                lines.add("  BROKEN  " + promise.expected());
            }
        }
        return lines;
    }

    private static String resources(String node, List<Trend> trends) {
        String verdict = trends.stream().anyMatch(Trend::grows)
                ? "GROWS"
                : trends.stream().allMatch(Trend::judged) ? "flat" : "too short a life to judge";
        return trends.stream()
                .map(trend -> Text.keyword(trend.resource()) + " " + trend.span())
                .collect(Collectors.joining(", ", "  " + node + "  ", ": " + verdict));
    }
}
