package chassis.lab.report;

import chassis.config.ChassisConfig;
import chassis.config.RedundancyConfig;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** What was sampled during one run, for its plots and lanes. Times are those of the timeline. Any thread may write. */
public final class Recording {
    /** What is sampled for each peer, card or node. */
    public enum Gauge {
        BUFFERED_BYTES,
        PEER_ROUTES,
        CARD_ENTRIES,
        CHANGES_RECEIVED,
        ROUTES_SENT_AGAIN,
        ROUTES_WITHDRAWN,
        PROBES_SENT,
        PROBES_LOST,
        /** 1 while the node is dead or frozen. */
        STOPPED
    }

    /** The chassis that took part. */
    public record Cast(List<String> engines, List<String> cards, RedundancyConfig redundancy) {
        public static Cast of(ChassisConfig chassis) {
            return new Cast(
                    List.copyOf(chassis.engines().keySet()),
                    List.copyOf(chassis.cards().keySet()),
                    chassis.redundancy());
        }
    }

    /** Something that a step did. */
    public record Action(long millis, String text) {}

    private final Map<Gauge, SortedMap<String, Trace<Long>>> gauges = new ConcurrentHashMap<>();
    private final Map<String, Trace<Standing>> nodes = new ConcurrentHashMap<>();
    private final Map<String, Trace<Standing>> sessions = new ConcurrentHashMap<>();
    private final Map<String, Trace<Standing>> bindings = new ConcurrentHashMap<>();
    private final List<Action> actions = new CopyOnWriteArrayList<>();
    private volatile @Nullable Cast cast;
    private volatile long endMillis;

    public Trace<Long> trace(Gauge gauge, String name) {
        return traces(gauge).computeIfAbsent(name, absent -> new Trace<>(0L));
    }

    public SortedMap<String, Trace<Long>> traces(Gauge gauge) {
        return gauges.computeIfAbsent(gauge, absent -> new ConcurrentSkipListMap<>());
    }

    /** What the chassis said of the node. */
    public Trace<Standing> node(String name) {
        return nodes.computeIfAbsent(name, absent -> new Trace<>(Standing.UP));
    }

    /** What the chassis said of the session's protection. */
    public Trace<Standing> session(String peer) {
        return sessions.computeIfAbsent(peer, absent -> new Trace<>(Standing.UP));
    }

    /** Which engines the chassis said serve the protocol on the card. */
    public Trace<Standing> binding(String card, String protocol) {
        return bindings.computeIfAbsent(card + "/" + protocol, absent -> new Trace<>(Standing.UP));
    }

    public void finish(Cast finalCast, List<Action> taken, long millis) {
        actions.addAll(taken);
        endMillis = millis;
        cast = finalCast;
    }

    /** Null if the run ended before the peers started. */
    public @Nullable Cast cast() {
        return cast;
    }

    public List<Action> actions() {
        return List.copyOf(actions);
    }

    public long endMillis() {
        return endMillis;
    }
}
