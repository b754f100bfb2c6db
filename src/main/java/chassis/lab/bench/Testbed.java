package chassis.lab.bench;

import chassis.lab.bench.peer.Peers;
import chassis.lab.bench.router.Router;
import chassis.lab.host.LabException;
import java.io.IOException;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A router between its peers, and the steps that the benchmarks have in common. */
record Testbed<R extends Router>(R router, Peers peers) {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    /** Starts the router, and returns when every session is established and protected. */
    void open() throws IOException {
        router.start();
        establish();
        awaitProtected();
    }

    void establish() throws IOException {
        peers.call();
        await("every session is established", peers::established);
    }

    void awaitProtected() {
        router.awaitProtected(peers.count());
    }

    /** From the feeders' first byte until every sink has the table. */
    Duration relay() {
        // The peers' own collector must not stop them while they measure.
        System.gc();
        peers.feed();
        converge();
        if (peers.resets() > 0) {
            throw new LabException("a session was lost on the way: " + peers.describe());
        }
        return peers.timeToRelay();
    }

    void startChurn() {
        System.gc();
        peers.startChurn();
    }

    /** Waits for the sinks to catch up, and gives the longest stall of the churn. */
    Duration stopChurn() {
        peers.stopChurn();
        converge();
        return peers.takeLongestStall();
    }

    private void converge() {
        await("every sink has the table", peers::converged);
    }

    private void await(String what, BooleanSupplier condition) {
        try {
            router.await(what, PATIENCE, condition);
        } catch (LabException e) {
            throw new LabException(e.getMessage() + "; " + peers.describe());
        }
    }
}
