package chassis.engine.control;

import chassis.engine.tcp.TcpLog;
import chassis.fabric.Context;
import chassis.redundancy.Change;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Order;
import chassis.redundancy.Position;
import chassis.redundancy.Sequence;
import chassis.redundancy.Signal;
import chassis.redundancy.SyncLog;
import chassis.redundancy.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Cuts the active engine's changes into entries, and holds each order for a card until the standbys have the entry that
 * it follows from. That gate is the promise to mirror before anything else.
 */
final class LogWriter implements TcpLog {
    private static final int ENTRY_BYTES = 256 * 1024;

    private record Held(long sequence, Runnable send) {}

    private final Context context;
    private final Term term;
    private final SyncLog log;
    private final Consumer<LogEntry> sealed;
    private final BiConsumer<String, Order> cards;
    private final ArrayDeque<Held> held = new ArrayDeque<>();
    private final boolean logging;
    private List<Change> open = new ArrayList<>();
    private int openBytes;

    LogWriter(Context context, Term term, SyncLog log, Consumer<LogEntry> sealed, BiConsumer<String, Order> cards) {
        this.cards = cards;
        this.context = context;
        this.term = term;
        this.log = log;
        this.sealed = sealed;
        logging = context.config().logsToStandbys();
    }

    /** The number of the entry that has, or will have, the latest change. */
    long latest() {
        return log.head().sequence() + (open.isEmpty() ? 0 : 1);
    }

    /** Returns the number of the entry that the change will be in. */
    @Override
    public long add(Change change) {
        if (logging) {
            open.add(change);
            openBytes += change.weight();
        }
        return latest();
    }

    /** Marks a point at which a standby could take over. Entries end at such points and nowhere else. */
    @Override
    public void endStep() {
        if (openBytes >= ENTRY_BYTES) {
            seal();
        }
    }

    void seal() {
        if (!open.isEmpty()) {
            LogEntry entry = new LogEntry(new Position(term, latest(), context.nowMillis()), open);
            open = new ArrayList<>();
            openBytes = 0;
            log.append(entry);
            sealed.accept(entry);
        }
    }

    void hold(String card, Order order) {
        held.add(new Held(latest(), () -> cards.accept(card, order)));
    }

    /** Routes for an RTM wait too. A card that had them sooner would lose them to the next active engine's sweep. */
    void holdSignal(String node, Signal signal) {
        held.add(new Held(latest(), () -> context.send(node, signal)));
    }

    /** Lets go of the orders that follow from entries up to this number. */
    void release(long sequence) {
        while (!held.isEmpty() && Sequence.reached(sequence, held.element().sequence)) {
            held.remove().send.run();
        }
    }
}
