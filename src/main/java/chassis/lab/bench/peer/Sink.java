package chassis.lab.bench.peer;

import chassis.bgp.wire.Update;
import chassis.net.PackedPrefixes;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/** What one peer has been sent. The sockets' thread stores it, and the caller's thread makes a table of it later. */
final class Sink {
    /** Told of each prefix that is announced to this sink for the first time. */
    interface Arrivals {
        void arrived(int id, long nanos);
    }

    private record Chunk(long nanos, byte[] messages, int end) {}

    private static final Chunk NEW_SESSION = new Chunk(0, new byte[0], 0);

    private final Queue<Chunk> chunks = new ConcurrentLinkedQueue<>();
    private final AtomicLong announced = new AtomicLong();
    private volatile long announcedBeforeSession;
    private volatile long heardNanos;

    private final BitSet seen = new BitSet();
    private final LongOpenHashSet strangers = new LongOpenHashSet();
    private int[] marks = {};
    private long changedNanos;

    /** The router must send its whole table again. */
    void beginSession() {
        announcedBeforeSession = announced.get();
        chunks.add(NEW_SESSION);
    }

    void store(long nanos, byte[] messages, int end, int prefixes) {
        chunks.add(new Chunk(nanos, messages, end));
        heardNanos = nanos;
        announced.addAndGet(prefixes);
    }

    /** The prefixes announced in all sessions, repeats included. */
    long announced() {
        return announced.get();
    }

    long announcedInSession() {
        return announced.get() - announcedBeforeSession;
    }

    /** When the last UPDATE came. */
    long heardNanos() {
        return heardNanos;
    }

    /** When the last route came or went, of those that are decoded. */
    long changedNanos() {
        return changedNanos;
    }

    /** Decodes all that is stored, and counts the prefixes whose routes are not the wanted ones. */
    int differences(WantedTable wanted, Arrivals arrivals) {
        if (marks.length < wanted.limit()) {
            marks = Arrays.copyOf(marks, wanted.limit());
        }
        while (!chunks.isEmpty()) {
            Chunk chunk = chunks.remove();
            if (chunk.equals(NEW_SESSION)) {
                Arrays.fill(marks, 0);
                strangers.clear();
            }
            Updates.forEach(chunk.messages, chunk.end, update -> {
                update.withdrawn().forEach(gone -> set(gone, 0, chunk.nanos, wanted, arrivals));
                for (Update.Announcement some : update.announced()) {
                    set(some.prefixes(), WantedTable.relayedMark(some.attributes()), chunk.nanos, wanted, arrivals);
                }
            });
        }
        int differences = strangers.size();
        for (int id = 0; id < marks.length; id++) {
            differences += marks[id] == wanted.markOf(id) ? 0 : 1;
        }
        return differences;
    }

    private void set(PackedPrefixes prefixes, int mark, long nanos, WantedTable wanted, Arrivals arrivals) {
        changedNanos = nanos;
        prefixes.forEach((high, low, length) -> {
            long key = WantedTable.key(prefixes.family(), high, low, length);
            int id = wanted.id(key);
            if (id != WantedTable.UNKNOWN) {
                marks[id] = mark;
                if (mark != 0 && !seen.get(id)) {
                    seen.set(id);
                    arrivals.arrived(id, nanos);
                }
            } else if (mark == 0) {
                strangers.remove(key);
            } else {
                strangers.add(key);
            }
        });
    }
}
