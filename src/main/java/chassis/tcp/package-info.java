/**
 * TCP (RFC 9293) with no socket and no clock. A {@link chassis.tcp.TcpHost} takes IP packets and the time, and gives IP
 * packets. An {@link chassis.tcp.Opening} is the handshake, and a {@link chassis.tcp.TcpConnection} is everything after
 * it. Inside, sequence numbers are unwrapped into 64-bit offsets of the two streams, so they compare as plain numbers.
 *
 * <p>Two things are there for mirroring. A connection screens a segment and processes it in separate steps, so that its
 * owner can replicate the segment in between. And a {@link chassis.tcp.ControlBlock} follows a connection from its
 * inbound segments alone, and can be turned into a connection at any moment.
 *
 * <p>Acknowledgements are not delayed and small writes are not coalesced, as suits a routing protocol. Selective
 * acknowledgements are sent; received ones serve to detect loss, which NewReno then repairs. Timestamps, ECN, urgent
 * data, data on a SYN and path MTU discovery are absent.
 */
@NullMarked
package chassis.tcp;

import org.jspecify.annotations.NullMarked;
