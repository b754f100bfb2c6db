package chassis.redundancy;

import chassis.net.IpAddress;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;

/** What a card tells the active engine. Reports arrive in order and exactly once, over a {@link Link}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Report extends Link.Item {
    record Opened(Socket socket) implements Report {}

    record ConnectFailed(IpAddress address, String reason) implements Report {}

    /** The next bytes of the inbound stream, cut anywhere. */
    record Received(long connection, byte[] bytes) implements Report {
        @Override
        public int weight() {
            return 64 + bytes.length;
        }
    }

    /** The kernel has taken the outbound stream up to this offset. */
    record Flushed(long connection, long offset) implements Report {}

    /**
     * Follows the last inbound byte.
     *
     * @param aborted whether the card ended it, and not the peer or the network
     */
    record Ended(long connection, String reason, boolean aborted) implements Report {}

    /** A datagram from a peer's address on the UDP control channel. */
    record Announced(IpAddress address, byte[] datagram) implements Report {}

    /** The NP has restarted with an empty table. */
    record TableLost() implements Report {}

    /**
     * IP packets from the card's ports, for the engine's own TCP.
     *
     * @param dropped how many before them the link had no room for
     */
    record Punted(List<byte[]> packets, int dropped) implements Report {
        @Override
        public int weight() {
            return 64 + packets.stream().mapToInt(packet -> 8 + packet.length).sum();
        }
    }
}
