package chassis.bgp.policy;

import chassis.net.Prefix;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A prefix list. Its entries are sorted, and each knows the nearest one that covers it, so a lookup is one binary
 * search and a walk up the few entries above. Order, repeats and overlapping ranges of one prefix do not affect equality.
 */
public final class PrefixSet {
    private static final int NO_PARENT = -1;

    private final long[] highs;
    private final long[] lows;

    /** A byte each: family, length, shortest and longest. */
    private final int[] shapes;

    private final int[] parents;
    private final HashCode digest;

    private PrefixSet(Builder sorted) {
        highs = sorted.highs.toLongArray();
        lows = sorted.lows.toLongArray();
        shapes = sorted.shapes.toIntArray();
        parents = new int[shapes.length];
        Hasher hasher = Hashing.sha256().newHasher();
        for (int entry = 0; entry < shapes.length; entry++) {
            parents[entry] = covering(entry - 1, highs[entry], lows[entry], shapes[entry]);
            hasher.putLong(highs[entry]).putLong(lows[entry]).putInt(shapes[entry]);
        }
        digest = hasher.hash();
    }

    public boolean matches(Prefix prefix) {
        long high = prefix.address().high();
        long low = prefix.address().low();
        int shape = shape(prefix, 0xff, 0xff);
        int after = 0;
        int end = shapes.length;
        while (after < end) {
            int middle = (after + end) >>> 1;
            if (compare(highs[middle], lows[middle], shapes[middle], high, low, shape) <= 0) {
                after = middle + 1;
            } else {
                end = middle;
            }
        }
        for (int entry = covering(after - 1, high, low, shape); entry != NO_PARENT; entry = parents[entry]) {
            if (prefix.length() >= shortest(shapes[entry]) && prefix.length() <= longest(shapes[entry])) {
                return true;
            }
        }
        return false;
    }

    /** The first that covers the prefix, of an entry and those above it. */
    private int covering(int start, long high, long low, int shape) {
        int entry = start;
        while (entry != NO_PARENT && !covers(entry, high, low, shape)) {
            entry = parents[entry];
        }
        return entry;
    }

    private boolean covers(int entry, long high, long low, int shape) {
        int length = length(shapes[entry]);
        return family(shapes[entry]) == family(shape)
                && length <= length(shape)
                && (high & Prefix.highMask(length)) == highs[entry]
                && (low & Prefix.lowMask(length)) == lows[entry];
    }

    private static int compare(long high, long low, int shape, long otherHigh, long otherLow, int otherShape) {
        if (family(shape) != family(otherShape)) {
            return family(shape) - family(otherShape);
        }
        if (high != otherHigh) {
            return Long.compareUnsigned(high, otherHigh);
        }
        return low != otherLow ? Long.compareUnsigned(low, otherLow) : Integer.compare(shape, otherShape);
    }

    private static int shape(Prefix prefix, int shortest, int longest) {
        return prefix.family().afi() << 24 | prefix.length() << 16 | shortest << 8 | longest;
    }

    private static int family(int shape) {
        return shape >>> 24;
    }

    private static int length(int shape) {
        return shape >>> 16 & 0xff;
    }

    private static int shortest(int shape) {
        return shape >>> 8 & 0xff;
    }

    private static int longest(int shape) {
        return shape & 0xff;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PrefixSet that && digest.equals(that.digest);
    }

    @Override
    public int hashCode() {
        return digest.asInt();
    }

    @Override
    public String toString() {
        return shapes.length + " prefixes with SHA-256 " + digest;
    }

    /** Takes entries in any order. */
    public static final class Builder {
        private final LongArrayList highs = new LongArrayList();
        private final LongArrayList lows = new LongArrayList();
        private final IntArrayList shapes = new IntArrayList();

        public Builder add(PrefixRange range) {
            highs.add(range.prefix().address().high());
            lows.add(range.prefix().address().low());
            shapes.add(shape(range.prefix(), range.shortest(), range.longest()));
            return this;
        }

        public PrefixSet build() {
            long[] high = highs.elements();
            long[] low = lows.elements();
            int[] shape = shapes.elements();
            int[] order = IntStream.range(0, shapes.size()).toArray();
            IntArrays.mergeSort(order, (a, b) -> compare(high[a], low[a], shape[a], high[b], low[b], shape[b]));
            Builder sorted = new Builder();
            Arrays.stream(order).forEach(entry -> sorted.append(high[entry], low[entry], shape[entry]));
            return new PrefixSet(sorted);
        }

        /** Joins a range to the last one if they have one prefix and no length lies between them. */
        private void append(long high, long low, int shape) {
            int last = shapes.size() - 1;
            if (last >= 0 && highs.getLong(last) == high && lows.getLong(last) == low) {
                int before = shapes.getInt(last);
                if (before >>> 16 == shape >>> 16 && shortest(shape) <= longest(before) + 1) {
                    shapes.set(last, (before & ~0xff) | Math.max(longest(before), longest(shape)));
                    return;
                }
            }
            highs.add(high);
            lows.add(low);
            shapes.add(shape);
        }
    }
}
