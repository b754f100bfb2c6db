package chassis.card.element;

import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import chassis.tcp.Flow;
import java.util.List;
import java.util.function.Consumer;

/** A card's record of a connection that an engine's TCP holds: who mirrors it, and how far it has come on the wire. */
final class TrackedConnection {
    private final Socket socket;
    private List<String> holders = List.of();
    private long acknowledged;
    private long written;
    private long writtenAtMillis;
    private long guardMillis = Long.MAX_VALUE;
    private boolean aborted;

    TrackedConnection(Socket socket, long nowMillis) {
        this.socket = socket;
        writtenAtMillis = nowMillis;
    }

    Flow flow() {
        return new Flow(socket.local(), socket.remote());
    }

    List<String> holders() {
        return holders;
    }

    void holders(List<String> engines) {
        holders = engines;
    }

    void guard(long silenceMillis) {
        guardMillis = silenceMillis;
    }

    void passed(Order.Transmit transmit, long nowMillis) {
        acknowledged = transmit.acknowledged();
        writtenAtMillis = transmit.written() > written ? nowMillis : writtenAtMillis;
        written = transmit.written();
    }

    boolean aborted() {
        return aborted;
    }

    /** Gives it up if the peer's hold timer is about to expire. A master that comes back gets no more of its packets. */
    void abortIfSilent(long nowMillis, Consumer<Report> link) {
        if (!aborted && nowMillis - writtenAtMillis >= guardMillis) {
            aborted = true;
            link.accept(new Report.Ended(socket.id(), HeldSocket.CLOSED_BY_GUARD, true));
        }
    }

    /** The card has none of the bytes, so each stream is one offset. */
    SocketRecord record(long nowMillis) {
        return new SocketRecord(
                socket,
                acknowledged,
                acknowledged,
                written,
                written,
                holders,
                nowMillis - writtenAtMillis,
                aborted ? HeldSocket.CLOSED_BY_GUARD : null);
    }
}
