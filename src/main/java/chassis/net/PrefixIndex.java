package chassis.net;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntPredicate;

/**
 * Gives the prefixes of one family dense ids. An id stays with its prefix while anyone holds a reference to it, and is
 * then used again.
 */
public final class PrefixIndex {
    public static final int ABSENT = HashSlots.FREE;

    /** How many prefixes have their slots fetched together. */
    private static final int GROUP = 64;

    private final Family family;
    /** An IPv4 key is one word, with the length in its unused half. An IPv6 key is three. */
    private final int stride;
    /** Random, so that a peer cannot choose prefixes that collide. */
    private final long salt = ThreadLocalRandom.current().nextLong();

    private final IntArrayList free = new IntArrayList();
    private final int[] countByLength = new int[129];
    private long[] keys;
    private int[] references = new int[256];
    private final HashSlots slots = new HashSlots();
    private int limit;

    private final long[] groupHighs = new long[GROUP];
    private final long[] groupLows = new long[GROUP];
    private final int[] groupLengths = new int[GROUP];
    private final int[] groupHashes = new int[GROUP];

    /** The ids in the home slots, which are read just to have them in the cache. */
    @SuppressWarnings("UnusedVariable")
    private int fetched;

    public PrefixIndex(Family family) {
        this.family = family;
        stride = family == Family.IPV4 ? 1 : 3;
        keys = new long[references.length * stride];
    }

    public Family family() {
        return family;
    }

    public int size() {
        return limit - free.size();
    }

    /** The size of its arrays. */
    public long memoryBytes() {
        long ints = (long) references.length + countByLength.length + free.elements().length;
        return Integer.BYTES * ints + (long) Long.BYTES * keys.length + slots.memoryBytes();
    }

    /** Every id is below this. */
    public int limit() {
        return limit;
    }

    public boolean inUse(int id) {
        return references[id] > 0;
    }

    public int find(long high, long low, int length) {
        return slots.id(slotOf(hash(high, low, length), high, low, length));
    }

    public int find(Prefix prefix) {
        return find(prefix.address().high(), prefix.address().low(), prefix.length());
    }

    /** The id of the longest prefix that covers the address and passes the test, or {@link #ABSENT}. */
    public int longestMatch(IpAddress address, IntPredicate usable) {
        for (int length = family.bits(); length >= 0; length--) {
            if (countByLength[length] > 0) {
                int id = find(address.high() & Prefix.highMask(length), address.low() & Prefix.lowMask(length), length);
                if (id != ABSENT && usable.test(id)) {
                    return id;
                }
            }
        }
        return ABSENT;
    }

    /** The prefix's id, with one reference that the caller must release. */
    public int acquire(long high, long low, int length) {
        return acquire(hash(high, low, length), high, low, length);
    }

    /** Acquires each of the prefixes, which are of its family. It is faster than one by one, as their cache misses overlap. */
    public int[] acquireAll(PackedPrefixes prefixes) {
        int[] ids = new int[prefixes.count()];
        PackedPrefixes.Cursor cursor = prefixes.cursor();
        for (int done = 0; done < ids.length; done += GROUP) {
            int count = Math.min(GROUP, ids.length - done);
            for (int i = 0; i < count && cursor.next(); i++) {
                groupHighs[i] = cursor.high();
                groupLows[i] = cursor.low();
                groupLengths[i] = cursor.length();
                groupHashes[i] = hash(cursor.high(), cursor.low(), cursor.length());
            }
            for (int i = 0; i < count; i++) {
                fetched += slots.id(slots.home(groupHashes[i]));
            }
            for (int i = 0; i < count; i++) {
                ids[done + i] = acquire(groupHashes[i], groupHighs[i], groupLows[i], groupLengths[i]);
            }
        }
        return ids;
    }

    public void retain(int id) {
        references[id]++;
    }

    public void release(int id) {
        if (--references[id] == 0) {
            forget(id);
        }
    }

    public long high(int id) {
        return stride == 1 ? keys[id] & ~0xffL : keys[3 * id];
    }

    public long low(int id) {
        return stride == 1 ? 0 : keys[3 * id + 1];
    }

    public int length(int id) {
        return (int) (stride == 1 ? keys[id] & 0xff : keys[3 * id + 2]);
    }

    public Prefix prefix(int id) {
        return new Prefix(new IpAddress(family, high(id), low(id)), length(id));
    }

    /** The lowest {@code count} ids, in the order of their prefixes, among those that pass the test. */
    public List<Integer> lowest(int count, IntPredicate wanted) {
        Comparator<Integer> order = this::compare;
        PriorityQueue<Integer> kept = new PriorityQueue<>(order.reversed());
        for (int id = 0; id < limit && count > 0; id++) {
            if (inUse(id) && (kept.size() < count || compare(id, kept.element()) < 0) && wanted.test(id)) {
                kept.add(id);
                if (kept.size() > count) {
                    kept.remove();
                }
            }
        }
        return kept.stream().sorted(order).toList();
    }

    private int acquire(int hash, long high, long low, int length) {
        int slot = slotOf(hash, high, low, length);
        if (slots.id(slot) != HashSlots.FREE) {
            retain(slots.id(slot));
            return slots.id(slot);
        }
        int id = free.isEmpty() ? limit++ : free.popInt();
        if (stride == 1) {
            keys[id] = high | length;
        } else {
            keys[3 * id] = high;
            keys[3 * id + 1] = low;
            keys[3 * id + 2] = length;
        }
        references[id] = 1;
        countByLength[length]++;
        slots.fill(slot, hash, id);
        if (limit == references.length) {
            references = Arrays.copyOf(references, 2 * limit);
            keys = Arrays.copyOf(keys, 2 * limit * stride);
        }

        return id;
    }

    private void forget(int id) {
        slots.remove(hash(high(id), low(id), length(id)), id);
        countByLength[length(id)]--;
        free.add(id);
    }

    private int compare(int left, int right) {
        for (int word = 0; word < stride; word++) {
            int order = Long.compareUnsigned(keys[stride * left + word], keys[stride * right + word]);
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    private int hash(long high, long low, int length) {
        return (int) HashCommon.murmurHash3((high ^ salt) + HashCommon.mix(low) + length);
    }

    /** The slot that holds the prefix, or the free one where it belongs. */
    private int slotOf(int hash, long high, long low, int length) {
        int slot = slots.seek(hash, hash);
        while (slots.id(slot) != HashSlots.FREE && !holds(slots.id(slot), high, low, length)) {
            slot = slots.seek(slot + 1, hash);
        }
        return slot;
    }

    private boolean holds(int id, long high, long low, int length) {
        if (stride == 1) {
            return keys[id] == (high | length);
        }
        return keys[3 * id] == high && keys[3 * id + 1] == low && keys[3 * id + 2] == length;
    }
}
