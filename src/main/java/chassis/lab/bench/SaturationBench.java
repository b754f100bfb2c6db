package chassis.lab.bench;

import chassis.lab.bench.peer.Updates;
import chassis.lab.host.Pause;
import chassis.lab.netns.Crew;
import chassis.lab.netns.Sandbox;
import java.io.IOException;

/** Keeps every core busy while sessions churn. Nothing fails, so each takeover comes from a false suspicion. */
record SaturationBench(Arena arena) {
    private static final int SINKS = 10;
    private static final int LOOPS_PER_CORE = 2;

    void run() throws IOException {
        byte[] feed = arena.data().feed();
        int loops = LOOPS_PER_CORE * Runtime.getRuntime().availableProcessors();
        Results.Trial trial = Results.Trial.of(
                Work.SATURATION,
                "%,d s beside %d busy loops, %,d routes",
                arena.plan().saturation().toSeconds(),
                loops,
                Updates.announced(feed));
        arena.runChassis(trial, false, Arena.Cast.watchful(feed, SINKS, false), (testbed, scorer) -> {
            testbed.open();
            testbed.relay();
            testbed.awaitProtected();
            long announced = testbed.peers().announcedBesideBeacons();
            testbed.startChurn();
            saturate(loops);
            scorer.add(Measure.STALL, testbed.stopChurn());
            scorer.add(Measure.TAKEOVERS, (double) testbed.router().takeovers());
            scorer.add(Measure.RESETS, testbed.peers().resets());
            scorer.add(Measure.SENT_AGAIN, (double) (testbed.peers().announcedBesideBeacons() - announced));
            scorer.add(Measure.MIRRORS_LOST, (double) testbed.router().mirrorsLost());
        });
    }

    private void saturate(int loops) throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            Crew crew = new Crew(sandbox);
            for (int loop = 0; loop < loops; loop++) {
                crew.start("loop" + loop, new ProcessBuilder("/bin/sh", "-c", "while :; do :; done"));
            }
            Pause.of(arena.plan().saturation());
        }
    }
}
