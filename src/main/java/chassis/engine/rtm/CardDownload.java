package chassis.engine.rtm;

import static java.util.Objects.requireNonNull;

import chassis.fabric.Context;
import chassis.fib.Application;
import chassis.fib.RouteBatch;
import chassis.fib.RouteTable;
import chassis.net.ChangeQueue;
import chassis.net.Family;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import chassis.redundancy.RepeatTimer;
import chassis.redundancy.Signal;
import chassis.redundancy.Signal.Download;
import chassis.redundancy.overlay.Lease;
import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Brings one card's table up to date within one lease, one acknowledged batch at a time.
 *
 * <p>The card may have BGP routes that this RTM has yet to hear of. So BGP's part waits until BGP has vouched for what
 * is here, and until BGP has converged a worse route or a removal yields to the card's BGP entry.
 */
final class CardDownload {

    private record Kind(Family family, @Nullable Application application, boolean yielding) {}

    private final Context context;
    private final String card;
    private final Lease lease;
    private final long ask;
    private final Tables tables;
    private final long sinceMillis;
    private final RepeatTimer repeats = new RepeatTimer();
    private final Map<Family, ChangeQueue> live = new EnumMap<>(Family.class);
    private final Map<Family, ChangeQueue> background = new EnumMap<>(Family.class);
    private final Set<Prefix> local = new LinkedHashSet<>();
    private final Map<Application, String> beginning = new EnumMap<>(Application.class);
    private final Set<Application> converged = EnumSet.noneOf(Application.class);
    private final Set<Application> swept = EnumSet.noneOf(Application.class);
    private boolean open;
    private @Nullable Download inFlight;
    private long number;

    /**
     * Begins with the whole table.
     *
     * @param ask BGP's word counts once it shows that it was given after this
     */
    CardDownload(Context context, String card, Lease lease, long ask, Tables tables) {
        this.context = context;
        this.card = card;
        this.lease = lease;
        this.ask = ask;
        this.tables = tables;
        sinceMillis = context.nowMillis();
        EnumSet.complementOf(EnumSet.of(Application.BGP))
                .forEach(application -> beginning.put(application, context.self()));
        bgpDropped();
    }

    Lease lease() {
        return lease;
    }

    long sinceMillis() {
        return sinceMillis;
    }

    boolean allConverged() {
        return converged.size() == Application.values().length;
    }

    /** The tables are new, and BGP starts again. */
    void bgpDropped() {
        for (Family family : Family.values()) {
            live.put(family, new ChangeQueue(tables.of(family).index()));
            background.put(family, new ChangeQueue(tables.of(family).index()));
        }
        tables.localRoutes().forEach(route -> local.add(route.prefix()));
        open = false;
        beginning.remove(Application.BGP);
        converged.remove(Application.BGP);
        swept.remove(Application.BGP);
    }

    void bgpChanged(Family family, int prefix, boolean isLive) {
        if (open || tables.of(family).winner(prefix) != Application.BGP) {
            requireNonNull((isLive ? live : background).get(family)).add(prefix);
        }
    }

    void localChanged(Set<Prefix> prefixes) {
        local.addAll(prefixes);
    }

    void heard(String engine, Signal.Feed.State bgp) {
        boolean vouched = bgp.ask() >= ask && bgp.cards().contains(card);
        if (!open && vouched && bgp.current()) {
            open = true;
            beginning.put(Application.BGP, engine);
            background.values().forEach(ChangeQueue::walk);
        }
        if (!bgp.settled()) {
            converged.remove(Application.BGP);
            swept.remove(Application.BGP);
        } else if (open && vouched && bgp.drained() && converged.add(Application.BGP)) {
            // These may have yielded to entries that the sweep is about to take.
            tables.localRoutes().forEach(route -> queueLive(route.prefix()));
        }
    }

    void converged(Application application) {
        converged.add(application);
    }

    void acknowledged(long acknowledged) {
        if (acknowledged == number) {
            inFlight = null;
        }
    }

