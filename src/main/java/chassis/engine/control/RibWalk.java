package chassis.engine.control;

import chassis.bgp.rib.Neighbour;
import chassis.bgp.rib.Rib;
import chassis.bgp.wire.UpdateWriter;
import chassis.fabric.status.RibPage;
import chassis.fabric.status.UnavailableException;
import chassis.net.PrefixIndex;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Cuts the RIB into pages. A cursor is a family's number above a prefix's id. */
final class RibWalk {
    private static final int IDS_PER_PAGE = 16_384;
    private static final int PAGE_BYTES = 512 * 1024;

    /** A message's fixed part and a prefix. */
    private static final int BYTES_PER_PATH = 64;

    private final Map<String, UpdateWriter> writers = new HashMap<>();
    private final Rib rib;
    private int bytes;

    private RibWalk(Rib rib) {
        this.rib = rib;
    }

    static RibPage page(Replica replica, long epoch, long cursor) {
        List<Rib> ribs = replica.ribs().all();
        if (cursor >>> 32 >= ribs.size() || (int) cursor < 0) {
            throw new UnavailableException("no page of the RIB has the cursor " + cursor);
        }
        int family = (int) (cursor >>> 32);
        RibWalk walk = new RibWalk(ribs.get(family));
        int id = walk.write((int) cursor);
        long next = (long) family << 32 | id;
        if (id >= walk.rib.prefixes().limit()) {
            next = family + 1 == ribs.size() ? RibPage.END : (family + 1L) << 32;
        }
        List<RibPage.Source> sources = replica.connections().stream()
                .filter(Connection::hasTables)
                .map(connection ->
                        walk.source(connection.tables().in(walk.rib.family()).neighbour()))
                .sorted(Comparator.comparing(RibPage.Source::name))
                .toList();
        return new RibPage(replica.ribs().self().routerId(), epoch, sources, next);
    }

    /** Returns the id at which it has stopped. */
    private int write(int from) {
        PrefixIndex prefixes = rib.prefixes();
        int id = from;
        for (; id < prefixes.limit() && id - from < IDS_PER_PAGE && bytes < PAGE_BYTES; id++) {
            int prefix = id;
            rib.forEachReceived(prefix, (neighbour, route) -> {
                bytes += BYTES_PER_PATH + route.size();
                writers.computeIfAbsent(neighbour.name(), name -> UpdateWriter.canonical(rib.family()))
                        .add(prefixes.high(prefix), prefixes.low(prefix), prefixes.length(prefix), route);
            });
        }
        return id;
    }

    private RibPage.Source source(Neighbour from) {
        UpdateWriter writer = writers.get(from.name());
        return new RibPage.Source(
                from.name(),
                from.address(),
                from.asn(),
                from.routerId(),
                writer == null ? new byte[0] : writer.finish());
    }
}
