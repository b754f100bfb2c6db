package chassis.bgp.rib;

import chassis.net.IpAddress;
import java.util.ArrayList;
import java.util.List;

/**
 * The closed tables that still have routes. A whole Internet table takes too long to withdraw in one step. They all leave a
 * prefix together, so that no path of one is announced in place of another's.
 */
final class Departures {
    private static final int IDS_PER_SLICE = 32_768;

    private final Rib rib;
    private final List<AdjRibIn> tables = new ArrayList<>();

    /** Goes round the ids, so that tables which keep closing cannot hold an earlier one back. */
    private int next;

    Departures(Rib rib) {
        this.rib = rib;
    }

    /** From a small RIB it is gone when this returns. */
    void add(AdjRibIn table) {
        if (!table.releaseIfEmpty()) {
            tables.add(table);
            if (rib.prefixes().limit() <= IDS_PER_SLICE) {
                finish();
            }
        }
    }

    boolean pending() {
        return !tables.isEmpty();
    }

    void slice() {
        if (pending()) {
            int limit = rib.prefixes().limit();
            for (int end = Math.min(limit, next + IDS_PER_SLICE); next < end; next++) {
                clear(next);
            }
            next = next < limit ? next : 0;
            tables.removeIf(AdjRibIn::releaseIfEmpty);
        }
    }

    void finish() {
        while (pending()) {
            slice();
        }
    }

    boolean includes(IpAddress neighbour) {
        return tables.stream().anyMatch(table -> table.neighbour().address().equals(neighbour));
    }

    private void clear(int prefix) {
        PathStore paths = rib.paths();
        int path = paths.head(prefix);
        while (path != PathStore.NONE) {
            AdjRibIn table = rib.neighbours().get(paths.neighbour(path));
            if (table.closed()) {
                table.withdraw(prefix);
                // Choosing again may have reordered the paths.
                path = paths.head(prefix);
            } else {
                path = paths.next(path);
            }
        }
    }
}
