package chassis.bgp.rib;

import chassis.net.PrefixIndex;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The place of a walk that judges paths again, after a change to a policy or to the interior routes. It goes round the
 * ids, so changes that keep coming starve no part of the table.
 */
final class Review {
    private final PrefixIndex prefixes;
    private final Set<AdjRibIn> tables = new LinkedHashSet<>();
    private final Set<AdjRibIn> doubted = new HashSet<>();
    private int limit;
    private int left;
    private int at;

    Review(PrefixIndex prefixes) {
        this.prefixes = prefixes;
    }

    void add(AdjRibIn table) {
        tables.add(table);
    }

    void remove(AdjRibIn table) {
        tables.remove(table);
        doubted.remove(table);
    }

    void doubt(Predicate<AdjRibIn> affected) {
        tables.stream().filter(affected).forEach(this::doubt);
    }

    void doubt(AdjRibIn table) {
        table.forgetAdmission();
        if (table.size() > 0) {
            doubted.add(table);
            limit = prefixes.limit();
            left = limit;
        }
    }

    boolean doubts(AdjRibIn table) {
        return doubted.contains(table);
    }

    boolean pending() {
        return !doubted.isEmpty();
    }

    /** The next id, which may be out of use. */
    int next() {
        left--;
        at = (at + 1) % limit;
        return at;
    }

    void endIfDone() {
        if (left == 0) {
            doubted.clear();
        }
    }
}
