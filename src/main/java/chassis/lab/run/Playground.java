package chassis.lab.run;

import chassis.api.ApiClient;
import chassis.api.ApiException;
import chassis.api.LabFigures;
import chassis.config.ChassisConfig;
import chassis.config.NodeConfig;
import chassis.lab.host.Pause;
import chassis.lab.model.Figures;
import chassis.lab.model.Model;
import chassis.lab.scenario.Figure;
import chassis.lab.scenario.Scenario;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A scenario's peers and probes with no steps and no end. It tells every node what they measure. */
public final class Playground implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Playground.class);
    private static final Duration REPORT_INTERVAL = Duration.ofMillis(500);
    private static final Duration REPORT_TIMEOUT = Duration.ofSeconds(2);

    /** The model keeps every change so that it can judge probes, so the churn cannot go on for ever. */
    private static final Duration CHURN_TIME = Duration.ofHours(4);

    private final ChassisConfig chassis;
    private final Consumer<String> progress;
    private final Workload workload;
    private volatile boolean closed;

    public Playground(Scenario scenario, ChassisConfig chassis, Consumer<String> progress) {
        this.chassis = chassis;
        this.progress = progress;
        workload = new Workload(scenario, chassis, new Journal(progress), text -> progress.accept("warning: " + text));
    }

    public void start() {
        workload.start();
        // A thread for each, so that a frozen node does not hold up the others' figures.
        for (NodeConfig node : chassis.nodes().values()) {
            CompletableFuture<?> unused = Pause.inBackground(node.name() + "-figures", () -> report(node));
        }
        CompletableFuture<?> unused = Pause.inBackground("churn", this::endChurnInTime);
    }

    /** What is missing, until the table has been loaded. */
    public Optional<String> unloaded() {
        return workload.unloaded();
    }

    @Override
    public void close() {
        closed = true;
        workload.close();
    }

    private void report(NodeConfig node) {
        ApiClient api = new ApiClient(node, REPORT_TIMEOUT);
        while (!closed) {
            try {
                api.report(totals(workload.peers().ask(Model::figures)));
            } catch (ApiException e) {
                LOG.debug("{} takes no figures: {}", node.name(), e.getMessage());
            }
            Pause.of(REPORT_INTERVAL);
        }
    }

    private void endChurnInTime() {
        Pause.of(CHURN_TIME);
        if (!closed) {
            workload.quieten();
            progress.accept(
                    "the peers stop changing routes after " + CHURN_TIME.toHours() + " hours; the probes go on");
        }
    }

    private static LabFigures totals(Figures figures) {
        return new LabFigures(
                Figure.SESSION_RESETS.measure(figures),
                Figure.ROUTES_WITHDRAWN.measure(figures),
                Figure.PROBES_SENT.measure(figures),
                Figure.PROBES_LOST.measure(figures));
    }
}
