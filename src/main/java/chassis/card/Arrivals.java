package chassis.card;

import chassis.redundancy.overlay.Payload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a card's interfaces have reported, on their own threads. It waits here rather than in a mailbox, so that it is
 * bounded, and outlives the card's actors.
 */
final class Arrivals implements Consumer<Payload> {

    private static final int MAX_DATAGRAMS = 4096;

    private final List<Payload> waiting = new ArrayList<>();
    private Runnable listener = () -> {};
    private long dropped;

    @Override
    public synchronized void accept(Payload payload) {
        if (payload instanceof Payload.Datagram && waiting.size() >= MAX_DATAGRAMS) {
            dropped++;
            return;
        }
        waiting.add(payload);
        if (waiting.size() == 1) {
            listener.run();
        }
    }

    /** Has the listener told, once, whenever there is something to {@link #drain}. */
    synchronized void onArrival(Runnable next) {
        listener = next;
        next.run();
    }

    /** Returns how many datagrams were dropped since the last call. */
    long drain(Consumer<Payload> reader) {
        List<Payload> taken;
        long lost;
        synchronized (this) {
            taken = List.copyOf(waiting);
            waiting.clear();
            lost = dropped;
            dropped = 0;
        }
        taken.forEach(reader);
        return lost;
    }
}
