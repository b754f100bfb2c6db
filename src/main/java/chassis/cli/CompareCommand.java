package chassis.cli;

import chassis.api.Json;
import chassis.lab.report.RunReport;
import chassis.lab.report.TextReport;
import chassis.lab.scenario.Scenario;
import chassis.lab.scenario.Variant;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis compare}. */
@Command(
        name = "compare",
        description = "Run a scenario's fault on each rung of the recovery ladder, and with purge and reload.")
final class CompareCommand implements Callable<Integer> {
    /** What {@code --json} prints. */
    record Results(String scenario, boolean passed, List<Row> rows) {}

    record Row(String recovery, RunReport run) {}

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "SCENARIO", description = "A scenario's file, or a shipped scenario's name.")
    private Path argument;

    @Option(names = "--json", description = "Print the results as JSON.")
    private boolean json;

    @Mixin
    private ResultFiles results;

    @Override
    public Integer call() {
        try (ResultFiles files = results) {
            return compare(ScenarioFiles.file(argument), files);
        }
    }

    private int compare(Path file, ResultFiles files) {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Scenario scenario = Scenario.read(file);
        scenario.warnings().forEach(warning -> err.println("warning: " + warning));
        Map<Variant, Scenario> variants = new EnumMap<>(Variant.class);
        for (Variant variant : Variant.values()) {
            variants.put(variant, variant.of(scenario));
        }
        files.open();
        List<Row> rows = new ArrayList<>();
        for (Map.Entry<Variant, Scenario> variant : variants.entrySet()) {
            Optional<RunReport> report = files.run(variant.getKey().title(), variant.getValue(), file, err);
            if (report.isEmpty()) {
                return Main.FAILED;
            }
            rows.add(new Row(variant.getKey().title(), report.get()));
        }
        boolean passed = rows.stream().allMatch(row -> row.run.passed());
        if (json) {
            out.println(Json.pretty(new Results(scenario.name(), passed, rows)));
        } else {
            out.println();
            out.print(table(rows));
            rows.stream()
                    .map(Row::run)
                    .filter(run -> !run.passed())
                    .flatMap(run -> TextReport.ending(run).stream())
                    .map(RunCommand::coloured)
                    .forEach(out::println);
            out.flush();
        }
        files.write(
                scenario.name() + " on each rung",
                "The scenario's chassis, peers and traffic with just its earliest fault, once for each way to recover."
                        + " A run passes if its tables converge.",
                err);
        return passed ? 0 : Main.FAILED;
    }

    private static Table table(List<Row> rows) {
        Table table = new Table(
                "RECOVERY",
                "RESETS",
                "WITHDRAWN",
                "SENT AGAIN",
                "RELEARNED",
                "BYTES AGAIN",
                "PROBES LOST",
                "OF",
                "CONVERGE MS",
                "STALL MS");
        for (Row row : rows) {
            RunReport.Totals totals = row.run.totals();
            table.row(
                    row.recovery,
                    totals.sessionResets(),
                    totals.routesWithdrawn(),
                    totals.routesSentAgain(),
                    totals.routesRelearned(),
                    totals.bytesSentAgain(),
                    totals.probesLost(),
                    totals.probesSent(),
                    row.run.converged() ? totals.convergenceMillis() : null,
                    totals.longestStallMillis());
        }
        return table;
    }
}
