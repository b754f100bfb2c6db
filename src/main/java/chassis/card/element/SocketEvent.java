package chassis.card.element;

import chassis.net.IpAddress;
import chassis.redundancy.Socket;

/** What the transport tells its card. */
public sealed interface SocketEvent {
    record Opened(Socket socket) implements SocketEvent {}

    /** The transport has closed a connection that it would not let in. */
    record Refused(IpAddress address, String reason) implements SocketEvent {}

    record ConnectFailed(IpAddress address, String reason) implements SocketEvent {}

    record Received(long connection, byte[] bytes) implements SocketEvent {}

    /** The kernel has taken the stream up to this offset. */
    record Flushed(long connection, long offset) implements SocketEvent {}

    record Ended(long connection, String reason) implements SocketEvent {}

    /** A datagram on the UDP control channel, from anyone. */
    record Announced(IpAddress address, byte[] datagram) implements SocketEvent {}

    /** Every connection is gone, and the transport knows none of them any more. */
    record TransportFailed() implements SocketEvent {}
}
