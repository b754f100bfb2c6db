package chassis.cli;

import chassis.api.ApiException;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.lab.host.LabException;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code chassis} command. */
@Command(
        name = "chassis",
        description = "A redundant router made of actors.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            CompareCommand.class,
            ChaosCommand.class,
            LabCommand.class,
            UpCommand.class,
            NodeCommand.class,
            CheckCommand.class,
            CertificatesCommand.class,
            CompletionCommand.class,
            BenchCommand.class,
            MrtCommand.class,
            ShowCommand.class,
            SwitchoverCommand.class,
            ReloadCommand.class,
            ClearCommand.class,
            InterfaceCommand.class,
            FaultCommand.class
        })
public final class Main {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    private Main() {}

    public static void main(String[] arguments) {
        // Reading every command's annotations would add a quarter of a second to each node's start.
        boolean node = arguments.length > 0 && arguments[0].equals("node");
        System.exit((node ? prepare(new CommandLine(new NodeAlone())) : commandLine()).execute(arguments));
    }

    /** A command reports an {@link InputException}, {@link ApiException} or {@link LabException} by throwing it. */
    static CommandLine commandLine() {
        return prepare(new CommandLine(new Main()));
    }

    private static CommandLine prepare(CommandLine root) {
        return Examples.addTo(root)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Main::misused)
                .setExecutionExceptionHandler(Main::failed);
    }

    private static int misused(ParameterException problem, String[] arguments) {
        CommandLine command = problem.getCommandLine();
        PrintWriter err = command.getErr();
        err.println("error: " + Text.printable(String.valueOf(problem.getMessage())));
        if (!UnmatchedArgumentException.printSuggestions(problem, err)) {
            command.usage(err);
        }
        return BAD_INPUT;
    }

    private static int failed(Exception problem, CommandLine command, ParseResult parsed) throws Exception {
        if (problem instanceof LabException) {
            // It may quote another program's output.
            command.getErr().println("error: " + Text.printable(String.valueOf(problem.getMessage())));
            return FAILED;
        }
        if (!(problem instanceof InputException || problem instanceof ApiException)) {
            throw problem;
        }
        command.getErr().println("error: " + problem.getMessage());
        return problem instanceof InputException ? BAD_INPUT : FAILED;
    }

    /** The command with just its {@code node} subcommand. */
    @Command(
            name = "chassis",
            mixinStandardHelpOptions = true,
            scope = ScopeType.INHERIT,
            versionProvider = Version.class,
            subcommands = NodeCommand.class)
    private static final class NodeAlone {}

    /** The version that the build wrote into the jar. */
    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"chassis " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
