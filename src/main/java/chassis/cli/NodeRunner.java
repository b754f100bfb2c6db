package chassis.cli;

import chassis.api.ApiServer;
import chassis.api.FaultInjector;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.Fault;
import chassis.config.InputException;
import chassis.config.ScheduledFault;
import chassis.fabric.RunningNode;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of a node in this process, with its API and its listed faults. */
final class NodeRunner {
    private static final Logger LOG = LoggerFactory.getLogger(NodeRunner.class);

    private final Configuration configuration;
    private final String name;
    private final RunningNode node;
    private final RunFiles files;
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

    /** Why a run ended. */
    enum Outcome {
        STOPPED,
        RESTART,
        FAILED
    }

    NodeRunner(Configuration configuration, String name, RunningNode node) {
        this.configuration = configuration;
        this.name = name;
        this.node = node;
        this.files = new RunFiles(configuration.chassis().stateDir());
    }

    /** Serves until the run ends, and closes the node. */
    Outcome run() {
        Thread hook = new Thread(this::stop, "stop-node");
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            Outcome result = serve();
            if (result == Outcome.RESTART) {
                Runtime.getRuntime().removeShutdownHook(hook);
            }
            return result;
        } finally {
            closed.complete(true);
        }
    }

    private Outcome serve() {
        ChassisConfig chassis = configuration.chassis();
        HostProcesses processes = new HostProcesses(files, name, () -> outcome.complete(Outcome.RESTART));
        FaultInjector faults = new FaultInjector(chassis, name, node.faults(), node.events(), processes);
        FaultClock clock = files.faultClock(name, configuration);
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        CompletionStage<?> unused = node.terminated().whenComplete((done, failure) -> ended(failure));
        try (node;
                ApiServer api = listen(faults)) {
            LOG.info(
                    "{} has pid {} and serves http://{}/api/v1/",
                    name,
                    ProcessHandle.current().pid(),
                    api.endpoint());
            files.pid(name).claim();
            schedule(clock, timer, faults);
            Outcome result = outcome.join();
            if (result == Outcome.STOPPED && !files.supervised()) {
                clock.reset();
            }
            return result;
        } catch (IOException e) {
            throw files.unusable(e);
        } finally {
            timer.shutdownNow();
        }
    }

    private ApiServer listen(FaultInjector faults) {
        try {
            return ApiServer.start(node.view().configuration()::current, name, node.view(), faults);
        } catch (IOException e) {
            throw new InputException("the API cannot listen on "
                    + configuration.chassis().node(name).api() + ": " + e.getMessage());
        }
    }

    private void schedule(FaultClock clock, ScheduledExecutorService timer, FaultInjector faults) throws IOException {
        List<ScheduledFault> coming = clock.resume(Instant.now());
        int past = clock.faults().size() - coming.size();
        if (past > 0) {
            LOG.info("{} of the faults listed for {} are in the past and will not happen again", past, name);
        }
        for (ScheduledFault next : coming) {
            Runnable inject = () -> faults.inject(untilThawed(next, coming)).run();
            Future<?> unused = timer.schedule(inject, next.at().toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    /** A frozen node cannot act on its list, so a freeze must know beforehand which later entry ends it. */
    private static Fault untilThawed(ScheduledFault scheduled, List<ScheduledFault> all) {
        if (!(scheduled.fault() instanceof Fault.Freeze freeze) || freeze.duration() != null) {
            return scheduled.fault();
        }
        return all.stream()
                .filter(later -> later.at().compareTo(scheduled.at()) > 0
                        && later.fault().endsFreeze())
                .findFirst()
                .map(later -> new Fault.Freeze(freeze.target(), later.at().minus(scheduled.at())))
                .orElse(freeze);
    }

    private void ended(@Nullable Throwable failure) {
        if (outcome.complete(Outcome.FAILED)) {
            LOG.error("{} has failed", name, failure);
        }
    }

    private void stop() {
        outcome.complete(Outcome.STOPPED);
        closed.completeOnTimeout(false, 10, TimeUnit.SECONDS).join();
    }
}
