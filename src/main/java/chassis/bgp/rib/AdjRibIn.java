package chassis.bgp.rib;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.TableDigest;
import chassis.bgp.wire.Update;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What one session has announced. Its routes live in the {@link Rib}, among the other peers' paths. */
public final class AdjRibIn implements RouteSet {
    /** Guesses at what a route and a set of attributes take of the heap, in all the tables of an engine. */
    private static final int BYTES_PER_ROUTE = 100;

    private static final int BYTES_PER_ATTRIBUTES = 150;

    private final Rib rib;
    private final int id;
    private final PathStore paths;
    private final LazyDigest digest;
    private Neighbour neighbour;

    /** The attributes last judged, and their admission. Routes with equal attributes mostly come together. */
    private @Nullable PathAttributes judged;

    private Admission admission = Admission.PLAIN;
    private long footprint;
    private int lastAttributeBytes;
    private int stale;
    private int size;
    private int accepted;
    private boolean closed;

    public AdjRibIn(Rib rib, Neighbour neighbour) {
        this.rib = rib;
        this.neighbour = neighbour;
        if (rib.departures().includes(neighbour.address())) {
            // Or the peer could be sent the routes of its own last session.
            rib.departures().finish();
        }
        paths = rib.paths();
        digest = new LazyDigest(rib.prefixes(), this);
        id = rib.neighbours().acquire(this);
        rib.review().add(this);
    }

    public Neighbour neighbour() {
        return neighbour;
    }

    /** Takes the neighbour's new settings. If they differ, its routes are judged again, a slice at a time. */
    public void neighbour(Neighbour next) {
        if (!next.equals(neighbour)) {
            rib.review().doubt(this);
        }
        neighbour = next;
    }

    /** About how much memory the routes take. */
    public long footprint() {
        return footprint + (long) BYTES_PER_ROUTE * size;
    }

    @Override
    public PrefixIndex prefixes() {
        return rib.prefixes();
    }

    @Override
    public int size() {
        return size;
    }

    /** How many of the routes may be chosen. */
    public int accepted() {
        return accepted;
    }

    /** How many of the routes are left from an earlier session. */
    public int stale() {
        return stale;
    }

    @Override
    public boolean stale(int prefixId) {
        int path = paths.find(prefixId, id);
        return path != PathStore.NONE && paths.stale(path);
    }

    @Override
    public @Nullable PathAttributes route(int prefixId) {
        int path = paths.find(prefixId, id);
        return path == PathStore.NONE ? null : rib.attributesOf(path);
    }

    @Override
    public TableDigest digest() {
        return digest.get();
    }

    @Override
    public void apply(Update update) {
        read(update, this::announcer);
    }

    /** Takes routes that are stale already, as a snapshot may have them. */
    public void applyAsStale(Update update) {
        read(update, attributeId -> announcer(attributeId).andThen(prefix -> mark(paths.find(prefix, id), true)));
    }

    public void markStale() {
        for (int prefix = 0; stale < size; prefix++) {
            mark(paths.find(prefix, id), true);
        }
    }

    /** Unmarks the routes outside these buckets of the {@link TableDigest}. */
    public void confirmAllBut(BitSet buckets) {
        for (int prefix = 0; stale > 0 && prefix < rib.prefixes().limit(); prefix++) {
            if (stale(prefix) && !buckets.get(digest.bucket(prefix))) {
                mark(paths.find(prefix, id), false);
            }
        }
    }

    /** Withdraws the routes that are still stale. */
    public void sweep() {
        for (int prefix = 0; stale > 0; prefix++) {
            if (stale(prefix)) {
                withdraw(prefix);
            }
        }
    }

    /** Withdraws every route, in a large RIB a slice at a time. The table must not be used afterwards. */
    public void close() {
        closed = true;
        rib.departures().add(this);
    }

    boolean closed() {
        return closed;
    }

    /** Leaves the RIB if the last route has gone, and returns whether it has. */
    boolean releaseIfEmpty() {
        if (size == 0) {
            rib.review().remove(this);
            rib.neighbours().release(id);
        }
        return size == 0;
    }

    int id() {
        return id;
    }

    /** Announces one prefix, or withdraws it if there is no route. */
    void set(Prefix prefix, @Nullable PathAttributes route) {
        int prefixId =
                rib.prefixes().acquire(prefix.address().high(), prefix.address().low(), prefix.length());
        if (route == null) {
            withdraw(prefixId);
        } else {
            int attributeId = rib.attributes().acquire(route);
            announcer(attributeId).accept(prefixId);
            rib.attributes().release(attributeId);
        }
        rib.prefixes().release(prefixId);
    }

    Admission admission(int prefix, PathAttributes route) {
        if (!route.equals(judged) || neighbour.policy().dependsOnPrefix()) {
            judged = route;
            admission = rib.admission(neighbour, prefix, route);
        }
        return admission;
    }

    void forgetAdmission() {
        judged = null;
    }

    void recount(boolean wasUsable, boolean usable) {
        accepted += (usable ? 1 : 0) - (wasUsable ? 1 : 0);
    }

    private void read(Update update, IntFunction<IntConsumer> announcers) {
        int known = rib.attributes().size();
        rib.read(update, this::withdraw, announcers);
        footprint += (long) (rib.attributes().size() - known) * (BYTES_PER_ATTRIBUTES + lastAttributeBytes);
    }

    private IntConsumer announcer(int attributeId) {
        PathAttributes attributes = rib.attributes().get(attributeId);
        lastAttributeBytes = attributes.size();
        // Most policies judge all the prefixes of an UPDATE alike.
        Admission common = neighbour.policy().dependsOnPrefix() ? null : admission(PrefixIndex.ABSENT, attributes);
        return prefix -> {
            int path = paths.find(prefix, id);
            if (path != PathStore.NONE && paths.attributes(path) == attributeId) {
                // A route that comes back as it was needs no new decision.
                mark(path, false);
                return;
            }
            digest.changing(prefix, attributes);
            uncount(path);
            Admission verdict = common == null ? admission(prefix, attributes) : common;
            rib.put(prefix, id, attributeId, verdict);
            size++;
            recount(false, verdict.usable());
        };
    }

    void withdraw(int prefix) {
        int path = paths.find(prefix, id);
        if (path != PathStore.NONE) {
            digest.changing(prefix, null);
            uncount(path);
            rib.remove(prefix, path);
        }
    }

    private void mark(int path, boolean isStale) {
        if (path != PathStore.NONE && paths.stale(path) != isStale) {
            paths.stale(path, isStale);
            stale += isStale ? 1 : -1;
        }
    }

    private void uncount(int path) {
        if (path != PathStore.NONE) {
            mark(path, false);
            size--;
            accepted -= paths.usable(path) ? 1 : 0;
        }
    }
}
