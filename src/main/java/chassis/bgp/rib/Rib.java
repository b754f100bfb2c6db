package chassis.bgp.rib;

import chassis.bgp.policy.Export;
import chassis.bgp.policy.Identity;
import chassis.bgp.policy.Relation;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Update;
import chassis.net.ChangeQueue;
import chassis.net.Family;
import chassis.net.Interner;
import chassis.net.IpAddress;
import chassis.net.PackedPrefixes;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import com.google.common.collect.ObjectArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Every peer's paths for one family, and the best of them for each prefix. */
public final class Rib {
    /** Hears of every change to a best path. */
    @FunctionalInterface
    public interface Watcher {
        /**
         * Takes one change. The prefix keeps its id until this returns.
         *
         * @param critical whether a route is lost, has a new next hop, or is one of the critical prefixes
         */
        void bestChanged(int prefixId, boolean critical);
    }

    private static final int PATHS_PER_SLICE = 8192;

    private final Interior interior;
    private final List<Prefix> criticalPrefixes;
    private final PrefixIndex prefixes;
    private final Interner<PathAttributes> attributes = new Interner<>();
    private final Interner<AdjRibIn> neighbours = new Interner<>();
    private final Interner<Reach> reaches = new Interner<>();
    private final PathStore paths = new PathStore();
    private Watcher[] watchers = {};
    private final ChangeQueue held;
    private final Review review;
    private final Departures departures = new Departures(this);
    private Identity self;
    private boolean holding;
    private int reachable;

    Rib(Family family, Identity self, Interior interior, List<Prefix> criticalPrefixes) {
        this.self = self;
        this.interior = interior;
        this.criticalPrefixes = criticalPrefixes;
        prefixes = new PrefixIndex(family);
        held = new ChangeQueue(prefixes);
        review = new Review(prefixes);
    }

    public Family family() {
        return prefixes.family();
    }

    public PrefixIndex prefixes() {
        return prefixes;
    }

    /** How many prefixes have a best path. */
    public int size() {
        return reachable;
    }

    public void watch(Watcher watcher) {
        watchers = ObjectArrays.concat(watchers, watcher);
    }

    public void unwatch(Watcher watcher) {
        watchers =
                Arrays.stream(watchers).filter(other -> !other.equals(watcher)).toArray(Watcher[]::new);
    }

    /** While this is on, the watchers hear of no change until {@link #releaseHeld}. */
    public void hold(boolean on) {
        holding = on;
    }

    public void releaseHeld() {
        held.takeChanges(Integer.MAX_VALUE, prefix -> tell(prefix, bestPath(prefix) == PathStore.NONE));
    }

    public boolean hasStalePath(int prefix) {
        for (int path = paths.head(prefix); path != PathStore.NONE; path = paths.next(path)) {
            if (paths.stale(path)) {
                return true;
            }
        }
        return false;
    }

    /** The best path's attributes, as the import policy has left them. */
    public @Nullable PathAttributes best(int prefix) {
        int path = bestPath(prefix);
        return path == PathStore.NONE ? null : attributes.get(paths.imported(path));
    }

    /** The connected neighbour that the best path leads to; null if there is no path, or it is this router's own. */
    public @Nullable IpAddress nextHop(int prefix) {
        int path = bestPath(prefix);
        if (path == PathStore.NONE) {
            return null;
        }
        if (paths.reach(path) != Interner.NONE) {
            return reaches.get(paths.reach(path)).gateway();
        }
        IpAddress nextHop = attributes.get(paths.imported(path)).nextHop();
        return nextHop.unspecified() ? null : nextHop;
    }

    /** Visits every peer's path for the prefix, as it was received. */
    public void forEachReceived(int prefix, BiConsumer<Neighbour, PathAttributes> visitor) {
        for (int path = paths.head(prefix); path != PathStore.NONE; path = paths.next(path)) {
            if (source(path).relation() != Relation.LOCAL) {
                visitor.accept(source(path), attributesOf(path));
            }
        }
    }

    /** Every path for the prefix, the best at the front, each with the reason for its place. */
    public List<Verdict> explain(int prefix) {
        List<Verdict> verdicts = BestPath.rank(candidates(prefix, Long.MIN_VALUE));
        for (int path = paths.head(prefix); path != PathStore.NONE; path = paths.next(path)) {
            if (!paths.usable(path)) {
                String objection =
                        admission(source(path), prefix, attributesOf(path)).objection();
                verdicts.add(
                        new Verdict(candidate(path), false, objection == null ? "yet to be judged again" : objection));
            }
        }
        return verdicts;
    }

