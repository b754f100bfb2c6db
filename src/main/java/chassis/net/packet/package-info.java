/**
 * IPv4 and IPv6 packets as they are on a wire, with UDP and ICMP.
 *
 * <p>An {@link chassis.net.packet.IpPacket} is a checked view of an array and copies nothing, so that forwarding a
 * packet changes three bytes and allocates little. IPv4 options are carried but not acted on. IPv6 extension headers
 * are stepped over to find the protocol.
 */
@NullMarked
package chassis.net.packet;

import org.jspecify.annotations.NullMarked;
