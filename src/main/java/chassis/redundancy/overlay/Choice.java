package chassis.redundancy.overlay;

import chassis.redundancy.Surroundings;
import java.util.Collection;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which engine a card should make the active one for a protocol, and when. */
final class Choice {

    /** Cards that see the same loads move at different times within this, so that they do not all move together. */
    private static final int LONGEST_BALANCING_DELAY_MILLIS = 2000;

    private static final long NEVER = Long.MAX_VALUE;

    private final Surroundings context;
    private final Distributor.Card card;
    private long startAtMillis = NEVER;
    private long balanceAtMillis = NEVER;

    Choice(Surroundings context, Distributor.Card card) {
        this.context = context;
        this.card = card;
    }

    /** For a card that has just started. It waits a little for its preferred engine, to spare itself a move. */
    @Nullable
    Association initial(Preference preference, Collection<Association> engines) {
        Association best = successor(preference, engines);
        if (best == null) {
            return null;
        }
        startAtMillis = Math.min(startAtMillis, context.awakeMillis() + 2 * context.failureTimeoutMillis());
        return rank(preference, best) == 0 || context.awakeMillis() >= startAtMillis ? best : null;
    }

    /** The best of those that could take over now. */
    @Nullable
    Association successor(Preference preference, Collection<Association> engines) {
        return best(preference, engines.stream().filter(Association::usable));
    }

    /** An engine that is worth leaving the active one for. */
    @Nullable
    Association better(Preference preference, Collection<Association> engines, Association active) {
        Association best = best(preference, engines.stream().filter(other -> other.trusted(card.holdDownMillis())));
        if (best != null && rank(preference, best) < rank(preference, active)) {
            return best;
        }
        if (best == null || preference.rule() != Preference.Rule.BY_LOAD || active.load() - best.load() < 2) {
            balanceAtMillis = NEVER;
            return null;
        }
        if (balanceAtMillis == NEVER) {
            balanceAtMillis = context.awakeMillis() + context.random().nextInt(LONGEST_BALANCING_DELAY_MILLIS);
        }
        return context.awakeMillis() >= balanceAtMillis ? best : null;
    }

    private @Nullable Association best(Preference preference, Stream<Association> engines) {
        boolean byLoad = preference.rule() == Preference.Rule.BY_LOAD;
        return engines.min(Comparator.<Association>comparingInt(engine -> rank(preference, engine))
                        .thenComparingInt(engine -> byLoad ? engine.load() : 0)
                        .thenComparingInt(engine -> card.hops(engine.engine))
                        .thenComparing(engine -> engine.engine))
                .orElse(null);
    }

    private int rank(Preference preference, Association association) {
        int place = preference.engines().indexOf(association.engine);
        if (place < 0) {
            return Integer.MAX_VALUE;
        }
        return switch (preference.rule()) {
            case LISTED -> place;
            case WITH_BGP -> association.engine.equals(card.bgpEngine()) ? 0 : 1;
            case BY_LOAD -> 0;
        };
    }
}
