package chassis.card.table;

import chassis.fib.Application;
import chassis.fib.ForwardingTable;
import chassis.fib.RouteBatch;
import chassis.fib.Selection;
import chassis.fib.Signature;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An application that has older entries fills a backup table, which becomes the active one when it converges. Until then
 * packets see none of its changes. A prefix stays in a backup only while that is the latest word on it.
 */
final class Swapping implements Recovery {
    private final Events events;
    private final Map<Application, ForwardingTable> backups = new EnumMap<>(Application.class);
    private volatile ForwardingTable active = new ForwardingTable();

    Swapping(Events events) {
        this.events = events;
    }

    @Override
    public ForwardingTable active() {
        return active;
    }

    @Override
    public long memoryBytes() {
        return active.memoryBytes()
                + backups.values().stream()
                        .mapToLong(ForwardingTable::memoryBytes)
                        .sum();
    }

    @Override
    public void begin(Signature current) {
        backups.remove(current.application());
        if (active.count(Selection.before(current)) > 0) {
            backups.put(current.application(), new ForwardingTable());
        }
    }

    @Override
    public void apply(RouteBatch batch, @Nullable Signature signature) {
        ForwardingTable written = signature == null ? active : backups.getOrDefault(signature.application(), active);
        backups.values().stream()
                .filter(backup -> !backup.equals(written))
                .forEach(backup -> backup.remove(batch, any -> true));
        if (signature == null) {
            active.remove(batch, entry -> !backups.containsKey(entry.application()));
        } else {
            written.apply(batch, signature);
        }
    }

    @Override
    public void converged(Signature current) {
        ForwardingTable backup = backups.remove(current.application());
        if (backup == null) {
            Sweeping.sweep(active, current, events);
            return;
        }
        backup.inherit(active, current.application());
        events.record(
                EventKind.TABLE_SWAPPED,
                current.engine(),
                current.application() + " has converged in incarnation " + current.incarnation() + ": a table of "
                        + backup.size() + " entries replaces one of " + active.size());
        active = backup;
    }
}
