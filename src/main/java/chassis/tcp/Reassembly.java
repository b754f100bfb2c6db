package chassis.tcp;

import chassis.net.StreamWindow;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** An inbound stream: the bytes that have come in order and are not yet released, and the pieces beyond a gap. */
final class Reassembly {
    /** A full window of the smallest usual segments has this many. */
    private static final int MAX_PIECES = 2048;

    private static final long OPEN = Long.MAX_VALUE;

    private final StreamWindow ordered;

    /** No two overlap. */
    private final NavigableMap<Long, byte[]> ahead = new TreeMap<>();

    private long finAt = OPEN;

    /** Takes a run of bytes. */
    interface Reader {
        void piece(long offset, byte[] bytes, boolean fin);
    }

    Reassembly(long offset) {
        ordered = new StreamWindow(offset);
    }

    StreamWindow ordered() {
        return ordered;
    }

    boolean finished() {
        return ordered.end() == finAt;
    }

    /** RCV.NXT, which counts the FIN. */
    long next() {
        return ordered.end() + (finished() ? 1 : 0);
    }

    boolean hasGap() {
        return !ahead.isEmpty();
    }

    /** A piece that fills the first gap is always welcome, so the stream cannot stall. */
    boolean hasRoom(long offset) {
        return offset <= ordered.end() || ahead.size() < MAX_PIECES;
    }

    void add(long offset, byte[] bytes, boolean fin) {
        if (finished()) {
            return;
        }
        long end = offset + bytes.length;
        if (offset > ordered.end()) {
            keep(offset, bytes);
        } else {
            append(offset, bytes);
            while (!ahead.isEmpty() && ahead.firstKey() <= ordered.end()) {
                Map.Entry<Long, byte[]> piece = ahead.pollFirstEntry();
                append(piece.getKey(), piece.getValue());
            }
        }
        finAt = fin && end >= ordered.end() ? end : finAt;
    }

    /** Gives all that it holds, so that adding the pieces to an empty one makes a copy. */
    void forEach(int pieceBytes, Reader reader) {
        for (long at = ordered.start(); at < ordered.end(); at += pieceBytes) {
            reader.piece(at, ordered.copy(at, pieceBytes), false);
        }
        ahead.forEach((offset, bytes) -> reader.piece(offset, bytes, false));
        if (finAt != OPEN) {
            reader.piece(finAt, Segment.NO_BYTES, true);
        }
    }

    /** The edges of the first runs beyond a gap, after the one that holds the latest arrival (RFC 2018, 4). */
    LongArrayList blocks(long latest, int limit) {
        LongArrayList edges = new LongArrayList();
        ahead.forEach((offset, bytes) -> {
            if (!edges.isEmpty() && edges.getLong(edges.size() - 1) == offset) {
                edges.removeLong(edges.size() - 1);
            } else {
                edges.add(offset.longValue());
            }
            edges.add(offset + bytes.length);
        });
        for (int at = 2; at < edges.size(); at += 2) {
            long[] block = {edges.getLong(at), edges.getLong(at + 1)};
            if (block[0] <= latest && latest < block[1]) {
                edges.removeElements(at, at + 2);
                edges.addElements(0, block);
            }
        }
        edges.size(Math.min(edges.size(), 2 * limit));
        return edges;
    }

    private void append(long offset, byte[] bytes) {
        long end = offset + bytes.length;
        if (end > ordered.end()) {
            ordered.append(slice(offset, bytes, ordered.end(), end));
        }
    }

    private void keep(long offset, byte[] bytes) {
        Map.Entry<Long, byte[]> before = ahead.floorEntry(offset);
        long from = before == null ? offset : Math.max(offset, before.getKey() + before.getValue().length);
        long to = offset + bytes.length;
        Map.Entry<Long, byte[]> last = ahead.lowerEntry(to);
        if (last != null && last.getKey() + last.getValue().length > to) {
            to = last.getKey();
        }
        if (from < to) {
            ahead.subMap(from, to).clear();
            ahead.put(from, slice(offset, bytes, from, to));
        }
    }

    private static byte[] slice(long offset, byte[] bytes, long from, long to) {
        return to - from == bytes.length
                ? bytes
                : Arrays.copyOfRange(bytes, (int) (from - offset), (int) (to - offset));
    }
}
