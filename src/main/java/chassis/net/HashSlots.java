package chassis.net;

/**
 * The slots of a hash table from keys to dense ids, with linear probing. The owner keeps the keys. A slot holds its key's
 * hash beside the id, so neither a collision nor growth has to fetch a key, which would miss the processor's cache.
 */
final class HashSlots {
    /** What a free slot holds for an id. */
    static final int FREE = -1;

    /** The hash above the id plus one, or zero. */
    private long[] slots = new long[16];

    private int size;

    long memoryBytes() {
        return (long) Long.BYTES * slots.length;
    }

    /** Where a search begins. */
    int home(int hash) {
        return hash & (slots.length - 1);
    }

    /** The next slot, from this one on, that is free or has the hash. */
    int seek(int from, int hash) {
        long[] all = slots;
        int slot = from & (all.length - 1);
        while (all[slot] != 0 && (int) (all[slot] >>> 32) != hash) {
            slot = (slot + 1) & (all.length - 1);
        }
        return slot;
    }

    int id(int slot) {
        return (int) slots[slot] - 1;
    }

    /** Fills the free slot at which a search has ended. */
    void fill(int slot, int hash, int id) {
        slots[slot] = (long) hash << 32 | (id + 1);
        if (3L * ++size > 2L * slots.length) {
            grow();
        }
    }

    /** Moves later members of the run back, so that no search ends early at the hole. */
    void remove(int hash, int id) {
        int mask = slots.length - 1;
        int hole = seek(hash, hash);
        while (id(hole) != id) {
            hole = seek(hole + 1, hash);
        }
        for (int next = (hole + 1) & mask; slots[next] != 0; next = (next + 1) & mask) {
            if (((next - (int) (slots[next] >>> 32)) & mask) >= ((next - hole) & mask)) {
                slots[hole] = slots[next];
                hole = next;
            }
        }
        slots[hole] = 0;
        size--;
    }

    private void grow() {
        long[] larger = new long[2 * slots.length];
        int mask = larger.length - 1;
        for (long taken : slots) {
            if (taken != 0) {
                int slot = (int) (taken >>> 32) & mask;
                while (larger[slot] != 0) {
                    slot = (slot + 1) & mask;
                }
                larger[slot] = taken;
            }
        }
        slots = larger;
    }
}
