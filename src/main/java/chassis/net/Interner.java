package chassis.net;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Numbers equal values alike, from 1, and forgets a value when its last reference is released. Zero means none.
 *
 * <p>The values lie in the order of their ids. In a map's order, each new one would dirty another part of a large array
 * for the collector to scan.
 */
public final class Interner<T> {
    public static final int NONE = 0;

    private final HashSlots slots = new HashSlots();
    private final IntArrayList free = new IntArrayList();
    private @Nullable Object[] values = new Object[8];
    private int[] references = new int[values.length];
    private int limit = 1;

    /** The value's id, with one reference that the caller must release. */
    public int acquire(T value) {
        int hash = HashCommon.mix(value.hashCode());
        int slot = slots.seek(hash, hash);
        while (slots.id(slot) != HashSlots.FREE && !value.equals(values[slots.id(slot)])) {
            slot = slots.seek(slot + 1, hash);
        }
        int id = slots.id(slot);
        if (id == HashSlots.FREE) {
            id = free.isEmpty() ? newId() : free.popInt();
            values[id] = value;
            slots.fill(slot, hash, id);
        }
        references[id]++;
        return id;
    }

    public void retain(int id) {
        if (id != NONE) {
            references[id]++;
        }
    }

    public void release(int id) {
        if (id != NONE && --references[id] == 0) {
            forget(id);
        }
    }

    @SuppressWarnings("unchecked") // Nothing but a T is put in.
    public T get(int id) {
        return (T) requireNonNull(values[id]);
    }

    public int size() {
        return limit - 1 - free.size();
    }

    private int newId() {
        if (limit == values.length) {
            values = Arrays.copyOf(values, 2 * limit);
            references = Arrays.copyOf(references, 2 * limit);
        }
        return limit++;
    }

    private void forget(int id) {
        slots.remove(HashCommon.mix(get(id).hashCode()), id);
        values[id] = null;
        free.add(id);
    }
}
