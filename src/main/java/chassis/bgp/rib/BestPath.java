package chassis.bgp.rib;

import chassis.bgp.policy.Relation;
import chassis.bgp.wire.Origin;
import chassis.bgp.wire.PathAttributes;
import chassis.net.IpAddress;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The decision process of RFC 4271, 9.1.2.2, and RFC 4456, 9. Each step removes the paths that lose to any other
 * that is left, which makes MED deterministic.
 */
final class BestPath {
    /**
     * One step, in which the lowest cost wins.
     *
     * @param league which paths are compared with each other; null for all
     */
    private record Step(
            String name,
            ToLongFunction<Candidate> cost,
            @Nullable ToLongFunction<Candidate> league) {
        Step(String name, ToLongFunction<Candidate> cost) {
            this(name, cost, null);
        }
    }

    private static final List<Origin> ORIGINS = List.of(Origin.values());
    private static final List<Step> STEPS = List.of(
            new Step("originated here", path -> path.neighbour().relation() == Relation.LOCAL ? 0 : 1),
            new Step("local preference", path -> -path.attributes().localPref()),
            new Step("AS path length", path -> path.attributes().asPathLength()),
            new Step("origin", path -> ORIGINS.indexOf(path.attributes().origin())),
            new Step("MED", path -> path.attributes().med(), Candidate::neighbourAs),
            new Step(
                    "external over internal",
                    path -> path.neighbour().relation().internal() ? 1 : 0),
            new Step("IGP metric", Candidate::interiorCost),
            new Step("router id", Candidate::routerId),
            new Step("cluster list length", Candidate::clusterListLength));

    private static final Comparator<Candidate> BY_ADDRESS = Comparator.<Candidate, IpAddress>comparing(
                    path -> path.neighbour().address())
            .thenComparing(path -> path.neighbour().name());

    private BestPath() {}

    /** Sums up the steps before MED: a path loses in one of them to any path with a higher merit. */
    static long merit(Neighbour from, PathAttributes attributes) {
        return from.relation() == Relation.LOCAL ? Long.MAX_VALUE : attributes.merit();
    }

    static Candidate choose(List<Candidate> candidates) {
        List<Candidate> left = candidates;
        for (int i = 0; i < STEPS.size() && left.size() > 1; i++) {
            left = survivors(left, STEPS.get(i), null);
        }
        return left.size() == 1 ? left.get(0) : Collections.min(left, BY_ADDRESS);
    }

    /** The best, then the others from the last one put out to the earliest. */
    static List<Verdict> rank(List<Candidate> candidates) {
        List<Verdict> verdicts = new ArrayList<>(candidates.size());
        List<Candidate> left = candidates;
        String deciding = "only path";
        for (int i = 0; i < STEPS.size() && left.size() > 1; i++) {
            left = survivors(left, STEPS.get(i), verdicts);
            deciding = STEPS.get(i).name;
        }
        if (!left.isEmpty()) {
            Candidate best = Collections.min(left, BY_ADDRESS);
            deciding = left.size() > 1 ? "peer address" : deciding;
            for (Candidate tied : left) {
                if (tied.path() != best.path()) {
                    verdicts.add(new Verdict(tied, false, deciding));
                }
            }
            verdicts.add(new Verdict(best, true, deciding));
        }
        Collections.reverse(verdicts);
        return verdicts;
    }

    private static List<Candidate> survivors(List<Candidate> candidates, Step step, @Nullable List<Verdict> losers) {
        long[] costs = new long[candidates.size()];
        long lowest = Long.MAX_VALUE;
        boolean tied = true;
        for (int i = 0; i < costs.length; i++) {
            costs[i] = step.cost.applyAsLong(candidates.get(i));
            lowest = Math.min(lowest, costs[i]);
            tied &= costs[i] == costs[0];
        }
        if (tied) {
            return candidates;
        }
        long[] lowestInLeague = step.league == null ? null : lowestInLeague(candidates, costs, step.league);
        List<Candidate> kept = new ArrayList<>(candidates.size());
        for (int i = 0; i < costs.length; i++) {
            Candidate candidate = candidates.get(i);
            if (costs[i] == (lowestInLeague == null ? lowest : lowestInLeague[i])) {
                kept.add(candidate);
            } else if (losers != null) {
                losers.add(new Verdict(candidate, false, step.name));
            }
        }
        return kept;
    }

    private static long[] lowestInLeague(List<Candidate> candidates, long[] costs, ToLongFunction<Candidate> league) {
        long[] leagues = new long[costs.length];
        Long2LongOpenHashMap lowest = new Long2LongOpenHashMap(costs.length);
        for (int i = 0; i < costs.length; i++) {
            leagues[i] = league.applyAsLong(candidates.get(i));
            lowest.put(leagues[i], Math.min(costs[i], lowest.getOrDefault(leagues[i], Long.MAX_VALUE)));
        }
        Arrays.setAll(leagues, i -> lowest.get(leagues[i]));
        return leagues;
    }
}
