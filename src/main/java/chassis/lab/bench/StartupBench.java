package chassis.lab.bench;

import chassis.lab.bench.peer.Updates;
import chassis.lab.bench.router.ChassisRouter;
import chassis.net.Family;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Times the start of three nodes, and the return of an active engine that is killed and started again at once. */
record StartupBench(Arena arena) {
    private static final int USUAL_RUNS = 3;

    void run() throws IOException {
        byte[] table = arena.data().smallTable();
        Results.Trial trial = Results.Trial.of(Work.STARTUP, "Start-up, then %,d routes", Updates.announced(table));
        for (int run = 0; run < arena.plan().runsOr(USUAL_RUNS); run++) {
            arena.runChassis(trial, false, Arena.Cast.of(List.of(table), 1, Family.IPV4), StartupBench::measure);
        }
    }

    private static void measure(Testbed<ChassisRouter> testbed, Scorer scorer) throws IOException {
        ChassisRouter chassis = testbed.router();
        long startNanos = System.nanoTime();
        chassis.start();
        scorer.add(Measure.READY, Duration.ofNanos(System.nanoTime() - startNanos));
        testbed.establish();
        testbed.relay();
        testbed.awaitProtected();
        chassis.kill();
        long killedNanos = System.nanoTime();
        chassis.repair();
        chassis.awaitRejoined(testbed.peers().count());
        scorer.add(Measure.REJOINED, Duration.ofNanos(System.nanoTime() - killedNanos));
        scorer.add(Measure.RESETS, testbed.peers().resets());
    }
}
