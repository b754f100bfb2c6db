package chassis.cli;

import chassis.api.ApiClient;
import chassis.config.ChassisConfig;
import chassis.config.Text;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.RedundancyStatus;
import chassis.lab.host.FreePorts;
import chassis.lab.host.LabException;
import chassis.lab.host.Pause;
import chassis.lab.host.Polling;
import chassis.lab.host.Workspace;
import chassis.lab.process.NodeProcess;
import chassis.lab.run.Playground;
import chassis.lab.scenario.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * {@code chassis demo --ui}: a scenario's chassis and peers, left running. It takes requests to start a node as
 * {@code up} does, but leaves a killed node dead until then, so that there is time to look at the chassis without it.
 */
final class LiveDemo {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration START_TIMEOUT = Duration.ofMinutes(5);
    private static final long STOP_SECONDS = 15;

    private final Scenario scenario;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Map<String, NodeProcess> nodes = new HashMap<>();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private volatile boolean stopping;

    LiveDemo(Scenario scenario, PrintWriter out, PrintWriter err) {
        this.scenario = scenario;
        this.out = out;
        this.err = err;
    }

    /** Returns the exit status, once this process is told to stop or the chassis has failed to start. */
    int run() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "stop-demo"));
        scenario.warnings().forEach(warning -> say("warning: " + warning));
        try (Workspace workspace = new Workspace()) {
            try {
                play(workspace);
            } catch (LabException e) {
                if (!stopping) {
                    say(e.getMessage() + "; the logs are in " + workspace.keep());
                    return Main.FAILED;
                }
            } finally {
                nodes.values().forEach(NodeProcess::kill);
            }
            return 0;
        } finally {
            closed.complete(true);
        }
    }

    private void play(Workspace workspace) throws IOException {
        Path file = workspace.configuration();
        ChassisConfig chassis = workspace.configure(scenario.chassis().complete(new FreePorts(), workspace.stateDir()));
        RunFiles files = new RunFiles(Files.createDirectories(chassis.stateDir()));
        files.supervisor().claim();
        try (Playground playground = new Playground(scenario, chassis, this::say)) {
            say("start " + String.join(", ", chassis.nodes().keySet()) + ", a JVM each");
            for (String name : chassis.nodes().keySet()) {
                start(name, file);
            }
            ApiClient card = new ApiClient(chassis.node(chassis.cards().firstKey()));
            await(() -> unready(card));
            playground.start();
            await(playground::unloaded);
            announce(chassis, file);
            while (!stopping) {
                for (String name : chassis.nodes().keySet()) {
                    if (files.takeStartRequest(name) && dead(name)) {
                        say("start " + name + " again");
                        start(name, file);
                    }
                }
                Pause.of(POLL);
            }
        }
    }

    private void start(String name, Path file) throws IOException {
        nodes.put(name, NodeProcess.start(name, file, file.resolveSibling(name + ".log")));
    }

    private boolean dead(String name) {
        NodeProcess node = nodes.get(name);
        return node == null || !node.alive();
    }

    private void await(Supplier<Optional<String>> obstacle) {
        Optional<String> left = new Polling(START_TIMEOUT, POLL).outlast(obstacle, () -> {
            checkAlive();
            return stopping;
        });
        if (left.isPresent()) {
            throw new LabException("the chassis did not start: " + left.get());
        }
    }

    private void checkAlive() {
        for (String name : nodes.keySet()) {
            if (dead(name)) {
                throw new LabException(name + " ended while the chassis was starting");
            }
        }
    }

    private void announce(ChassisConfig chassis, Path file) {
        out.println();
        out.println(
                "Dashboard: http://" + chassis.node(chassis.cards().firstKey()).api() + "/");
        out.println("Commands:  ./chassis show redundancy -c " + Text.printable(file.toString()));
        out.println("Ctrl-C stops the chassis and removes its files.");
        out.flush();
    }

    private void say(String line) {
        err.println("  " + Text.printable(line));
    }

    private void stop() {
        stopping = true;
        closed.completeOnTimeout(false, STOP_SECONDS, TimeUnit.SECONDS).join();
    }

    private static Optional<String> unready(ApiClient card) {

        RedundancyStatus status = card.redundancy();
        List<EngineState> ready = List.of(EngineState.ACTIVE, EngineState.STANDBY);
        boolean up = status.active() != null
                && status.engines().values().stream().allMatch(engine -> ready.contains(engine.state()))
                && status.cards().values().stream().allMatch(each -> each.master() != null);
        return up ? Optional.empty() : Optional.of("not every node is ready");
    }
}
