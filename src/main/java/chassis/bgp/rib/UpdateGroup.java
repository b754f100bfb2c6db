package chassis.bgp.rib;

import static java.util.Objects.requireNonNull;

import chassis.bgp.policy.Export;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.net.Family;
import chassis.net.Interner;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One round of packing for peers with the same export. Each set of attributes is exported once, and peers that need the
 * same routes get one chunk of UPDATEs between them. A peer that falls behind gets chunks of its own until it catches up.
 */
public final class UpdateGroup<M> {
    /** A guess at the bytes for each route, so that few prefixes are taken that the chunk then has no room for. */
    private static final int BYTES_PER_ROUTE = 30;
    /** Bounds the time that a round takes, however many members there are. */
    private static final int PREFIXES_PER_ROUND = 200_000;

    /** Takes what a round makes. */
    public interface Sink<M> {
        /** The members' Adj-RIBs-Out already count these messages as sent. */
        void send(List<M> members, byte[] updates);

        /** No message has room for these attributes, so routes with them are withheld (RFC 4271, 9.2). */
        void tooLong(Prefix prefix, PathAttributes attributes);
    }

    private final Rib rib;
    private final Export export;
    private final Sink<M> sink;
    private final Long2IntOpenHashMap exported = new Long2IntOpenHashMap();

    private final boolean byPrefix;

    /** What an internal peer is sent depends on where the route came from. */
    private final boolean bySource;

    /** Neighbouring prefixes mostly share their attributes. */
    private long recentKey = -1;

    private int recentId;

    private UpdateGroup(Rib rib, Export export, Sink<M> sink) {
        this.rib = rib;
        this.export = export;
        this.sink = sink;
        byPrefix = export.policy().dependsOnPrefix();
        bySource = export.to().internal();
        exported.defaultReturnValue(-1);
    }

    /** Sends each member at most one chunk of at most {@code chunkBytes}, which must hold any one message. */
    public static <M> void pack(Rib rib, Export export, Map<M, UpdateQueue> members, int chunkBytes, Sink<M> sink) {
        new UpdateGroup<>(rib, export, sink).round(members, chunkBytes);
    }

    private void round(Map<M, UpdateQueue> members, int chunkBytes) {
        int count = Math.max(64, Math.min(chunkBytes / BYTES_PER_ROUTE, PREFIXES_PER_ROUND / members.size()));
        Map<LongArrayList, List<M>> inStep = new LinkedHashMap<>();
        members.forEach((member, queue) -> {
            LongArrayList difference = queue.takeDifference(count, this::export);
            if (!difference.isEmpty()) {
                inStep.computeIfAbsent(difference, key -> new ArrayList<>()).add(member);
            }
        });
        inStep.forEach((difference, alike) -> {
            UpdateWriter writer = new UpdateWriter(
                            rib.prefixes().family(), export.fourByteAs(), export.maxMessageBytes())
                    .withLinkLocal(export.nextHop(), export.linkLocal());
            int written = write(difference, writer, chunkBytes);
            for (M member : alike) {
                commit(difference, written, requireNonNull(members.get(member)));
            }
            sink.send(alike, writer.finish());
        });
        exported.values().forEach((int id) -> rib.attributes().release(id));
    }

    private int export(int prefix, int path) {
        if (path == PathStore.NONE) {
            return Interner.NONE;
        }
        int attributeId = rib.paths().imported(path);

        long source = bySource ? rib.paths().neighbour(path) : 0;
        long key = byPrefix ? prefix : source << 32 | attributeId;
        int id = key == recentKey ? recentId : exported.get(key);
        if (id < 0) {
            Neighbour from = rib.source(path);
            PathAttributes changed = export.apply(
                    byPrefix ? rib.prefixes().prefix(prefix) : null,
                    rib.attributes().get(attributeId),
                    from.relation(),
                    from.routerId());
            int room = export.maxMessageBytes() - (export.linkLocal() == null ? 0 : Family.IPV6.bytes());
            if (changed != null && !UpdateWriter.fits(changed, export.fourByteAs(), room)) {
                sink.tooLong(rib.prefixes().prefix(prefix), changed);
                changed = null;
            }
            id = changed == null ? Interner.NONE : rib.attributes().acquire(changed);
            exported.put(key, id);
        }
        recentKey = key;
        recentId = id;
        return id;
    }

    private int write(LongArrayList difference, UpdateWriter writer, int chunkBytes) {
        PrefixIndex prefixes = rib.prefixes();
        int written = 0;
        for (; written < difference.size(); written++) {
            long route = difference.getLong(written);
            int prefix = (int) route;
            int attributeId = (int) (route >>> 32);
            PathAttributes attributes =
                    attributeId == Interner.NONE ? null : rib.attributes().get(attributeId);
            boolean nearlyFull = writer.size() + export.maxMessageBytes() > chunkBytes;
            if (written > 0 && nearlyFull && writer.size() + writer.cost(attributes) > chunkBytes) {
                break;
            }
            writer.add(prefixes.high(prefix), prefixes.low(prefix), prefixes.length(prefix), attributes);
        }
        return written;
    }

    private static void commit(LongArrayList difference, int written, UpdateQueue queue) {
        for (int i = 0; i < difference.size(); i++) {
            long route = difference.getLong(i);
            if (i < written) {
                queue.out().set((int) route, (int) (route >>> 32));
            } else {
                queue.putBack((int) route);
            }
        }
    }
}
