package chassis.fib;

import java.util.Arrays;
import java.util.function.LongPredicate;

/**
 * The entries whose prefixes end in the same byte of the same network, in the order of their positions. The row's
 * <em>depth</em> is the length of that network, and each value of the byte is a <em>slot</em>.
 *
 * <p>Positions number the prefixes as in a heap: 2 and 3 are one bit longer than the depth, and 256 to 511 eight bits.
 * Position 1 is the default route's. Behind the entries come the links, which count the deeper rows within a slot.
 */
final class Row {
    static final int SLOTS = 256;

    private static final int LINKS = 2 * SLOTS;
    private static final int OVERHEAD_BYTES = 48;

    final int id;
    final int depth;

    private long[] items = new long[2];
    private int size;
    private int links;

    Row(int id, int depth) {
        this.id = id;
        this.depth = depth;
    }

    /** The depth of the row that a prefix of this length belongs in. */
    static int depthFor(int length) {
        return Math.max(length - 1, 0) & -Byte.SIZE;
    }

    /** The first of the slots that an entry covers. */
    static int firstSlot(long entry) {
        int position = Entry.position(entry);
        return position * span(position) - SLOTS;
    }

    /** The slot that an address falls in. */
    int slot(long high, long low) {
        return (int) ((depth < Long.SIZE ? high : low) << depth >>> (Long.SIZE - Byte.SIZE));
    }

    int position(long high, long low, int length) {
        return (SLOTS | slot(high, low)) >>> (depth + Byte.SIZE - length);
    }

    boolean empty() {
        return size == 0;
    }

    int entries() {
        return size - links;
    }

    long entry(int number) {
        return items[number];
    }

    int links() {
        return links;
    }

    int linkedSlot(int number) {
        return Entry.position(items[size - links + number]) - LINKS;
    }

    long memoryBytes() {
        return OVERHEAD_BYTES + (long) Long.BYTES * items.length;
    }

    long get(int position) {
        int at = search(position);
        return at < 0 ? Entry.NONE : items[at];
    }

    /** Returns the entry that it replaces. */
    long put(long entry) {
        int at = search(Entry.position(entry));
        if (at >= 0) {
            long replaced = items[at];
            items[at] = entry;
            return replaced;
        }
        if (size == items.length) {
            items = Arrays.copyOf(items, size < 32 ? 4 * size : size + size / 2);
        }
        if (~at < size) {
            System.arraycopy(items, ~at, items, ~at + 1, size - ~at);
        }
        items[~at] = entry;
        size++;
        return Entry.NONE;
    }

    /** The position must be in use. */
    void remove(int position) {
        int at = search(position);
        System.arraycopy(items, at + 1, items, at, --size - at);
    }

    void removeIf(LongPredicate unwanted) {
        int kept = 0;
        for (int at = 0; at < size; at++) {
            if (at >= size - links || !unwanted.test(items[at])) {
                items[kept++] = items[at];
            }
        }
        size = kept;
    }

    /** Counts one deeper row more or less. A link keeps its count where an entry has its next hop. */
    void link(int slot, int change) {
        int count = Entry.hop(get(LINKS + slot)) + change;
        if (count == 0) {
            remove(LINKS + slot);
            links--;
        } else if (put(Entry.of(LINKS + slot, 0, 0, count)) == Entry.NONE) {
            links++;
        }
    }

    /** Gives each slot the next hop of the longest usable entry over it, or else the one that covers the row. */
    void paint(int covering, LongPredicate usable, int[] slots) {
        Arrays.fill(slots, covering);
        for (int at = 0; at < size - links; at++) {
            long entry = items[at];
            if (usable.test(entry)) {
                int first = firstSlot(entry);
                Arrays.fill(slots, first, first + span(Entry.position(entry)), Entry.hop(entry));
            }
        }
    }

    private static int span(int position) {
        return SLOTS >>> (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(position));
    }

    /** Where the position is, or the complement of where it belongs. Tables often arrive in order. */
    private int search(int position) {
        long[] sorted = items;
        int count = size;
        if (count == 0 || Entry.position(sorted[count - 1]) < position) {
            return ~count;
        }
        // Without a branch on the comparison, which the processor could not predict.
        int at = 0;
        while (count > 1) {
            int half = count >>> 1;
            at += half & (Entry.position(sorted[at + half - 1]) - position) >> 31;
            count -= half;
        }
        return Entry.position(sorted[at]) == position ? at : ~at;
    }
}
