package chassis.lab.report;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** A value over time, kept as its changes. One thread writes it. */
public final class Trace<T> {
    private final NavigableMap<Long, T> changes = new ConcurrentSkipListMap<>();
    private final T initial;

    public Trace(T initial) {
        this.initial = initial;
    }

    public void set(long millis, T value) {
        if (!value.equals(at(millis))) {
            changes.put(millis, value);
        }
    }

    public T at(long millis) {
        Map.Entry<Long, T> change = changes.floorEntry(millis);
        return change == null ? initial : change.getValue();
    }

    public NavigableMap<Long, T> changes() {
        return Collections.unmodifiableNavigableMap(changes);
    }
}