    void send() {
        boolean waiting = !local.isEmpty() || (open && !(empty(live) && empty(background)));
        if (inFlight == null && (waiting || !beginning.isEmpty() || !sweepsDue().isEmpty())) {
            inFlight = next();
            repeats.start(context.nowMillis());
        } else if (inFlight != null && repeats.due(context.nowMillis())) {
            repeats.backOff(context.nowMillis());
        } else {
            return;
        }
        context.send(card, inFlight);
    }

    /** Lets go of the prefixes that it has queued. */
    void close() {
        live.values().forEach(ChangeQueue::clear);
        background.values().forEach(ChangeQueue::clear);
    }

    private Download next() {
        Map<Kind, RouteBatch.Builder> batches = new LinkedHashMap<>();
        int left = RouteBatch.ROUTES - takeLocal(batches);
        if (open) {
            for (Family family : Family.values()) {
                left -= requireNonNull(live.get(family)).takeChanges(left, writer(batches, family, false));
            }
            for (Family family : Family.values()) {
                ChangeQueue queue = requireNonNull(background.get(family));
                left -= queue.takeChanges(left, writer(batches, family, false));
                queue.takeWalk(left, writer(batches, family, true));
                left = queue.isEmpty() ? left : 0;
            }
        }
        List<Download.Part> parts = new ArrayList<>();
        batches.forEach((kind, batch) -> parts.add(new Download.Part(kind.application, batch.build(), kind.yielding)));
        List<Application> due = sweepsDue();
        swept.addAll(due);
        Download download = new Download(lease, ++number, new TreeMap<>(beginning), parts, due);
        beginning.clear();
        return download;
    }

    private int takeLocal(Map<Kind, RouteBatch.Builder> batches) {
        int taken = 0;
        for (Iterator<Prefix> prefixes = local.iterator(); prefixes.hasNext() && taken < RouteBatch.ROUTES; taken++) {
            Prefix prefix = prefixes.next();
            prefixes.remove();
            RouteTable table = tables.of(prefix.family());
            int id = table.find(prefix);
            Application winner = id == PrefixIndex.ABSENT ? null : table.winner(id);
            if (winner == Application.BGP) {
                queueLive(prefix);
            } else {
                boolean yielding = !converged.contains(Application.BGP)
                        && (winner == null || winner.compareTo(Application.BGP) > 0);
                batch(batches, new Kind(prefix.family(), winner, yielding))
                        .add(prefix, winner == null ? null : table.nextHop(id, winner));
            }
        }
        return taken;
    }

    private IntConsumer writer(Map<Kind, RouteBatch.Builder> batches, Family family, boolean bgpAlone) {
        RouteTable table = tables.of(family);
        Supplier<RouteBatch.Builder> bgp =
                Suppliers.memoize(() -> batch(batches, new Kind(family, Application.BGP, false)));
        return prefix -> {
            Application winner = table.winner(prefix);
            if (winner == Application.BGP) {
                bgp.get().add(prefix, table.nextHop(prefix, winner));
            } else if (!bgpAlone) {
                batch(batches, new Kind(family, winner, false))
                        .add(prefix, winner == null ? null : table.nextHop(prefix, winner));
            }
        };
    }

    private RouteBatch.Builder batch(Map<Kind, RouteBatch.Builder> batches, Kind kind) {
        return batches.computeIfAbsent(
                kind, key -> new RouteBatch.Builder(tables.of(kind.family).index()));
    }

    private void queueLive(Prefix prefix) {
        requireNonNull(live.get(prefix.family())).add(tables.of(prefix.family()).find(prefix));
    }

    /** A sweep waits for whatever could replace an entry that it takes. */
    private List<Application> sweepsDue() {
        if (converged.size() == swept.size() || !local.isEmpty() || !empty(live) || !empty(background)) {
            return List.of();
        }
        return converged.stream()
                .filter(application -> !swept.contains(application))
                .toList();
    }

    private static boolean empty(Map<Family, ChangeQueue> queues) {
        return queues.values().stream().allMatch(ChangeQueue::isEmpty);
    }
}
