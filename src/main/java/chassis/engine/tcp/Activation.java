package chassis.engine.tcp;

import chassis.net.StreamWindow;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import chassis.tcp.ControlBlock;
import chassis.tcp.Flow;
import chassis.tcp.TcpConnection;
import chassis.tcp.TcpHost;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a new active engine has of a connection that a card has on record. The card's offsets bound what has been on the
 * wire, so an engine that holds both streams that far can go on unnoticed.
 *
 * @param streams null if BGP has no session on it
 */
record Activation(
        SocketRecord record,
        @Nullable ControlBlock block,
        @Nullable StreamState streams) {
    /** Whether the engine may carry the connection on. If not, {@link #refusal} says why. */
    boolean possible(String self) {
        return record.holders().contains(self) && objection(self) == null;
    }

    /** The record as BGP must see it, to give the session up. BGP itself objects to one that does not list it. */
    SocketRecord refusal(String self) {
        if (!record.holders().contains(self)) {
            return record;
        }
        return new SocketRecord(
                record.socket(),
                record.released(),
                record.received(),
                record.flushed(),
                record.written(),
                record.holders(),
                record.silentMillis(),
                objection(self));
    }

    /** TCP gets the part of the tail that may have been sent. The rest must pass the new engine's own gate. */
    PortConnection activate(TcpHost host) {
        ControlBlock held = Objects.requireNonNull(block);
        StreamWindow tail = streams == null ? new StreamWindow(0) : streams.tail();
        StreamWindow sent = new StreamWindow(tail.start());
        List<byte[]> writes = new ArrayList<>();
        for (byte[] write : tail.chunksAbove(tail.start())) {
            if (sent.end() < record.written()) {
                sent.append(write);
                writes.add(write);
            }
        }
        if (streams != null && record.written() > 0) {
            // The lost engine may have opened the window this far, and a window must not shrink.
            held.release(streams.read());
        }
        Socket socket = record.socket();
        TcpConnection tcp = host.activate(new Flow(socket.local(), socket.remote()), held, sent);
        PortConnection connection = new PortConnection(socket, tcp, held);
        connection.inherit(tail.start(), writes);
        return connection;
    }

    private @Nullable String objection(String self) {
        if (record.aborted() != null) {
            return record.aborted();
        }
        if (block == null) {
            return self + " has no TCP control block for it";
        }
        if (block.received() < record.released()) {
            return self + " lacks " + (record.released() - block.received()) + " bytes that TCP has acknowledged";
        }
        boolean meets = streams == null
                ? block.holds(0) && record.written() == 0
                : block.holds(streams.read()) && streams.tail().spans(record.written());
        return meets ? null : "its offsets do not meet the card's";
    }
}
