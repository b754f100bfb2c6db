package chassis.cli;

import chassis.card.CardNode;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.InputException;
import chassis.config.Revision;
import chassis.engine.EngineNode;
import chassis.fabric.RunningNode;
import chassis.fabric.StartException;
import chassis.redundancy.EventKind;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis node}. */
@Command(name = "node", description = "Run one engine or line card in the foreground.")
final class NodeCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "NAME", description = "The node's name in the configuration.")
    private String name;

    @Mixin
    private ConfigOption config;

    @ArgGroup(exclusive = false, heading = "%nWith no file, the node gets its configuration from an engine:%n")
    private @Nullable BootOptions boot;

    private boolean logging;

    @Override
    public Integer call() {
        if (boot != null && spec.commandLine().getParseResult().hasMatchedOption("--config")) {
            throw new InputException("a node reads a file or asks its neighbours; give -c or --fabric, not both");
        }
        Revision last = null;
        NodeRunner.Outcome outcome;
        do {
            RunningNode node;
            if (boot == null) {
                last = read(last);
                node = start(last.configuration());
                node.view().configuration().startedFrom(last, config.file());
            } else {
                BootOptions.Booted booted = boot.fetch(name, spec.commandLine().getOut());
                last = booted.revision();
                node = start(last.configuration());
                node.events().record(EventKind.CONFIGURATION_CHANGED, name, booted.story());
                node.view().configuration().startedFrom(last, null);
            }
            outcome = new NodeRunner(last.configuration(), name, node).run();
        } while (outcome == NodeRunner.Outcome.RESTART);
        return outcome == NodeRunner.Outcome.FAILED ? Main.FAILED : 0;
    }

    /** A restart takes up what has changed in the file, and is not stopped by a mistake that was made there since. */
    private Revision read(@Nullable Revision last) {
        PrintWriter err = spec.commandLine().getErr();
        try {
            Revision revision = Revision.read(config.file());
            ConfigOption.reference("node", name, revision.chassis().nodes().keySet());
            ConfigOption.warningLines(revision.configuration().warnings()).forEach(err::println);
            return revision;
        } catch (InputException e) {
            if (last == null) {
                throw e;
            }
            err.println("warning: " + name + " restarts with the configuration that it had: " + e.getMessage());
            return last;
        }
    }

    private RunningNode start(Configuration configuration) {
        ChassisConfig chassis = configuration.chassis();
        if (!logging) {
            logging = true;
            NodeLog.open(new RunFiles(chassis.stateDir()), name);
        }
        Ports.check(configuration, name);
        try {
            return chassis.engines().containsKey(name)
                    ? EngineNode.start(chassis, name)
                    : CardNode.start(chassis, name);
        } catch (StartException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }
}
