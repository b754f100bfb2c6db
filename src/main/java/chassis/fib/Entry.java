package chassis.fib;

/**
 * A table entry in one long: from the top, its position in its row, the length of its prefix, and the ids of its author
 * and its next hop.
 */
final class Entry {
    static final long NONE = 0;

    private static final int POSITION_SHIFT = 54;
    private static final int LENGTH_SHIFT = 46;
    private static final int AUTHOR_SHIFT = 26;

    private Entry() {}

    static long of(int position, int length, int author, int hop) {
        return (long) position << POSITION_SHIFT | (long) length << LENGTH_SHIFT | (long) author << AUTHOR_SHIFT | hop;
    }

    static int position(long entry) {
        return (int) (entry >>> POSITION_SHIFT);
    }

    static int length(long entry) {
        return (int) (entry >>> LENGTH_SHIFT) & 0xff;
    }

    static int author(long entry) {
        return (int) (entry >>> AUTHOR_SHIFT) & (1 << (LENGTH_SHIFT - AUTHOR_SHIFT)) - 1;
    }

    static int hop(long entry) {
        return (int) entry & (1 << AUTHOR_SHIFT) - 1;
    }
}