    Interner<PathAttributes> attributes() {
        return attributes;
    }

    Interner<AdjRibIn> neighbours() {
        return neighbours;
    }

    Interner<Reach> reaches() {
        return reaches;
    }

    Review review() {
        return review;
    }

    Departures departures() {
        return departures;
    }

    void identify(Identity identity) {
        if (!identity.equals(self)) {
            self = identity;
            review.doubt(table -> table.neighbour().relation().internal());
        }
    }

    /** Judges a slice of the doubted paths again. All of a prefix's change at once, so no passing best path is seen. */
    void reviewSlice() {
        for (int work = 0; work < PATHS_PER_SLICE && review.pending(); work++) {
            int prefix = review.next();
            long before = bestIdentity(prefix);
            int reachBefore = bestReach(prefix);
            attributes.retain((int) before);
            reaches.retain(reachBefore);
            boolean changed = false;
            for (int path = paths.head(prefix); path != PathStore.NONE; path = paths.next(path)) {
                AdjRibIn table = neighbours.get(paths.neighbour(path));
                if (review.doubts(table)) {
                    work++;
                    changed |= readmit(table, prefix, path);
                }
            }
            if (changed) {
                choose(prefix, before, reachBefore);
            }
            attributes.release((int) before);
            reaches.release(reachBefore);
            review.endIfDone();
        }
    }

    /** Hands an UPDATE's prefixes over as ids. The announcer is made once for each set of attributes. */
    void read(Update update, IntConsumer withdrawer, IntFunction<IntConsumer> announcers) {
        for (PackedPrefixes withdrawn : update.withdrawn()) {
            readPrefixes(withdrawn, withdrawer);
        }
        for (Update.Announcement announcement : update.announced()) {
            int attributeId = attributes.acquire(announcement.attributes());
            readPrefixes(announcement.prefixes(), announcers.apply(attributeId));
            attributes.release(attributeId);
        }
    }

    Admission admission(Neighbour from, int prefix, PathAttributes route) {
        return Admission.of(
                self, interior, from, from.policy().dependsOnPrefix() ? prefixes.prefix(prefix) : null, route);
    }

    Neighbour source(int path) {
        return neighbours.get(paths.neighbour(path)).neighbour();
    }

    PathStore paths() {
        return paths;
    }

    PathAttributes attributesOf(int path) {
        return attributes.get(paths.attributes(path));
    }

    /** The best path, unless it came from this neighbour. */
    int bestFor(int prefix, int neighbour) {
        int path = bestPath(prefix);
        return path == PathStore.NONE || paths.neighbour(path) == neighbour ? PathStore.NONE : path;
    }

    void put(int prefix, int neighbour, int attributeId, Admission admission) {
        long before = bestIdentity(prefix);
        int reachBefore = bestReach(prefix);
        int path = paths.find(prefix, neighbour);
        if (path == PathStore.NONE) {
            path = paths.add(prefix);
            prefixes.retain(prefix);
        }
        int replaced = paths.attributes(path);
        int changed = paths.changed(path);
        int reach = paths.reach(path);
        attributes.retain(attributeId);
        paths.set(path, neighbour, attributeId, admission.usable());
        if ((changed | reach) != Interner.NONE || admission.changed() != null || admission.reach() != null) {
            admit(path, admission);
        }
        choose(prefix, before, reachBefore);
        release(replaced, changed, reach);
    }

    void remove(int prefix, int path) {
        long before = bestIdentity(prefix);
        int reachBefore = bestReach(prefix);
        int removed = paths.attributes(path);
        int changed = paths.changed(path);
        int reach = paths.reach(path);
        paths.admit(path, false, Interner.NONE, Interner.NONE);
        paths.remove(prefix, path);
        choose(prefix, before, reachBefore);
        release(removed, changed, reach);
        prefixes.release(prefix);
    }

    /** Returns whether the path now fares otherwise. */
    private boolean readmit(AdjRibIn table, int prefix, int path) {
        boolean usable = paths.usable(path);
        int changed = paths.changed(path);
        int reach = paths.reach(path);
        admit(path, table.admission(prefix, attributesOf(path)));
        table.recount(usable, paths.usable(path));
        release(Interner.NONE, changed, reach);
        return usable != paths.usable(path) || changed != paths.changed(path) || reach != paths.reach(path);
    }

