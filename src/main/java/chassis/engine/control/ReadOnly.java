package chassis.engine.control;

import chassis.bgp.rib.Ribs;
import chassis.fabric.Context;
import chassis.redundancy.EventKind;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/**
 * The time after a failure of the chassis in which it relearns its peers' tables (RFC 4724, 4.1). What those peers send
 * goes into their Adj-RIBs-In and no further, and no table is sent out in full, until the last of them has finished.
 * Changes from sessions that were continued pass as ever.
 */
final class ReadOnly {
    /** Where End-of-RIB may never come, a table counts as ended after this long with no more than ordinary churn. */
    private static final long QUIET_MILLIS = 2000;

    private static final int QUIET_UPDATES = 500;

    private record Lull(long sinceMillis, int updates) {}

    private final Context context;
    private final Ribs ribs;
    /** A card that has yet to hand its connections over may have more peers to wait for. */
    private final BooleanSupplier cardsAwaited;

    private final Set<String> relearning = new HashSet<>();
    private final Set<String> awaited = new TreeSet<>();
    private final Map<String, Lull> lulls = new TreeMap<>();
    private long untilMillis;

    ReadOnly(Context context, Ribs ribs, BooleanSupplier cardsAwaited) {
        this.cardsAwaited = cardsAwaited;
        this.context = context;
        this.ribs = ribs;
    }

    boolean on() {
        return !relearning.isEmpty();
    }

    void await(String peer) {
        if (!on()) {
            untilMillis =
                    context.nowMillis() + context.config().convergenceTimer().toMillis();
            context.record(
                    EventKind.READ_ONLY_STARTED,
                    context.self(),
                    "BGP is read-only until its peers' tables have come again");
        }
        lulls.remove(peer);
        awaited.add(peer);
        relearning.add(peer);
    }

    /** The peer has sent its table, or will not. */
    void finished(String peer) {
        lulls.remove(peer);
        if (awaited.remove(peer) && awaited.isEmpty() && !cardsAwaited.getAsBoolean()) {
            end("the last table that it waited for was that of " + peer);
        }
    }

    void finishWhenQuiet(String peer) {
        if (awaited.contains(peer)) {
            lulls.put(peer, new Lull(context.awakeMillis(), 0));
        }
    }

    /** Makes a change to the peer's routes, and holds back its effects if the peer is relearning. */
    void change(String peer, Runnable change) {
        lulls.computeIfPresent(
                peer,
                (name, lull) -> lull.updates < QUIET_UPDATES
                        ? new Lull(lull.sinceMillis, lull.updates + 1)
                        : new Lull(context.awakeMillis(), 0));
        ribs.hold(relearning.contains(peer));
        change.run();
        ribs.hold(false);
    }

    void tick() {
        new TreeMap<>(lulls).forEach((peer, lull) -> {
            if (context.awakeMillis() - lull.sinceMillis >= QUIET_MILLIS) {
                finished(peer);
            }
        });
        if (on() && awaited.isEmpty() && !cardsAwaited.getAsBoolean()) {
            end("no card has brought another peer to wait for");
        } else if (!awaited.isEmpty() && context.nowMillis() >= untilMillis) {
            end("the convergence timer has ended without the tables of " + String.join(", ", awaited));
        }
    }

    private void end(String reason) {
        awaited.clear();
        relearning.clear();
        lulls.clear();
        ribs.releaseHeld();
        context.record(EventKind.READ_ONLY_ENDED, context.self(), "BGP is no longer read-only: " + reason);
    }
}
