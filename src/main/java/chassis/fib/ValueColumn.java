package chassis.fib;

import chassis.net.IntColumn;
import chassis.net.Interner;
import chassis.net.PrefixIndex;
import org.jspecify.annotations.Nullable;

/** An interned value for each prefix of an index. A prefix keeps its id while it has a value. */
final class ValueColumn<T> {
    private final PrefixIndex index;
    private final Interner<T> values = new Interner<>();
    private final IntColumn ids = new IntColumn();
    /** Routes come in runs with one value, and this saves looking each up. */
    private int recent = Interner.NONE;

    ValueColumn(PrefixIndex index) {
        this.index = index;
    }

    @Nullable
    T get(int prefix) {
        int id = ids.get(prefix);
        return id == Interner.NONE ? null : values.get(id);
    }

    void set(int prefix, @Nullable T value) {
        int replaced = ids.get(prefix);
        if (value == null) {
            ids.set(prefix, Interner.NONE);
        } else {
            if (recent == Interner.NONE || !values.get(recent).equals(value)) {
                values.release(recent);
                recent = values.acquire(value);
            }
            ids.set(prefix, recent);
            values.retain(recent);
            index.retain(prefix);
        }
        if (replaced != Interner.NONE) {
            values.release(replaced);
            index.release(prefix);
        }
    }
}
