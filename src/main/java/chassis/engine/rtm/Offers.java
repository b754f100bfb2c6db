package chassis.engine.rtm;

import static java.util.Objects.requireNonNull;

import chassis.config.RipConfig;
import chassis.fabric.Context;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.fib.RouteBatch;
import chassis.fib.RouteTable;
import chassis.net.ChangeQueue;
import chassis.net.Family;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.overlay.Payload;
import chassis.rip.RipSettings;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * The routes that RIP is to redistribute. What an earlier RTM or an earlier BGP offered stays with RIP until this has
 * the whole picture, and replaces it.
 */
final class Offers {

    private static final long PACE_MILLIS = 200;

    private final Context context;
    private final RipConfig rip;
    private final Tables tables;
    private final RouteTable table;
    private final ChangeQueue queue;
    private final Map<Prefix, LocalRoute> offered = new HashMap<>();
    private final Set<Prefix> unsaid = new LinkedHashSet<>();
    private final Interval pace;
    private boolean wholeSaid;
    private boolean overflowed;

    Offers(Context context, RipConfig rip, Tables tables) {
        this.context = context;
        this.rip = rip;
        this.tables = tables;
        table = tables.of(Family.IPV4);
        queue = new ChangeQueue(table.index());
        queue.walk();
        pace = context.every(PACE_MILLIS);
    }

    RipConfig rip() {
        return rip;
    }

    void bgpChanged(int prefix) {
        queue.add(prefix);
    }

    void localChanged(Set<Prefix> prefixes) {
        prefixes.stream()
                .filter(prefix -> prefix.family() == Family.IPV4)
                .forEach(prefix -> judge(prefix, table.find(prefix)));
    }

    /** Judges a slice of the table, and returns whether there is more. */
    boolean work(boolean complete, Consumer<Payload> out) {
        IntConsumer judge = id -> judge(table.index().prefix(id), id);
        queue.takeChanges(RouteBatch.ROUTES, judge);
        queue.takeWalk(RouteBatch.ROUTES, judge);
        if (complete && !wholeSaid && queue.isEmpty()) {
            wholeSaid = true;
            out.accept(new Payload.Offer(true, List.copyOf(offered.values()), List.of()));
            unsaid.clear();
        } else if (!unsaid.isEmpty() && pace.due()) {
            out.accept(new Payload.Offer(
                    false,
                    unsaid.stream().map(offered::get).filter(Objects::nonNull).toList(),
                    unsaid.stream()
                            .filter(prefix -> !offered.containsKey(prefix))
                            .toList()));
            unsaid.clear();
        }
        return !queue.isEmpty();
    }

    void close() {
        queue.clear();
    }

    private void judge(Prefix prefix, int id) {
        Application winner = id == PrefixIndex.ABSENT ? null : table.winner(id);
        LocalRoute route = null;
        if (winner != null && winner != Application.RIP && rip.offers(winner, prefix)) {
            route = winner == Application.BGP
                    ? new LocalRoute(winner, prefix, requireNonNull(table.nextHop(id, winner)), 0)
                    : tables.local(winner, prefix);
        }
        if (route != null && offered.size() >= RipSettings.MAX_REDISTRIBUTED && !offered.containsKey(prefix)) {
            overflow();
        } else if (!Objects.equals(route, route == null ? offered.remove(prefix) : offered.put(prefix, route))) {
            unsaid.add(prefix);
        }
    }

    private void overflow() {
        if (!overflowed) {
            overflowed = true;
            context.record(
                    EventKind.PROTOCOL_OVERLOAD,
                    rip.card(),
                    "RIP is offered " + RipSettings.MAX_REDISTRIBUTED
                            + " routes and no more; narrow what rip.redistribute takes");
        }
    }
}
