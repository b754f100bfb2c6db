package chassis.cli;

import chassis.config.InputException;
import chassis.lab.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chassis demo}. */
@Command(name = "demo", description = "Kill the active engine under load, bring it back and switch back.")
final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    @Option(
            names = "--ui",
            arity = "0..1",
            fallbackValue = "",
            paramLabel = "SCENARIO",
            description = "Leave a chassis running with peers and traffic, and print the address of its dashboard."
                    + " With a scenario it has that one's chassis and peers, and takes no steps.")
    private @Nullable String ui;

    @Override
    public Integer call() throws IOException {
        Path home = Path.of(System.getProperty("chassis.home", "."));
        CommandLine command = spec.commandLine();
        if (ui == null) {
            return RunCommand.run(List.of(home.resolve("scenarios/kill-active.conf")), json, command);
        }
        if (json) {
            throw new InputException("--ui runs until it is stopped and has no result to print; leave out --json");
        }
        Scenario scenario =
                Scenario.read(ui.isEmpty() ? home.resolve("conf/playground.conf") : ScenarioFiles.file(Path.of(ui)));
        return new LiveDemo(scenario, command.getOut(), command.getErr()).run();
    }
}
