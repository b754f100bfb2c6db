package chassis.lab.bench;

import chassis.lab.bench.peer.Updates;
import chassis.lab.bench.router.ChassisRouter;
import chassis.lab.host.Pause;
import chassis.net.Family;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Whole tables and many sessions, each also at a tenth of its size, so that the growth shows. */
record ScaleBench(Arena arena) {
    private static final int FEEDERS = 4;
    private static final int TENTH = 10;

    void tables() throws IOException {
        tables(Work.TABLES, FEEDERS, TENTH);
        tables(Work.TABLES, FEEDERS, 1);
    }

    void table() throws IOException {
        tables(Work.TABLE, 1, 1);
    }

    void sessions() throws IOException {
        int most = arena.plan().sessions();
        if (most / TENTH >= 2) {
            sessions(most / TENTH);
        }
        sessions(most);
    }

    private void tables(Work work, int feeders, int every) throws IOException {
        List<byte[]> tables = arena.data().wholeTables(feeders, every);
        Results.Trial trial = Results.Trial.of(
                work,
                "%,d prefixes from %d %s",
                Updates.announced(tables.get(0)),
                feeders,
                feeders == 1 ? "peer" : "peers");
        arena.takeTurns(trial, 1, Arena.Cast.of(tables, 1, Family.values()), (testbed, scorer) -> {
            testbed.open();
            Pause.of(arena.plan().pause());
            scorer.addRelay(testbed);
            if (testbed.router() instanceof ChassisRouter chassis) {
                replaceStandby(testbed, chassis, scorer);
            }
        });
    }

    private static void replaceStandby(Testbed<?> testbed, ChassisRouter chassis, Scorer scorer) throws IOException {
        testbed.awaitProtected();
        chassis.killStandby();
        testbed.startChurn();
        long startNanos = System.nanoTime();
        chassis.repair();
        chassis.awaitAnswer();
        long answerNanos = System.nanoTime();
        chassis.awaitRejoined(testbed.peers().count());
        long endNanos = System.nanoTime();
        scorer.add(Measure.STANDBY_FROM_START, Duration.ofNanos(endNanos - startNanos));
        scorer.add(Measure.STANDBY_FROM_ANSWER, Duration.ofNanos(endNanos - answerNanos));
        scorer.add(Measure.STALL, testbed.stopChurn());
        scorer.add(Measure.RESETS, testbed.peers().resets());
        chassis.awaitDrained();
        scorer.addMemory(Measure.STANDBY_MEMORY, chassis);
    }

    private void sessions(int count) throws IOException {
        byte[] table = arena.data().smallTable();
        Results.Trial trial =
                Results.Trial.of(Work.SESSIONS, "%,d sessions, %,d routes", count, Updates.announced(table));
        arena.takeTurns(trial, 1, Arena.Cast.of(List.of(table), count - 1, Family.IPV4), (testbed, scorer) -> {
            testbed.router().start();
            long startNanos = System.nanoTime();
            testbed.establish();
            scorer.add(Measure.ESTABLISHED, testbed.peers().timeToEstablish());
            if (testbed.router() instanceof ChassisRouter) {
                testbed.awaitProtected();
                scorer.add(Measure.MIRRORED, Duration.ofNanos(System.nanoTime() - startNanos));
            }
            Pause.of(arena.plan().pause());
            scorer.addRelay(testbed);
        });
    }
}
