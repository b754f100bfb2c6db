package chassis.card.table;

import chassis.fib.Application;
import chassis.fib.ForwardingTable;
import chassis.fib.Selection;
import chassis.fib.Signature;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;

/** One table. Older entries forward until they are overwritten, or their application converges. */
final class Sweeping implements Recovery {
    private final Events events;
    private final ForwardingTable table = new ForwardingTable();

    Sweeping(Events events) {
        this.events = events;
    }

    static void sweep(ForwardingTable table, Signature current, Events events) {
        int swept = table.sweep(Selection.before(current));
        if (swept == 0 && current.application() != Application.BGP) {
            return;
        }
        events.record(
                EventKind.TABLE_SWEPT,
                current.engine(),
                current.application() + " has converged in incarnation " + current.incarnation() + ": " + swept
                        + " older entries swept, " + table.size() + " left");
    }

    @Override
    public ForwardingTable active() {
        return table;
    }

    @Override
    public void begin(Signature current) {}

    @Override
    public void converged(Signature current) {
        sweep(table, current, events);
    }
}