    private void admit(int path, Admission admission) {
        paths.admit(
                path,
                admission.usable(),
                admission.changed() == null ? Interner.NONE : attributes.acquire(admission.changed()),
                admission.reach() == null ? Interner.NONE : reaches.acquire(admission.reach()));
    }

    private void release(int received, int changed, int reach) {
        attributes.release(received);
        if ((changed | reach) != Interner.NONE) {
            attributes.release(changed);
            reaches.release(reach);
        }
    }

    private void readPrefixes(PackedPrefixes packed, IntConsumer reader) {
        if (packed.family() == prefixes.family()) {
            for (int prefix : prefixes.acquireAll(packed)) {
                reader.accept(prefix);
                prefixes.release(prefix);
            }
        }
    }

    private int bestPath(int prefix) {
        int path = paths.head(prefix);
        return path != PathStore.NONE && paths.usable(path) ? path : PathStore.NONE;
    }

    /** The best path's neighbour in the high half and its attributes in the low half; zero for none. */
    private long bestIdentity(int prefix) {
        int path = bestPath(prefix);
        return path == PathStore.NONE ? 0 : (long) paths.neighbour(path) << 32 | paths.imported(path);
    }

    private int bestReach(int prefix) {
        return reaches.size() == 0 ? Interner.NONE : paths.reach(bestPath(prefix));
    }

    private void choose(int prefix, long before, int reachBefore) {
        int head = paths.head(prefix);
        if (head != PathStore.NONE && paths.next(head) != PathStore.NONE) {
            int best = winner(prefix);
            if (best != PathStore.NONE && best != head) {
                paths.moveToHead(prefix, best);
            }
        }
        long after = bestIdentity(prefix);
        boolean rerouted = bestReach(prefix) != reachBefore;
        if (after == before && !rerouted) {
            return;
        }
        reachable += Long.signum(after) - Long.signum(before);
        if (holding) {
            held.add(prefix);
        } else {
            tell(prefix, (before != 0 && (rerouted || diverts((int) before, (int) after))) || chosenAsCritical(prefix));
        }
    }

    private void tell(int prefix, boolean critical) {
        for (Watcher watcher : watchers) {
            watcher.bestChanged(prefix, critical);
        }
    }

    private boolean diverts(int before, int after) {
        if (after == Interner.NONE) {
            return true;
        }
        PathAttributes route = attributes.get(after);
        return !route.nextHop().equals(attributes.get(before).nextHop()) || Export.confined(route);
    }

    private boolean chosenAsCritical(int prefixId) {
        if (criticalPrefixes.isEmpty()) {
            return false;
        }
        Prefix prefix = prefixes.prefix(prefixId);
        return criticalPrefixes.stream().anyMatch(critical -> critical.contains(prefix));
    }

    /** Most decisions fall in the steps that a merit sums up, and those need no candidates to be made. */
    private int winner(int prefix) {
        int best = PathStore.NONE;
        long highest = Long.MIN_VALUE;
        boolean tied = false;
        for (int path = paths.head(prefix); path != PathStore.NONE; path = paths.next(path)) {
            long merit = paths.usable(path) ? merit(path) : Long.MIN_VALUE;
            tied = merit == highest || (tied && merit < highest);
            if (merit > highest) {
                highest = merit;
                best = path;
            }
        }
        return tied && best != PathStore.NONE
                ? BestPath.choose(candidates(prefix, highest)).path()
                : best;
    }

    private long merit(int path) {
        return BestPath.merit(source(path), attributes.get(paths.imported(path)));
    }

    private List<Candidate> candidates(int prefix, long leastMerit) {
        List<Candidate> candidates = new ArrayList<>(4);
        for (int path = paths.head(prefix); path != PathStore.NONE; path = paths.next(path)) {
            if (paths.usable(path) && merit(path) >= leastMerit) {
                candidates.add(candidate(path));
            }
        }
        return candidates;
    }

    private Candidate candidate(int path) {
        Reach reach = paths.reach(path) == Interner.NONE ? null : reaches.get(paths.reach(path));
        return new Candidate(path, source(path), attributes.get(paths.imported(path)), reach, paths.stale(path));
    }
}
