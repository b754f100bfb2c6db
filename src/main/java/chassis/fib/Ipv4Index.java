package chassis.fib;

import chassis.net.IntColumn;
import chassis.net.Interner;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * IPv4 next hops in two array reads: a block's root is the offset of a chunk, with a leaf for each /24. A block with a
 * longer prefix is left to the rows.
 *
 * <p>Lookups are as quick as the leaves are small, so a leaf has no more bytes than the highest next hop needs. Each byte is
 * in an array of its own, a plane.
 */
final class Ipv4Index extends LookupIndex {
    private final IntColumn chunkOfRow = new IntColumn();

    /** For each next hop, the chunk that is shared by the blocks that go there as a whole. */
    private final IntColumn uniformChunks = new IntColumn();

    private byte[][] planes = {new byte[4 * Row.SLOTS]};

    /** The chunk at the offset {@link #STALE} is read, but its leaves are not believed. */
    private int used = Row.SLOTS;

    Ipv4Index(Rows rows, LongPredicate live) {
        super(rows, live);
        Arrays.fill(roots, root(null, Interner.NONE));
    }

    @Override
    int hop(long high, long low) {
        int chunk = roots[(int) (high >>> BLOCK_SHIFT)];
        return chunk == STALE
                ? search(high, low, Integer.SIZE)
                : read(chunk + ((int) (high >>> (BLOCK_SHIFT - Byte.SIZE)) & 0xff));
    }

    /** Each read has a short loop to itself, in which the processor overlaps many cache misses. */
    void hops(int[] addresses, int from, int[] into) {
        boolean stale = findLeaves(addresses, from, into);
        if (planes.length == 1) {
            read(planes[0], into);
        } else {
            readAllPlanes(into);
        }
        for (int i = 0; stale && i < into.length; i++) {
            if (roots[addresses[from + i] >>> Rows.BLOCK_DEPTH] == STALE) {
                into[i] = search((long) addresses[from + i] << Integer.SIZE, 0, Integer.SIZE);
            }
        }
    }

    @Override
    void changed(Row row) {
        invalidateBlockOf(row);
    }

    @Override
    int root(@Nullable Row row, int covering) {
        if (row != null && row.links() > 0) {
            return STALE;
        }
        if (row != null) {
            row.paint(covering, live, slots);
            return store(chunkOfRow, row.id);
        }
        if (uniformChunks.get(covering) != 0) {
            return uniformChunks.get(covering);
        }
        Arrays.fill(slots, covering);
        return store(uniformChunks, covering);
    }

    @Override
    long memoryBytes() {
        return super.memoryBytes()
                + chunkOfRow.memoryBytes()
                + uniformChunks.memoryBytes()
                + (long) planes.length * planes[0].length;
    }

    /** Returns whether any is in a stale block. */
    private boolean findLeaves(int[] addresses, int from, int[] into) {
        int[] chunks = roots;
        int signs = 0;
        for (int i = 0; i < into.length; i++) {
            int address = addresses[from + i];
            int chunk = chunks[address >>> Rows.BLOCK_DEPTH];
            signs |= chunk - 1;
            into[i] = chunk + (address >>> Byte.SIZE & 0xff);
        }
        return signs < 0;
    }

    /** Four at a time, because C1 unrolls nothing, and fewer instructions between the misses let more of them overlap. */
    private static void read(byte[] plane, int[] leaves) {
        int i = 0;
        for (; i < leaves.length - 3; i += 4) {
            byte first = plane[leaves[i]];
            byte second = plane[leaves[i + 1]];
            byte third = plane[leaves[i + 2]];
            byte fourth = plane[leaves[i + 3]];
            leaves[i] = first & 0xff;
            leaves[i + 1] = second & 0xff;
            leaves[i + 2] = third & 0xff;
            leaves[i + 3] = fourth & 0xff;
        }
        for (; i < leaves.length; i++) {
            leaves[i] = plane[leaves[i]] & 0xff;
        }
    }

    private void readAllPlanes(int[] leaves) {
        for (int i = 0; i < leaves.length; i++) {
            leaves[i] = read(leaves[i]);
        }
    }

    private int read(int leaf) {
        int hop = 0;
        for (int plane = 0; plane < planes.length; plane++) {
            hop |= (planes[plane][leaf] & 0xff) << (Byte.SIZE * plane);
        }
        return hop;
    }

    /** Writes the painted slots to an owner's chunk, and returns its offset. */
    private int store(IntColumn chunks, int owner) {
        if (chunks.get(owner) == 0) {
            chunks.set(owner, newChunk());
        }
        int chunk = chunks.get(owner);
        boolean wider = false;
        for (int plane = 0; wider || plane < planes.length; plane++) {
            if (plane == planes.length) {
                planes = Arrays.copyOf(planes, plane + 1);
                planes[plane] = new byte[planes[0].length];
            }
            wider = write(planes[plane], chunk, Byte.SIZE * plane);
        }
        return chunk;
    }

    /** Returns whether a next hop has more bytes than this one. */
    private boolean write(byte[] plane, int chunk, int shift) {
        int[] hops = slots;
        int all = 0;
        for (int slot = 0; slot < hops.length; slot++) {
            int rest = hops[slot] >>> shift;
            plane[chunk + slot] = (byte) rest;
            all |= rest;
        }
        return all > 0xff;
    }

    private int newChunk() {
        if (used == planes[0].length) {
            Arrays.setAll(planes, plane -> Arrays.copyOf(planes[plane], used + (used / 2 & -Row.SLOTS)));
        }
        used += Row.SLOTS;
        return used - Row.SLOTS;
    }
}
