package chassis.bgp.rib;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.net.PrefixIndex;
import java.util.ArrayDeque;
import java.util.List;

/**
 * Writes tables out as UPDATEs, a piece at a time, while they go on changing. A reader that applies the pieces and
 * the table's own stream in the order that they were made ends with the same table: a prefix that never changes keeps its
 * id and is met on the way, and one that changes is in the stream.
 */
public final class TableCopy {
    private static final int IDS_PER_PIECE = 65_536;

    private final ArrayDeque<RouteSet> tables;
    private int next;

    /** One table after the other, as for the families of a session. */
    public TableCopy(List<? extends RouteSet> tables) {
        this.tables = new ArrayDeque<>(tables);
    }

    public boolean done() {
        while (!tables.isEmpty()
                && (tables.element().size() == 0
                        || next >= tables.element().prefixes().limit())) {
            tables.remove();
            next = 0;
        }
        return tables.isEmpty();
    }

    /**
     * UPDATEs in the canonical dialect.
     *
     * @param stale those for the routes that are left from an earlier session
     */
    public record Piece(byte[] current, byte[] stale) {}

    /** About {@code bytes} of messages, and perhaps none. */
    public Piece piece(int bytes) {
        if (done()) {
            return new Piece(new byte[0], new byte[0]);
        }
        RouteSet table = tables.element();
        PrefixIndex prefixes = table.prefixes();
        UpdateWriter current = UpdateWriter.canonical(prefixes.family());
        UpdateWriter stale = UpdateWriter.canonical(prefixes.family());
        int end = Math.min(prefixes.limit(), next + IDS_PER_PIECE);
        for (; next < end && current.size() + stale.size() < bytes; next++) {
            PathAttributes route = table.route(next);
            if (route != null) {
                (table.stale(next) ? stale : current)
                        .add(prefixes.high(next), prefixes.low(next), prefixes.length(next), route);
            }
        }
        return new Piece(current.finish(), stale.finish());
    }
}
