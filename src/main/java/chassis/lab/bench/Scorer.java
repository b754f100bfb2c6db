package chassis.lab.bench;

import static java.util.Objects.requireNonNull;

import chassis.lab.bench.router.ChassisRouter;
import chassis.lab.bench.router.Contender;
import chassis.lab.bench.router.Router;
import chassis.lab.process.Usage;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Takes the figures of one run. */
record Scorer(Results results, Results.Trial trial, Contender contender) {
    void add(Measure measure, double value) {
        results.add(trial, contender, measure, value, Map.of());
    }

    void add(Measure measure, Duration time) {
        add(measure, Math.round(time.toNanos() / 1e3) / 1e6);
    }

    /** The peak of the router's largest process. */
    void addMemory(Measure measure, Router router) {
        Map<String, Double> peaks = new LinkedHashMap<>();
        router.usage().forEach((role, usage) -> peaks.put(role, usage.peakMegabytes()));
        results.add(trial, contender, measure, Collections.max(peaks.values()), peaks);
    }

    /** Passes the table, and takes the time and what it has cost, the standby's share included. */
    void addRelay(Testbed<?> testbed) {
        Router router = testbed.router();
        Map<String, Usage> before = router.usage();
        add(Measure.RELAY, testbed.relay());
        if (router instanceof ChassisRouter chassis) {
            chassis.awaitDrained();
            chassis.awaitForwarding(testbed.peers().routes());
        }
        Map<String, Double> seconds = new LinkedHashMap<>();
        router.usage()
                .forEach((role, usage) -> seconds.put(
                        role,
                        usage.processorSeconds()
                                - requireNonNull(before.get(role)).processorSeconds()));
        results.add(
                trial,
                contender,
                Measure.PROCESSOR,
                seconds.values().stream().mapToDouble(Double::doubleValue).sum(),
                seconds);
        addMemory(Measure.MEMORY, router);
        if (router instanceof ChassisRouter chassis) {
            addProtection(chassis);
        }
    }

    /** A chassis that does not mirror has less to do, so its time would flatter it. */
    private void addProtection(ChassisRouter chassis) {
        long lost = chassis.mirrorsLost();
        add(Measure.TAKEOVERS, (double) chassis.takeovers());
        add(Measure.MIRRORS_LOST, (double) lost);
        if (lost > 0) {
            results.fail(trial, contender, "the standby did not mirror throughout; --keep keeps the logs");
        }
    }
}
