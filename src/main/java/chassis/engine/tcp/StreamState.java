package chassis.engine.tcp;

import chassis.net.StreamWindow;
import chassis.redundancy.Socket;

/**
 * Where BGP has a connection's two streams.
 *
 * @param read the inbound offset up to which it has processed them
 * @param tail the outbound bytes that the peer is not known to have, in the chunks that they were written in
 */
public record StreamState(Socket socket, long read, StreamWindow tail) {}
