package chassis.cli;

import chassis.api.ApiException;
import chassis.config.ChassisConfig;
import chassis.config.Fault;
import chassis.config.FaultReader;
import chassis.config.Section;
import chassis.config.Text;
import chassis.lab.host.Polling;
import chassis.lab.process.Signals;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chassis fault}. */
@Command(
        name = "fault",
        description = "Break a node of a running chassis, or mend it.",
        sortOptions = false,
        footer = {
            "",
            "Faults:",
            "  kill NODE                         SIGKILL",
            "  freeze NODE [--for 3s]            SIGSTOP",
            "  thaw NODE                         SIGCONT",
            "  restart NODE                      stop it if it runs, and start it",
            "  crash CARD/transport, CARD/np     end one process, which then restarts",
            "  crash ENGINE/bgp|rip|rtm|tcp      the same on an engine",
            "  hang ENGINE/rip, ENGINE/rtm       leave it alive and deaf, until clear",
            "  partition NODE [--from A,B]       cut its fabric, by default from all",
            "  heal NODE                         end the partitions made on it",
            "  slow ENGINE --bytes-per-second N  drain its socket buffers slowly",
            "  drop ENGINE --share 0.2           lose a share of its sync log",
            "  delay ENGINE --duration 200ms     delay its sync log",
            "  clear NODE                        end slow, drop, delay, hang and freeze"
        })
final class FaultCommand implements Callable<Integer> {
    private static final Duration START_TIMEOUT = Duration.ofSeconds(30);
    private static final Duration POLL = Duration.ofMillis(100);

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "FAULT", description = "One of those below.")
    private String keyword;

    @Parameters(
            index = "1",
            paramLabel = "NODE",
            description = "An engine or a line card; for crash and hang, NODE/PROCESS.")
    private String written;

    @Option(names = "--for", paramLabel = "TIME", description = "How long a freeze lasts.")
    private @Nullable String freezeTime;

    @Option(names = "--from", paramLabel = "NODE", split = ",", description = "The other side of a partition.")
    private @Nullable List<String> from;

    @Option(names = "--bytes-per-second", paramLabel = "SIZE", description = "The rate of slow; 0 stops the buffers.")
    private @Nullable String bytesPerSecond;

    @Option(names = "--share", paramLabel = "SHARE", description = "What drop loses, from 0 to 1.")
    private @Nullable String share;

    @Option(names = "--duration", paramLabel = "TIME", description = "What delay adds.")
    private @Nullable String duration;

    @Mixin
    private ConfigOption config;

    @Override
    public Integer call() throws IOException {
        ChassisConfig chassis = config.read().chassis();
        Fault fault = FaultReader.read(Section.of(settings()), chassis);
        String target = fault.target();
        RunFiles files = new RunFiles(chassis.stateDir());
        // Another node's record of a kill outlives the target.
        Remote remote = new Remote(chassis).last(target);
        if (fault.endsFreeze() && !(fault instanceof Fault.Kill)) {
            files.pid(target).process().ifPresent(Signals::thaw);
        }
        if (fault instanceof Fault.Restart && files.pid(target).process().isEmpty() && !remote.answers(target)) {
            startDeadNode(target, files, remote);
        } else {
            remote.any().fault(fault);
            spec.commandLine().getOut().println("injected: " + fault.describe());
        }
        return 0;
    }

    private Map<String, @Nullable Object> settings() {
        Map<String, @Nullable Object> settings = new HashMap<>(Map.of("fault", keyword, "target", written));
        settings.put("for", freezeTime);
        settings.put("from", from);
        settings.put("bytes-per-second", bytesPerSecond);
        settings.put("share", share);
        settings.put("duration", duration);
        return settings;
    }

    private void startDeadNode(String target, RunFiles files, Remote remote) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        if (files.requestStart(target)) {
            out.println(target + " was not running; up starts it now");
            return;
        }
        Ports.check(config.read(), target);
        Path console = files.console(target);
        try {
            Files.createDirectories(files.stateDir());
        } catch (IOException e) {
            throw files.unusable(e);
        }
        Process node = new ProcessBuilder(detached(target, config.file().toAbsolutePath()))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.to(console.toFile()))
                .start();
        if (!new Polling(START_TIMEOUT, POLL).reaches(() -> remote.answers(target), () -> !node.isAlive())) {
            node.destroyForcibly();
            throw new ApiException(ApiException.UNREACHABLE, target + " did not start; see " + console);
        }
        out.println(Text.printable(target + " was not running; it now runs in the background with pid " + node.pid()
                + ", and logs to " + files.log(target)));
    }

    /** It goes through the launcher, which keeps a later build from removing the node's jars. */
    private static List<String> detached(String target, Path file) {
        String launcher = System.getProperty("chassis.launcher", "./chassis");
        return List.of("setsid", launcher, "node", target, "-c", file.toString());
    }
}
