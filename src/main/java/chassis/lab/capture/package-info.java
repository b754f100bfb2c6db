/**
 * The emulated peers' traffic as a pcap file, taken at their sockets, so that it needs no privilege.
 *
 * <p>The payloads, their order and their times are real. The IP, TCP and UDP headers are made up around them, with the
 * protocol's own port in place of the one that the run picked, because Wireshark goes by the port.
 */
@NullMarked
package chassis.lab.capture;

import org.jspecify.annotations.NullMarked;
