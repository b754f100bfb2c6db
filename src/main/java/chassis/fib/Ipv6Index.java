package chassis.fib;

import chassis.net.IntColumn;
import chassis.net.Interner;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * IPv6 next hops from a trie that takes four bits a step, from a block's root down to /48. A /48 with a longer prefix is left
 * to the rows.
 *
 * <p>A node is 16 ints, the size of a cache line. Each is the offset of another node, the complement of a next hop, or
 * {@link #STALE}. A row has one top node, and owns the nodes right below that. They lead on to the top nodes of deeper rows.
 */
final class Ipv6Index extends LookupIndex {
    private static final int STEP = 4;
    private static final int NODE = 1 << STEP;
    private static final int LAST_SHIFT = Long.SIZE - Rows.DEEPEST_LINKING - Byte.SIZE;

    private final IntArrayList freeNodes = new IntArrayList();
    private final BitSet staleRows = new BitSet();

    /** For each row, the next hop that it has been given for the slots that none of its entries covers. */
    private final IntColumn coverings = new IntColumn();

    private IntColumn tops = new IntColumn();

    /** The node at the offset {@link #STALE} leads to itself. */
    private int[] nodes = new int[16 * NODE];

    private int used = NODE;
    private int cursor;

    Ipv6Index(Rows rows, LongPredicate live) {
        super(rows, live);
        Arrays.fill(roots, ~Interner.NONE);
    }

    @Override
    int hop(long high, long low) {
        int next = roots[(int) (high >>> BLOCK_SHIFT)];
        for (int shift = BLOCK_SHIFT - STEP; next > 0; shift -= STEP) {
            next = nodes[next + ((int) (high >>> shift) & NODE - 1)];
        }
        return answer(next, high, low);
    }

    /** All addresses take each step together, so that the processor overlaps their cache misses. */
    void hops(long[] highs, long[] lows, int from, int[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = roots[(int) (highs[from + i] >>> BLOCK_SHIFT)];
        }
        for (int shift = BLOCK_SHIFT - STEP; shift >= LAST_SHIFT; shift -= STEP) {
            step(nodes, highs, from, shift, into);
        }
        for (int i = 0; i < into.length; i++) {
            into[i] = answer(into[i], highs[from + i], lows[from + i]);
        }
    }

    @Override
    void changed(Row row) {
        if (row.depth == Rows.BLOCK_DEPTH) {
            invalidateBlockOf(row);
        }
        if (tops.get(row.id) != 0) {
            invalidate(row);
        }
    }

    @Override
    void reset() {
        super.reset();
        tops = new IntColumn();
        staleRows.clear();
        freeNodes.clear();
        used = NODE;
    }

    @Override
    int root(@Nullable Row row, int covering) {
        if (row == null) {
            return ~covering;
        }
        if (tops.get(row.id) == 0) {
            int top = newNode();
            Arrays.fill(nodes, top, top + NODE, STALE);
            tops.set(row.id, top);
            staleRows.set(row.id);
        } else if (coverings.get(row.id) != covering) {
            invalidate(row);
        }
        coverings.set(row.id, covering);
        return tops.get(row.id);
    }

    @Override
    boolean compile(int count) {
        boolean more = super.compile(count);
        for (int done = 0; !more && done < count && !staleRows.isEmpty(); done++) {
            cursor = nextOf(staleRows, cursor);
            staleRows.clear(cursor);
            Row row = rows.get(cursor);
            if (row != null) {
                build(row);
            }
        }
        return more || !staleRows.isEmpty();
    }

    @Override
    long memoryBytes() {
        return super.memoryBytes() + tops.memoryBytes() + coverings.memoryBytes() + (long) Integer.BYTES * nodes.length;
    }

    /** It has no branch to mispredict: an address that has its answer reads the stale node's zero, and keeps it. */
    private static void step(int[] nodes, long[] highs, int from, int shift, int[] reached) {
        for (int i = 0; i < reached.length; i++) {
            int node = reached[i];
            int answer = node & node >> 31;
            reached[i] = answer | nodes[node - answer + ((int) (highs[from + i] >>> shift) & NODE - 1)];
        }
    }

    private int answer(int reached, long high, long low) {
        return reached == STALE ? search(high, low, 2 * Long.SIZE) : ~reached;
    }

    private void invalidate(Row row) {
        if (staleRows.get(row.id)) {
            return;
        }
        staleRows.set(row.id);
        int top = tops.get(row.id);
        for (int at = top; at < top + NODE; at++) {
            if (nodes[at] > 0) {
                freeNodes.add(nodes[at]);
            }
            nodes[at] = STALE;
        }
    }

    private void build(Row row) {
        row.paint(coverings.get(row.id), live, slots);
        for (int slot = 0; slot < Row.SLOTS; slot++) {
            slots[slot] = ~slots[slot];
        }
        for (int link = 0; link < row.links(); link++) {
            int slot = row.linkedSlot(link);
            int depth = row.depth + Byte.SIZE;
            slots[slot] = depth > Rows.DEEPEST_LINKING
                    ? STALE
                    : root(rows.find(rows.high(row) | (long) slot << (Long.SIZE - depth), 0, depth), ~slots[slot]);
        }
        int top = tops.get(row.id);
        for (int part = 0; part < NODE; part++) {
            int next = node(part * NODE);
            nodes[top + part] = next;
        }
    }

    /** A node for 16 painted slots, or if they are all alike, what they hold. */
    private int node(int first) {
        if (Arrays.equals(slots, first, first + NODE - 1, slots, first + 1, first + NODE)) {
            return slots[first];
        }
        int node = newNode();
        System.arraycopy(slots, first, nodes, node, NODE);
        return node;
    }

    private int newNode() {
        if (!freeNodes.isEmpty()) {
            return freeNodes.popInt();
        }
        if (used == nodes.length) {
            nodes = Arrays.copyOf(nodes, used + (used / 2 & -NODE));
        }
        used += NODE;
        return used - NODE;
    }
}
