package chassis.engine.control;

import chassis.bgp.rib.Rib;
import chassis.bgp.rib.Ribs;
import chassis.fabric.Context;
import chassis.net.Family;
import chassis.redundancy.Order;
import chassis.redundancy.Outbox;
import chassis.redundancy.Signal;
import chassis.redundancy.Term;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Sends BGP's best routes to every engine's RTM, and says when BGP has converged. */
final class RouteFeed {

    private final Context context;
    private final Map<Rib, Rib.Watcher> watchers = new LinkedHashMap<>();
    private final Ribs ribs;
    private final Cards cards;
    private final Map<String, RtmLink> links = new TreeMap<>();

    /** The peers whose old routes the cards still forward on, and whose tables have yet to come again. */
    private final Set<String> awaited = new TreeSet<>();

    private long deadlineMillis;
    private boolean awaitedChanged;
    private boolean started;
    private boolean muted;
    private boolean someCardEmpty;
    private boolean settled;

    RouteFeed(Context context, Term term, Ribs ribs, Cards cards, Outbox gate) {
        this.context = context;

        this.ribs = ribs;
        this.cards = cards;
        Map<Family, RtmLink.Source> sources = new EnumMap<>(Family.class);
        ribs.all().forEach(rib -> sources.put(rib.family(), new RtmLink.Source(rib.prefixes(), rib::nextHop)));
        for (String engine : context.config().engines().keySet()) {
            links.put(engine, new RtmLink(context, term, engine, sources, gate));
        }
        RtmLink[] all = links.values().toArray(new RtmLink[0]);
        for (Rib rib : ribs.all()) {
            watchers.put(rib, (prefixId, critical) -> bestChanged(all, rib.family(), prefixId));
        }
        deadlineMillis =
                context.nowMillis() + context.config().convergenceTimer().toMillis();
        watchers.forEach(Rib::watch);
    }

    private void bestChanged(RtmLink[] all, Family family, int prefixId) {
        if (!muted) {
            for (RtmLink link : all) {
                link.changed(family, prefixId);
            }
        }
    }

    /** Drops routes from the RIB and leaves them to the sweep, which can be done until they have been downloaded anew. */
    void keepForwarding(Runnable drop) {
        if (!started) {
            ribs.finishClosing();
            muted = true;
        }
        drop.run();
        if (muted) {
            ribs.finishClosing();
            muted = false;
        }
    }

    /** No card is swept until the peer has sent its table, even one that is attached after BGP had converged. */
    void await(String peer) {
        awaitedChanged |= awaited.add(peer);
        if (settled) {
            settled = false;
            deadlineMillis =
                    context.nowMillis() + context.config().convergenceTimer().toMillis();
        }
    }

    void tableReceived(String peer) {
        awaitedChanged |= awaited.remove(peer);
    }

    /** Leaves the list with the cards, where the next active engine finds it. */
    void tellCards() {
        awaitedChanged = false;
        cards.sendToAll(new Order.Await(List.copyOf(awaited)));
    }

    /** A card has no table, so the download cannot wait for the end of read-only mode. */
    void cardEmpty() {
        someCardEmpty = true;
    }

    void acknowledged(String engine, Signal.FeedAck ack) {
        RtmLink link = links.get(engine);
        if (link != null) {
            link.acknowledged(ack);
        }
    }

    /** Sends a batch to each RTM that has room, and returns whether it did. The whole table waits while BGP is read-only. */
    boolean work(boolean readOnly) {
        started |= !readOnly || someCardEmpty;
        if (started && !settled && (awaited.isEmpty() || context.nowMillis() >= deadlineMillis)) {
            settled = true;
            awaitedChanged |= !awaited.isEmpty();
            awaited.clear();
        }
        if (awaitedChanged) {
            tellCards();
        }
        Set<String> linked = context.config().cards().keySet().stream()
                .filter(cards::linked)
                .collect(Collectors.toCollection(TreeSet::new));
        boolean sent = false;
        for (RtmLink link : links.values()) {
            sent |= link.work(started, settled, linked);
        }
        return sent;
    }

    void close() {
        watchers.forEach(Rib::unwatch);
        links.values().forEach(RtmLink::close);
    }
}
