package chassis.fib;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A table's next hops, laid out for quick lookups. The leading 16 bits of an address choose a <em>block</em>, and each
 * family goes on from the block's root in its own way. An answer is the id of a next hop, or zero for no route.
 *
 * <p>It is a cache of the rows, and never wrong. A change makes a part of it {@link #STALE}, the rows answer for that part,
 * and {@link #compile} repairs it later. So a download costs little more than without it, and a sweep visits no entry.
 */
abstract sealed class LookupIndex permits Ipv4Index, Ipv6Index {
    static final int STALE = 0;

    private static final int BLOCKS = 1 << Rows.BLOCK_DEPTH;
    static final int BLOCK_SHIFT = Long.SIZE - Rows.BLOCK_DEPTH;

    final Rows rows;
    final LongPredicate live;
    final int[] roots = new int[BLOCKS];

    /** Where a row is painted while it is compiled. */
    final int[] slots = new int[Row.SLOTS];

    private final BitSet staleBlocks = new BitSet(BLOCKS);
    private int cursor;

    LookupIndex(Rows rows, LongPredicate live) {
        this.rows = rows;
        this.live = live;
    }

    abstract int hop(long high, long low);

    /** The root of a block that has this row, within a route to the {@code covering} next hop. */
    abstract int root(@Nullable Row row, int covering);

    /** A row that lies within one block has changed. */
    abstract void changed(Row row);

    /** An entry has come, gone, or got another next hop. */
    final void changed(Row row, long high, int length) {
        if (length > Rows.BLOCK_DEPTH) {
            changed(row);
        } else {
            int block = (int) (high >>> BLOCK_SHIFT);
            invalidate(block, block + (BLOCKS >>> length));
        }
    }

    /** Any entry may have changed. */
    void reset() {
        invalidate(0, BLOCKS);
    }

    /** Repairs up to this many blocks, going round, and returns whether some are left. */
    boolean compile(int count) {
        for (int done = 0; done < count && !staleBlocks.isEmpty(); done++) {
            cursor = nextOf(staleBlocks, cursor);
            staleBlocks.clear(cursor);
            long high = (long) cursor << BLOCK_SHIFT;
            roots[cursor] = root(rows.find(high, 0, Rows.BLOCK_DEPTH), search(high, 0, Rows.BLOCK_DEPTH));
        }
        return !staleBlocks.isEmpty();
    }

    long memoryBytes() {
        return (long) Integer.BYTES * BLOCKS;
    }

    /** The next hop by the prefixes of up to this many bits, from the rows themselves. */
    final int search(long high, long low, int bits) {
        return Entry.hop(rows.match(high, low, bits, live));
    }

    final void invalidateBlockOf(Row row) {
        int block = (int) (rows.high(row) >>> BLOCK_SHIFT);
        roots[block] = STALE;
        staleBlocks.set(block);
    }

    /** The next member after the cursor, going round. There must be one. */
    static int nextOf(BitSet set, int cursor) {
        int next = set.nextSetBit(cursor + 1);
        return next < 0 ? set.nextSetBit(0) : next;
    }

    private void invalidate(int from, int to) {
        Arrays.fill(roots, from, to, STALE);
        staleBlocks.set(from, to);
    }
}
