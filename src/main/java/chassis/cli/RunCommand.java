package chassis.cli;

import chassis.api.Json;
import chassis.config.InputException;
import chassis.lab.report.RunReport;
import chassis.lab.report.ScenarioText;
import chassis.lab.report.TextReport;
import chassis.lab.scenario.Scenario;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis run}. */
@Command(name = "run", description = "Run scenarios. Exit 0 if their expectations are met, 1 if not, 2 for bad input.")
final class RunCommand implements Callable<Integer> {
    /** What {@code --json} prints. */
    record Results(boolean passed, List<RunReport> runs) {}

    /** What {@code --list --json} prints for each. */
    record Listed(String name, String file, String summary) {}

    private static final Pattern VERDICT = Pattern.compile("^ *(PASS|FAIL|NOT MET)\\b");

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "SCENARIO",
            description =
                    "A file, a folder of them, or a shipped scenario's name. With none, the shipped ones are listed.")
    private List<Path> arguments = List.of();

    @Option(names = "--list", description = "List the scenarios with a line each, and run none.")
    private boolean list;

    @Option(names = "--json", description = "Print the results as JSON.")
    private boolean json;

    @Mixin
    private ResultFiles results;

    @Override
    public Integer call() {
        if (arguments.isEmpty() && results.wanted()) {
            throw new InputException("name the scenarios to run; chassis run --list shows the shipped ones");
        }
        List<Path> files = ScenarioFiles.find(arguments.isEmpty() ? List.of(ScenarioFiles.shipped()) : arguments);
        if (list || arguments.isEmpty()) {
            list(files);
            return 0;
        }
        return run(files, json, results, spec.commandLine());
    }

    static int run(List<Path> files, boolean json, CommandLine command) {
        return run(files, json, new ResultFiles(), command);
    }

    /** Every file is checked before any runs. Progress goes to standard error. */
    static int run(List<Path> files, boolean json, ResultFiles results, CommandLine command) {
        PrintWriter out = command.getOut();
        List<Scenario> scenarios = files.stream().map(Scenario::read).toList();
        try (results) {
            results.open();
            for (int i = 0; i < files.size(); i++) {
                Scenario scenario = scenarios.get(i);
                Optional<RunReport> report = results.run(scenario.name(), scenario, files.get(i), command.getErr());
                if (report.isEmpty()) {
                    return Main.FAILED;
                }
                if (json) {
                    command.getErr().println(TextReport.conclusion(report.get()));
                } else {
                    TextReport.lines(report.get()).forEach(line -> out.println(coloured(line)));
                }
            }
            List<RunReport> reports = results.reports();
            boolean passed = reports.stream().allMatch(RunReport::passed);
            if (json) {
                out.println(Json.pretty(new Results(passed, reports)));
            } else if (reports.size() > 1) {
                out.println();
                out.println("Summary");
                reports.forEach(report -> out.println(coloured("  " + TextReport.conclusion(report))));
            }
            results.write(reports.size() + " scenarios", "", command.getErr());
            return passed ? 0 : Main.FAILED;
        }
    }

    /** Picocli allows colour on a terminal, unless NO_COLOR is set. */
    static String coloured(String line) {
        return VERDICT.matcher(line)
                .replaceFirst(verdict -> Ansi.AUTO.string(
                        (verdict.group(1).equals("PASS") ? "@|bold,green " : "@|bold,red ") + verdict.group() + "|@"));
    }

    private void list(List<Path> files) {
        List<Listed> all = files.stream()
                .map(file -> new Listed(
                        ScenarioFiles.name(file),
                        file.toString(),
                        ScenarioText.read(file).summary()))
                .toList();
        Table table = new Table("SCENARIO", "SHOWS");
        all.forEach(listed -> table.row(listed.name, listed.summary));
        spec.commandLine()
                .getOut()
                .println(json ? Json.pretty(all) : table.toString().stripTrailing());
    }
}
