package chassis.redundancy;

import chassis.net.Endpoint;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;

/** What the active engine tells a card. Orders arrive in order and exactly once, over a {@link Link}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Order extends Link.Item {
    /**
     * Opens a connection, giving up any earlier attempt to reach that address.
     *
     * @param localPort zero for any
     */
    record Connect(Endpoint remote, int localPort) implements Order {}

    /** Sends a datagram on the UDP control channel. */
    record Announce(Endpoint remote, byte[] datagram) implements Order {}

    /**
     * With no master, the card closes the connection once it has written nothing for this long. A peer keeps its routes
     * after that, and would not after its hold timer.
     */
    record Guard(long connection, long silenceMillis) implements Order {}

    /** Asks for the inbound stream from this offset on. */
    record Read(long connection, long offset) implements Order {}

    /** The inbound bytes below this offset are safe. */
    record Release(long connection, long offset) implements Order {}

    /** The same bytes for each connection, at each one's own offset. */
    record Write(long[] connections, long[] offsets, byte[] bytes) implements Order {
        @Override
        public int weight() {
            return 64 + 16 * connections.length + bytes.length;
        }
    }

    /** From here on, these engines hold every byte that is written or released. */
    record Hold(long connection, List<String> engines) implements Order {}

    /** Sends what is written, closes the connection if it is open, and forgets it. */
    record Close(long connection) implements Order {}

    /** The peers whose tables must come again before the card may be swept. The card keeps this for the next engine. */
    record Await(List<String> peers) implements Order {}

    /** The engine's own TCP holds this connection, on a packet port. The card keeps a record of it until it is closed. */
    record Track(Socket socket) implements Order {}

    /**
     * IP packets for the card's ports.
     *
     * @param connection whose record they move on; zero for none
     * @param acknowledged they acknowledge the inbound stream no further than this
     * @param written they carry none of the outbound stream beyond this
     */
    record Transmit(long connection, long acknowledged, long written, List<byte[]> packets) implements Order {
        @Override
        public int weight() {
            return 128 + packets.stream().mapToInt(packet -> 8 + packet.length).sum();
        }
    }
}
