package chassis.lab.bench;

import chassis.config.InputException;
import chassis.lab.bench.peer.Updates;
import chassis.lab.host.Pause;
import chassis.net.Family;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** Times a feed from one peer through a router to some others. The routers take turns. */
record RelayBench(Arena arena) {
    private static final int USUAL_RUNS = 3;
    private static final int MANY = 10;

    void checkHeap() throws IOException {
        int sinks = Objects.requireNonNullElse(arena.plan().sinks(), MANY);
        if (2L * arena.data().feed().length * sinks > Runtime.getRuntime().maxMemory()) {
            throw new InputException(
                    sinks + " sinks cannot store this feed in the heap; take fewer --sinks, or thin it with --every");
        }
    }

    void run() throws IOException {
        byte[] feed = arena.data().feed();
        Integer sinks = arena.plan().sinks();
        if (sinks != null) {
            relay(feed, sinks);
        } else {
            relay(feed, 1);
            relay(feed, MANY);
            relay(Updates.every(MANY, feed), MANY * MANY);
        }
    }

    private void relay(byte[] feed, int sinks) throws IOException {
        Results.Trial trial = Results.Trial.of(
                Work.RELAY,
                "Relay of %,d routes to %,d %s",
                Updates.announced(feed),
                sinks,
                sinks == 1 ? "peer" : "peers");
        arena.takeTurns(trial, USUAL_RUNS, Arena.Cast.of(List.of(feed), sinks, Family.IPV4), (testbed, scorer) -> {
            testbed.open();
            Pause.of(arena.plan().pause());
            scorer.addRelay(testbed);
        });
    }
}
