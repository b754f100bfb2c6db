package chassis.cli;

import chassis.api.ApiClient;
import chassis.api.ApiException;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.InputException;
import chassis.fabric.status.RedundancyStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code chassis up}. */
@Command(
        name = "up",
        description = "Run every node, each in a process of its own, and restart those that die. Ctrl-C stops all.")
final class UpCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(250);

    @Spec
    private CommandSpec spec;

    @Mixin
    private ConfigOption config;

    @Override
    public Integer call() throws IOException {
        Configuration configuration = config.read();
        ChassisConfig chassis = configuration.chassis();
        ConfigOption.warningLines(configuration.warnings())
                .forEach(spec.commandLine().getErr()::println);
        Optional<ProcessHandle> other =
                new RunFiles(chassis.stateDir()).supervisor().process();
        if (other.isPresent()) {
            throw new InputException(
                    "a chassis is already up (pid " + other.get().pid() + ") with the state folder "
                            + chassis.stateDir() + "; stop it, or give this one its own state-dir and ports");
        }
        chassis.nodes().keySet().forEach(node -> Ports.check(configuration, node));
        Supervisor supervisor =
                new Supervisor(config.file(), configuration, spec.commandLine().getOut());
        supervisor.say("up", "starting " + String.join(", ", chassis.nodes().keySet()) + "; Ctrl-C stops them");
        Thread announcer = new Thread(() -> supervisor.say("up", awaitReady(chassis)), "announce");
        announcer.setDaemon(true);
        announcer.start();
        supervisor.run();
        return 0;
    }

    private static String awaitReady(ChassisConfig chassis) {
        ApiClient card = new ApiClient(chassis.node(chassis.cards().firstKey()));
        while (true) {
            LockSupport.parkNanos(POLL.toNanos());
            try {
                RedundancyStatus status = card.redundancy();
                if (status.switchoverReady()) {
                    return "the chassis is up: " + status.active() + " is active, and a standby is ready";
                }
                if (status.active() != null
                        && (chassis.engines().size() == 1
                                || !chassis.redundancy().nonStopRouting())) {
                    return "the chassis is up: " + status.active() + " is active";
                }
            } catch (ApiException e) {
                // The card is still starting.
            }
        }
    }
}
