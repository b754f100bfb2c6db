package chassis.lab.model;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Update;
import chassis.net.Family;
import chassis.net.IntColumn;
import chassis.net.PackedPrefixes;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** One peer's Adj-RIB-In, as a fingerprint for each prefix, and the damage that it has seen. */
final class PeerMeter {
    private final Member peer;
    private final History history;
    private final RepairClock clock;
    private final Observer observer;
    private final Stopwatch stopwatch;
    private final IntColumn held = new IntColumn();

    /** The last value that a change explained. It outlives a reset, which is how a repeat is recognised. */
    private final IntColumn explained = new IntColumn();

    private final List<String> resets = new ArrayList<>();
    private boolean established;
    private boolean graceful;
    private boolean tableReceived;
    private long routesRelearned;
    private long bytesSentAgain;
    private long routesWithdrawn;
    private long routesSentAgain;
    private long longestStallMillis;
    private long changesReceived;
    private int routes;
    private int latestDamaged = PrefixIndex.ABSENT;
    private String latestHarm = "";

    PeerMeter(Member peer, History history, RepairClock clock) {
        this.clock = clock;
        this.peer = peer;
        this.history = history;
        ToIntFunction<Route> view =
                route -> accepts(route.attributes()) && peer.exported() ? route.exported() : Route.NONE;
        observer = new Observer(history, view);
        stopwatch = new Stopwatch(history, view);
    }

    void sessionEstablished(boolean endsWithEndOfRib) {
        established = true;
        graceful = endsWithEndOfRib;
        tableReceived = false;
        if (!resets.isEmpty()) {
            clock.unsettled();
        }
    }

    void sessionEnded(String reason, boolean routesKept) {
        established = false;
        resets.add(reason);
        clock.unsettled();
        if (!routesKept) {
            for (int prefix = 0; prefix < history.index().limit(); prefix++) {
                lose(prefix);
            }
        }
    }

    void swept(LongList prefixes) {
        clock.unsettled();
        prefixes.forEach((long key) -> lose(history.idOf(PrefixKey.high(key), PrefixKey.length(key))));
        excuseAbsences();
    }

    /** What the earliest session carries is not sent again. */
    void transferred(int routeCount, int bytes) {
        if (!resets.isEmpty()) {
            routesRelearned += routeCount;
            bytesSentAgain += bytes;
            clock.unsettled();
        }
    }

    void received(Arrival arrival, long nowMillis) {
        Update update = arrival.update();
        long repeatsBefore = routesSentAgain;
        for (PackedPrefixes prefixes : update.withdrawn()) {
            observe(prefixes, Route.NONE, nowMillis);
        }
        for (Update.Announcement announcement : update.announced()) {
            PathAttributes attributes = announcement.attributes();
            observe(
                    announcement.prefixes(),
                    accepts(attributes) ? Route.fingerprint(attributes) : Route.NONE,
                    nowMillis);
        }
        if (routesSentAgain > repeatsBefore) {
            bytesSentAgain += arrival.bytes();
        } else if (!tableReceived) {
            transferred(0, arrival.bytes());
        }
        if (update.endOfRib() == Family.IPV4) {
            tableReceived = true;
            excuseAbsences();
        }
    }

    boolean holds(Prefix prefix) {
        int id = history.index().find(prefix);
        return id != PrefixIndex.ABSENT && held.get(id) != Route.NONE;
    }

    /** How its table differs from the model's; null if it does not. */
    @Nullable
    String difference() {
        if (!established) {
            return peer.name() + " has no session";
        }
        if (graceful && !tableReceived) {
            return peer.name() + " has not had End-of-RIB";
        }
        for (int prefix = 0; prefix < history.index().limit(); prefix++) {
            int wanted = observer.wanted(prefix);
            if (held.get(prefix) != wanted) {
                String problem = held.get(prefix) == Route.NONE ? " lacks " : " has the wrong attributes for ";
                return peer.name()
                        + (wanted == Route.NONE ? " should not have " : problem)
                        + history.index().prefix(prefix);
            }
        }
        return null;
    }

    String latestDamage() {
        return latestDamaged == PrefixIndex.ABSENT ? "" : history.index().prefix(latestDamaged) + " " + latestHarm;
    }

    PeerFigures figures() {
        return new PeerFigures(
                List.copyOf(resets),
                routesWithdrawn,
                routesSentAgain,
                longestStallMillis,
                changesReceived,
                routes,
                routesRelearned,
                bytesSentAgain);
    }

    /** A route that has been through the peer's own AS is a loop (RFC 4271, 9.1.2). */
    private boolean accepts(PathAttributes attributes) {
        return !AsPath.contains(attributes.asPath(), peer.asn());
    }

    private void observe(PackedPrefixes prefixes, int value, long nowMillis) {
        if (prefixes.family() == Family.IPV4) {
            prefixes.forEach((high, low, length) -> observe(history.idOf(high, length), value, nowMillis));
        }
    }

    private void observe(int prefix, int value, long nowMillis) {
        if (value == Route.NONE && held.get(prefix) == Route.NONE) {
            return;
        }
        boolean repeat = held.get(prefix) == value;
        hold(prefix, value);
        int old = explained.get(prefix);
        if (value == old ? observer.awaits(prefix, value) : observer.allows(prefix, value)) {
            explained.set(prefix, value);
            observer.confirm();
            long sentMillis = value == old ? History.UNTIMED : stopwatch.causedAtMillis(prefix, old, value);
            if (sentMillis != History.UNTIMED) {
                changesReceived++;
                longestStallMillis = Math.max(longestStallMillis, nowMillis - sentMillis);
            }
        } else if (value == Route.NONE) {
            routesWithdrawn++;
            note(prefix, "was withdrawn");
            clock.unsettled();
        } else {
            routesSentAgain++;
            note(
                    prefix,
                    repeat ? "was repeated" : value == old ? "came back" : "came with attributes that are out of date");
            clock.unsettled();
        }
    }

    private void note(int prefix, String harm) {
        latestDamaged = prefix;
        latestHarm = harm;
    }

    private void lose(int prefix) {
        if (held.get(prefix) != Route.NONE && !observer.allows(prefix, Route.NONE)) {
            routesWithdrawn++;
            note(prefix, "went with a session");
        }
        hold(prefix, Route.NONE);
    }

    /** A route that went while there was no session was never withdrawn, and is no repeat when it comes back. */
    private void excuseAbsences() {
        for (int prefix = 0; !resets.isEmpty() && prefix < history.index().limit(); prefix++) {
            if (held.get(prefix) == Route.NONE && observer.wanted(prefix) == Route.NONE) {
                explained.set(prefix, Route.NONE);
            }
        }
    }

    private void hold(int prefix, int value) {
        if (held.get(prefix) != value) {
            routes += (value == Route.NONE ? 0 : 1) - (held.get(prefix) == Route.NONE ? 0 : 1);
            held.set(prefix, value);
        }
    }
}
