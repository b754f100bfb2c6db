package chassis.lab.bench;

import chassis.lab.bench.peer.Peers;
import chassis.lab.bench.peer.Updates;
import chassis.lab.bench.router.Contender;
import chassis.lab.host.Pause;
import java.io.IOException;

/** What the peers see of a failure or a planned switchover under churn. One router goes through all rounds. */
record SwitchoverBench(Arena arena) {
    private static final int USUAL_ROUNDS = 3;

    private interface Step {
        void take() throws IOException;
    }

    void kill() throws IOException {
        byte[] feed = arena.data().feed();
        killEach(Results.Trial.of(Work.KILL, "SIGKILL with %,d routes", Updates.announced(feed)), feed, 1);
    }

    void killUnderUp() throws IOException {
        byte[] feed = arena.data().feed();
        Results.Trial trial =
                Results.Trial.of(Work.KILL_UNDER_UP, "SIGKILL under up with %,d routes", Updates.announced(feed));
        arena.runChassis(trial, true, Arena.Cast.watchful(feed, 1, false), this::kills);
    }

    void killWithSessions() throws IOException {
        int sessions = Math.max(2, arena.plan().sessions() / 2);
        Results.Trial trial = Results.Trial.of(Work.KILL_WITH_SESSIONS, "SIGKILL with %,d sessions", sessions);
        killEach(trial, arena.data().smallTable(), sessions - 1);
    }

    void planned() throws IOException {
        byte[] feed = arena.data().feed();
        Results.Trial trial =
                Results.Trial.of(Work.PLANNED, "Planned switchover with %,d routes", Updates.announced(feed));
        arena.runChassis(
                trial,
                false,
                Arena.Cast.watchful(feed, 1, false),
                (testbed, scorer) -> rounds(testbed, scorer, testbed.router()::switchover, () -> {}));
    }

    /** The chassis does without graceful restart, so that nothing hides a lost session. */
    private void killEach(Results.Trial trial, byte[] table, int sinks) throws IOException {
        for (Contender contender : arena.plan().contenders()) {
            arena.run(trial, contender, Arena.Cast.watchful(table, sinks, contender != Contender.CHASSIS), this::kills);
        }
    }

    private void kills(Testbed<?> testbed, Scorer scorer) throws IOException {
        rounds(testbed, scorer, testbed.router()::kill, testbed.router()::repair);
    }

    private void rounds(Testbed<?> testbed, Scorer scorer, Step fault, Step repair) throws IOException {
        Peers peers = testbed.peers();
        testbed.open();
        testbed.relay();
        for (int round = 0; round < arena.plan().runsOr(USUAL_ROUNDS); round++) {
            if (round > 0) {
                repair.take();
            }
            testbed.awaitProtected();
            int resets = peers.resets();
            long announced = peers.announcedBesideBeacons();
            testbed.startChurn();
            Pause.of(arena.plan().pause().dividedBy(3));
            fault.take();
            Pause.of(arena.plan().pause());
            scorer.add(Measure.STALL, testbed.stopChurn());
            scorer.add(Measure.RESETS, peers.resets() - resets);
            scorer.add(Measure.SENT_AGAIN, (double) (peers.announcedBesideBeacons() - announced));
        }
    }
}
