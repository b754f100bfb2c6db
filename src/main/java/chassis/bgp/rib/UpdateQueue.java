package chassis.bgp.rib;

import chassis.net.ChangeQueue;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;

/**
 * The prefixes for which one peer may hold the wrong route. Critical changes go before the others, and those before a walk
 * over the whole table.
 */
public final class UpdateQueue implements Rib.Watcher {
    private final Rib rib;
    private final AdjRibIn in;
    private final AdjRibOut out;
    private final ChangeQueue critical;
    private final ChangeQueue ordinary;
    /** The critical prefixes among those last taken. */
    private final IntOpenHashSet takenAsCritical = new IntOpenHashSet(0);

    private boolean criticalOnly;
    /** Acted on when routes are next taken, so that a burst of requests costs one pass over the table. */
    private boolean refreshAsked;

    public UpdateQueue(Rib rib, AdjRibIn in, AdjRibOut out) {
        this.rib = rib;
        this.in = in;
        this.out = out;
        critical = new ChangeQueue(rib.prefixes());
        ordinary = new ChangeQueue(rib.prefixes());
        rib.watch(this);
    }

    @Override
    public void bestChanged(int prefixId, boolean isCritical) {
        (isCritical ? critical : ordinary).add(prefixId);
    }

    /** Holds back, or lets pass again, everything that is not critical. */
    public void criticalOnly(boolean only) {
        criticalOnly = only;
    }

    /** Whether there is anything to take that is not held back. */
    public boolean ready() {
        return criticalOnly ? critical.hasChanges() : !isEmpty();
    }

    public boolean isEmpty() {
        return critical.isEmpty() && ordinary.isEmpty();
    }

    /** Has every prefix looked at, which finds whatever differs from before this queue began. */
    public void walk() {
        ordinary.walk();
    }

    /** Has the whole table sent again (RFC 2918). */
    public void refresh() {
        refreshAsked = true;
        ordinary.walk();
    }

    public void close() {
        rib.unwatch(this);
        critical.clear();
        ordinary.clear();
    }

    AdjRibOut out() {
        return out;
    }

    /**
     * Takes about {@code count} prefixes and gives those that need a message, each below the id of the attributes that it
     * should have. They are sorted, which puts equal attributes together and withdrawals in front.
     */
    LongArrayList takeDifference(int count, IntBinaryOperator export) {
        LongArrayList difference = new LongArrayList();
        IntConsumer compare = prefix -> {
            int wanted = export.applyAsInt(prefix, rib.bestFor(prefix, in.id()));
            if (!out.holds(prefix, wanted)) {
                difference.add((long) wanted << 32 | prefix);
            }
        };
        if (refreshAsked) {
            refreshAsked = false;
            out.doubtAll();
        }
        takenAsCritical.clear();
        int left = count - critical.takeChanges(count, compare.andThen(takenAsCritical::add));
        if (!criticalOnly) {
            left -= ordinary.takeChanges(left, compare);
            ordinary.takeWalk(left, compare);
        }
        Arrays.sort(difference.elements(), 0, difference.size());
        // A prefix may have stood in both queues and in the walk.
        int distinct = 0;
        for (int i = 0; i < difference.size(); i++) {
            if (i == 0 || difference.getLong(i) != difference.getLong(distinct - 1)) {
                difference.set(distinct++, difference.getLong(i));
            }
        }
        difference.size(distinct);
        return difference;
    }

    /** Returns a prefix that there was no room for. */
    void putBack(int prefix) {
        bestChanged(prefix, takenAsCritical.contains(prefix));
    }
}
