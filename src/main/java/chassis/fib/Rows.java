package chassis.fib;

import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Row}s of one family, hashed by their networks. A full IPv4 table has forty entries for each, so the hash
 * stays in the processor's cache.
 *
 * <p>Rows deeper than {@link #BLOCK_DEPTH} are linked from the row above, for the {@link LookupIndex}. Those below
 * {@link #DEEPEST_LINKING} are all linked from there, so that a stray host route costs five rows and not fourteen.
 */
final class Rows {
    static final int BLOCK_DEPTH = 16;
    static final int DEEPEST_LINKING = 40;

    private final PrefixIndex networks;
    private final Consumer<Row> reshaped;
    private final int[] countByByte;
    private @Nullable Row[] byId = new Row[16];
    private long rowBytes;

    /** {@code reshaped} is told of a row that comes or goes, or whose links change. */
    Rows(Family family, Consumer<Row> reshaped) {
        networks = new PrefixIndex(family);
        countByByte = new int[family.bytes()];
        this.reshaped = reshaped;
    }

    /** Every id is below this. */
    int limit() {
        return networks.limit();
    }

    @Nullable
    Row get(int id) {
        return byId[id];
    }

    /** The leading 64 bits of the row's network. */
    long high(Row row) {
        return networks.high(row.id);
    }

    Prefix network(Row row) {
        return networks.prefix(row.id);
    }

    Prefix prefix(Row row, long entry) {
        long slot = (long) Row.firstSlot(entry) << (Long.SIZE - Byte.SIZE) >>> row.depth;
        long high = high(row) | (row.depth < Long.SIZE ? slot : 0);
        long low = networks.low(row.id) | (row.depth < Long.SIZE ? 0 : slot);
        return new Prefix(new IpAddress(networks.family(), high, low), Entry.length(entry));
    }

    long memoryBytes() {
        return networks.memoryBytes() + (long) Integer.BYTES * byId.length + rowBytes;
    }

    @Nullable
    Row find(long high, long low, int depth) {
        int id = networks.find(high & Prefix.highMask(depth), low & Prefix.lowMask(depth), depth);
        return id == PrefixIndex.ABSENT ? null : byId[id];
    }

    /** Finds or makes a row, which the caller must not leave empty. */
    Row open(long high, long low, int depth) {
        Row row = find(high, low, depth);
        if (row == null) {
            row = new Row(networks.acquire(high & Prefix.highMask(depth), low & Prefix.lowMask(depth), depth), depth);
            if (row.id == byId.length) {
                byId = Arrays.copyOf(byId, 2 * row.id);
            }
            byId[row.id] = row;
            count(row, 1);
        }
        return row;
    }

    /** Returns the entry that it replaces. */
    long put(Row row, long entry) {
        long before = row.memoryBytes();
        long replaced = row.put(entry);
        rowBytes += row.memoryBytes() - before;
        return replaced;
    }

    void closeIfEmpty(Row row) {
        if (row.empty()) {
            count(row, -1);
            byId[row.id] = null;
            networks.release(row.id);
        }
    }

    /** The longest usable entry that covers the address, in the rows that are less deep than {@code bits}. */
    long match(long high, long low, int bits, LongPredicate usable) {
        for (int depth = bits - Byte.SIZE; depth >= 0; depth -= Byte.SIZE) {
            Row row = countByByte[depth / Byte.SIZE] == 0 ? null : find(high, low, depth);
            if (row != null) {
                for (int position = Row.SLOTS | row.slot(high, low); position > 0; position >>>= 1) {
                    long entry = row.get(position);
                    if (entry != Entry.NONE && usable.test(entry)) {
                        return entry;
                    }
                }
            }
        }
        return Entry.NONE;
    }

    private void count(Row row, int change) {
        countByByte[row.depth / Byte.SIZE] += change;
        rowBytes += change * row.memoryBytes();
        reshaped.accept(row);
        if (row.depth > BLOCK_DEPTH) {
            Row above = open(high(row), 0, Math.min(row.depth - Byte.SIZE, DEEPEST_LINKING));
            long before = above.memoryBytes();
            above.link(above.slot(high(row), 0), change);
            rowBytes += above.memoryBytes() - before;
            reshaped.accept(above);
            closeIfEmpty(above);
        }
    }
}
