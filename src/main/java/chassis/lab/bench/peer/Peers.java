package chassis.lab.bench.peer;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A router's peers: some feeders with a table each, and sinks that should end up with the best routes of them all. */
public final class Peers implements AutoCloseable {
    /** Tables are decoded only after so much silence, when the router is likely to need no core. */
    private static final Duration LULL = Duration.ofMillis(300);

    private final List<Caller> callers = new ArrayList<>();
    private final List<Sink> sinks = new ArrayList<>();
    private final List<ByteBuffer> tables = new ArrayList<>();
    private final WantedTable wanted = new WantedTable();
    private final Beacons beacons;
    private @Nullable SocketLoop loop;
    private volatile boolean churning;
    private long calledNanos;
    private long fedNanos;

    /** The first seats are the feeders, one for each table of UPDATEs. */
    public Peers(List<Seat> seats, Manners manners, List<byte[]> updates) {
        for (byte[] table : updates) {
            wanted.learn(table);
            // From the heap, every write would first copy all that is left.
            tables.add(ByteBuffer.allocateDirect(table.length).put(table).flip());
            callers.add(new Caller(seats.get(callers.size()), manners, null));
        }
        beacons = new Beacons(List.copyOf(callers), wanted);
        while (callers.size() < seats.size()) {
            Sink sink = new Sink();
            sinks.add(sink);
            callers.add(new Caller(seats.get(callers.size()), manners, sink));
        }
    }

    public void call() throws IOException {
        calledNanos = System.nanoTime();
        loop = new SocketLoop(callers, () -> {
            if (churning) {
                beacons.step();
            }
        });
    }

    public int count() {
        return callers.size();
    }

    /** The routes that each sink should hold now. */
    public int routes() {
        return wanted.size();
    }

    public boolean established() {
        loop().check();
        return callers.stream().allMatch(Caller::established);
    }

    /** From the first call until the last session was established. */
    public Duration timeToEstablish() {
        return Duration.ofNanos(callers.stream()
                .mapToLong(caller -> caller.establishedNanos() - calledNanos)
                .max()
                .orElseThrow());
    }

    /** All feeders send their tables at once. */
    public void feed() {
        loop().perform(() -> {
            fedNanos = System.nanoTime();
            for (int i = 0; i < tables.size(); i++) {
                callers.get(i).sayTable(tables.get(i));
            }
        });
    }

    /** A beacon and a withdrawal every 10 ms. */
    public void startChurn() {
        churning = true;
    }

    public void stopChurn() {
        loop().perform(() -> churning = false);
        wanted.learn(beacons.takeChanges());
    }

    /** Whether every sink holds just the wanted routes. It is cheap until that is likely. Not for use under churn. */
    public boolean converged() {
        long nowNanos = System.nanoTime();
        return established()
                && callers.stream().allMatch(Caller::flushed)
                && sinks.stream()
                        .allMatch(sink -> sink.announcedInSession() >= wanted.size()
                                && nowNanos - sink.heardNanos() > LULL.toNanos())
                && sinks.stream().allMatch(sink -> sink.differences(wanted, beacons::arrived) == 0);
    }

    /** Once converged: from the feeders' first byte until the last sink's last change. */
    public Duration timeToRelay() {
        return Duration.ofNanos(sinks.stream()
                .mapToLong(sink -> sink.changedNanos() - fedNanos)
                .max()
                .orElseThrow());
    }

    /** Once converged: the longest that a beacon has taken to a sink, since the last call. */
    public Duration takeLongestStall() {
        return beacons.takeLongestStall();
    }

    /** The announcements that the sinks have had, less one of each beacon for each. */
    public long announcedBesideBeacons() {
        return sinks.stream()
                .mapToLong(sink -> sink.announced() - beacons.count())
                .sum();
    }

    /** How many established sessions have ended. */
    public int resets() {
        return callers.stream().mapToInt(Caller::resets).sum();
    }

    /** How things stand, for the message of a run that has failed. */
    public String describe() {
        if (churning) {
            stopChurn();
        }
        String state = String.format(
                Locale.ROOT,
                "%,d of %,d sessions are up after %,d resets, and a sink differs in %,d of %,d routes",
                callers.stream().filter(Caller::established).count(),
                callers.size(),
                resets(),
                sinks.stream()
                        .mapToInt(sink -> sink.differences(wanted, beacons::arrived))
                        .max()
                        .orElse(0),
                wanted.size());
        return callers.stream()
                .filter(caller -> caller.resets() > 0 || !caller.established())
                .findFirst()
                .map(caller -> state + " (" + caller.story() + ")")
                .orElse(state);
    }

    @Override
    public void close() throws IOException {
        if (loop != null) {
            loop.close();
        }
    }

    private SocketLoop loop() {
        return requireNonNull(loop);
    }
}
