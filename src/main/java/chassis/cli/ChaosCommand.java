package chassis.cli;

import chassis.api.Json;
import chassis.config.InputException;
import chassis.config.RedundancyConfig.Topology;
import chassis.config.Text;
import chassis.config.Units;
import chassis.fabric.StateFolder;
import chassis.lab.chaos.Schedule;
import chassis.lab.chaos.Stage;
import chassis.lab.host.Scales;
import chassis.lab.report.RunReport;
import chassis.lab.report.TextReport;
import chassis.lab.report.Trial;
import chassis.lab.scenario.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chassis chaos}. */
@Command(
        name = "chaos",
        description =
                "Draw overlapping faults from a seed, and check the seven promises. Exit 0 if all are kept, 1 if not.")
final class ChaosCommand implements Callable<Integer> {
    /** What {@code --json} prints. The schedule is the file of a run that failed. */
    record Results(boolean passed, @Nullable String schedule, RunReport run) {}

    private static final Duration LONGEST = Duration.ofHours(1);

    @Spec
    private CommandSpec spec;

    @Option(names = "--seed", paramLabel = "N", description = "Decides the faults and the routes. The default is 1.")
    private long seed = 1;

    @Option(
            names = "--for",
            paramLabel = "DURATION",
            description = "No round begins after this long. From 1s to 1h; the default is 2m.")
    private String duration = "2m";

    @Option(
            names = "--transport",
            paramLabel = "socket|packet",
            description = "How the peers connect. The default is socket.")
    private String transport = "socket";

    @Option(
            names = "--topology",
            paramLabel = "star|ring",
            description = "The way of the sync log. The default is star.")
    private String topology = "star";

    @Option(names = "--print", description = "Print the schedule as a scenario, and run nothing.")
    private boolean print;

    @Option(names = "--json", description = "Print the results as JSON.")
    private boolean json;

    @Mixin
    private ResultFiles results;

    @Override
    public Integer call() {
        if (seed < 0 || seed > Scenario.MAX_SEED) {
            throw new InputException("--seed must be from 0 to " + Scenario.MAX_SEED);
        }
        Stage stage = new Stage(
                choice("--transport", transport, Stage.Transport.values()),
                choice("--topology", topology, Topology.values()));
        Schedule schedule = new Schedule(seed, stage);
        String text = schedule.lasting(duration());
        if (print) {
            spec.commandLine().getOut().println(text.stripTrailing());
            return 0;
        }
        Scales.requireTool();
        try (ResultFiles files = results) {
            files.open();
            Path file = Files.createTempDirectory("chassis-chaos-").resolve("chaos-" + seed + ".conf");
            return run(schedule, Files.writeString(file, text), files);
        } catch (IOException e) {
            throw new InputException("cannot write the schedule: " + StateFolder.describe(e)
                    + "; name another temporary folder with CHASSIS_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
        }
    }

    private int run(Schedule schedule, Path file, ResultFiles files) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Scenario scenario = Scenario.read(file);
        Optional<RunReport> ended = files.run(scenario.name(), scenario, file, err);
        if (ended.isEmpty()) {
            return Main.FAILED;
        }
        RunReport report = ended.get();
        if (report.passed()) {
            Files.delete(file);
            Files.delete(file.resolveSibling(""));
        } else {
            Trial trial = report.trial();
            int rounds = trial == null ? 1 : trial.audits() + (report.failure() == null ? 0 : 1);
            Files.writeString(file, schedule.rounds(rounds));
        }
        if (json) {
            err.println(TextReport.conclusion(report));
            out.println(Json.pretty(new Results(report.passed(), report.passed() ? null : file.toString(), report)));
        } else {
            TextReport.verdict(report).forEach(line -> out.println(RunCommand.coloured(line)));
        }
        if (!report.passed()) {
            (json ? err : out).println("To run these rounds again: ./chassis run " + file);
        }
        files.write(scenario.name(), "", err);
        return report.passed() ? 0 : Main.FAILED;
    }

    private Duration duration() {
        Duration parsed;
        try {
            parsed = Units.parseDuration(duration);
        } catch (IllegalArgumentException e) {
            throw new InputException("--for: " + e.getMessage());
        }
        if (parsed.toSeconds() < 1 || parsed.compareTo(LONGEST) > 0) {
            throw new InputException("--for must be from 1s to 1h; for more, run several seeds");
        }
        return parsed;
    }

    private static <E extends Enum<E>> E choice(String option, String word, E[] choices) {
        List<String> words = Arrays.stream(choices).map(Text::keyword).toList();
        if (!words.contains(word)) {
            throw new InputException(option + " must be " + String.join(" or ", words) + ", not " + Text.quoted(word));
        }
        return choices[words.indexOf(word)];
    }
}
