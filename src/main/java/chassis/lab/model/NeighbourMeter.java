package chassis.lab.model;

import chassis.net.Prefix;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/** The routes that one RIP neighbour has from the chassis, with their timeouts. */
final class NeighbourMeter {
    private final long timeoutMillis;
    private final Predicate<Prefix> excused;
    private final RepairClock clock;

    /** When each was last heard. The oldest comes first. */
    private final Map<Prefix, Long> held = new LinkedHashMap<>();

    private long expired;
    private long poisoned;
    private long longestSilenceMillis;

    /** The loss of an excused route is no damage. */
    NeighbourMeter(long timeoutMillis, Predicate<Prefix> excused, RepairClock clock) {
        this.timeoutMillis = timeoutMillis;
        this.excused = excused;
        this.clock = clock;
    }

    void heard(Prefix prefix, boolean reachable, long nowMillis) {
        Long lastMillis = held.remove(prefix);
        if (lastMillis != null) {
            longestSilenceMillis = Math.max(longestSilenceMillis, nowMillis - lastMillis);
        }
        if (reachable) {
            held.put(prefix, nowMillis);
        } else if (lastMillis != null && !excused.test(prefix)) {
            poisoned++;
            clock.unsettled();
        }
    }

    /** Returns how many routes have just expired. */
    long expire(long nowMillis) {
        long before = expired;
        for (Iterator<Map.Entry<Prefix, Long>> routes = held.entrySet().iterator(); routes.hasNext(); ) {
            Map.Entry<Prefix, Long> oldest = routes.next();
            long silenceMillis = nowMillis - oldest.getValue();
            longestSilenceMillis = Math.max(longestSilenceMillis, Math.min(silenceMillis, timeoutMillis));
            if (silenceMillis < timeoutMillis) {
                break;
            }
            if (!excused.test(oldest.getKey())) {
                expired++;
                clock.unsettled();
            }
            routes.remove();
        }
        return expired - before;
    }

    boolean holds(Prefix prefix) {
        return held.containsKey(prefix);
    }

    NeighbourFigures figures() {
        return new NeighbourFigures(expired, poisoned, longestSilenceMillis, held.size());
    }
}
