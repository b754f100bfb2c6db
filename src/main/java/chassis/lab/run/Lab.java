package chassis.lab.run;

import chassis.config.ChassisConfig;
import chassis.fabric.status.Binding;
import chassis.lab.capture.Capture;
import chassis.lab.host.FreePorts;
import chassis.lab.host.LabException;
import chassis.lab.host.Rack;
import chassis.lab.host.Workspace;
import chassis.lab.model.Figures;
import chassis.lab.report.Outcome;
import chassis.lab.report.Recording;
import chassis.lab.report.RunReport;
import chassis.lab.scenario.Condition;
import chassis.lab.scenario.EventPattern;
import chassis.lab.scenario.Scenario;
import chassis.lab.scenario.Step;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a scenario, from an empty folder to a report. It leaves no node running, however it ends. */
public final class Lab {
    private static final Duration LOAD_TIMEOUT = Duration.ofMinutes(5);
    private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(10);

    private final Scenario scenario;
    private final Consumer<String> progress;
    private final Journal journal;
    private final @Nullable Recording recording;
    private final Capture capture;
    private final long startNanos = System.nanoTime();
    private volatile boolean interrupted;
    private @Nullable Sampler sampler;
    private Map<String, Map<String, Binding>> bindings = Map.of();
    private @Nullable String active;
    private @Nullable String divergence = "the run ended early";

    private Lab(Scenario scenario, Consumer<String> progress, @Nullable Recording recording, Capture capture) {
        this.scenario = scenario;
        this.progress = progress;
        this.recording = recording;
        this.capture = capture;
        journal = new Journal(progress);
    }

    /**
     * Runs the scenario.
     *
     * @param recording filled with samples for plots; with null, the chassis is spared the questions
     * @return nothing if the JVM is being stopped
     * @throws InputException if a file that the scenario names cannot be used
     */
    public static Optional<RunReport> run(
            Scenario scenario, Consumer<String> progress, @Nullable Recording recording, Capture capture)
            throws IOException {
        Lab lab = new Lab(scenario, progress, recording, capture);
        try (Workspace workspace = new Workspace()) {
            RunReport report = lab.runIn(workspace);
            if (lab.interrupted) {
                return Optional.empty();
            }
            return Optional.of(report.passed() ? report : report.withLogs(workspace.keep()));
        }
    }

    private RunReport runIn(Workspace workspace) throws IOException {
        ChassisConfig chassis = workspace.configure(scenario.chassis().complete(new FreePorts(), workspace.stateDir()));
        Rack rack = new Rack(chassis, workspace, scenario.oneJvm(), journal::event);
        Thread hook = new Thread(() -> interrupt(rack, workspace), "stop-run");
        Runtime.getRuntime().addShutdownHook(hook);
        try (rack;
                Workload workload =
                        new Workload(scenario, chassis, journal, text -> progress.accept("warning: " + text))) {
            Inquest inquest = new Inquest(scenario, rack, workload, journal);
            String failure = null;
            try {
                play(chassis, rack, workload, inquest);
            } catch (LabException e) {
                failure = String.valueOf(e.getMessage());
                inquest.failed(failure);
            }
            Figures figures = workload.finish();
            if (sampler != null) {
                sampler.finish(figures);
            }
            rack.fetchEvents();
            Outcome outcome = new Outcome(figures, active, bindings, divergence, journal.events(), journal::overall);
            return RunReport.of(
                    scenario,
                    outcome,
                    failure,
                    inquest.close(),
                    journal.timeline(),
                    Duration.ofNanos(System.nanoTime() - startNanos));
        } finally {
            if (sampler != null) {
                sampler.stop();
            }
            release(hook);
        }
    }

    private void play(ChassisConfig chassis, Rack rack, Workload workload, Inquest inquest) {
        Watch watch = new Watch(rack, workload, journal);
        Director director = new Director(chassis, rack, workload, watch, journal, inquest);
        progress.accept("start " + String.join(", ", chassis.nodes().keySet())
                + (scenario.oneJvm() ? " in one JVM" : ", a JVM each"));
        journal.name(EventPattern.BOOT);
        rack.startAll();
        director.awaitChassis();
        journal.start();
        if (recording != null) {
            sampler = new Sampler(chassis, rack, workload.peers(), journal, recording);
        }
        workload.peers().copyTrafficTo(capture);
        workload.start();
        for (Step step : scenario.steps()) {
            director.take(step);
            if (step.action() instanceof Step.Audit && inquest.over()) {
                break;
            }
        }
        watch.await(List.of(new Condition.TableLoaded()), LOAD_TIMEOUT);
        watch.await(
                List.of(new Condition.Replayed()), workload.replays().longest().plus(LOAD_TIMEOUT));
        workload.quieten();
        journal.milestone("stop the churn and check convergence");
        divergence = watch.outlast(scenario.convergenceTimeout(), workload::divergence)
                .orElse(null);
        watch.outlast(STATUS_TIMEOUT, () -> {
            bindings = rack.witness().bindings();
            active = rack.witness().redundancy().active();
            return Watch.unless(active != null || scenario.expectations().active() == null, "no engine is active");
        });
    }

    private void interrupt(Rack rack, Workspace workspace) {
        interrupted = true;
        try (workspace) {
            rack.close();
        } catch (IOException e) {
            progress.accept("warning: the run's folder was not removed: " + e.getMessage());
        }
    }

    private void release(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            interrupted = true;
        }
    }
}
