/**
 * RIP's datagrams on the kernel's UDP sockets. Each interface has a socket that is tied to its device, so a datagram
 * cannot claim to have come in elsewhere. One more socket serves the unicast neighbours, and on a high port it needs no
 * privilege. Nothing here looks inside a datagram.
 */
@NullMarked
package chassis.card.rip;

import org.jspecify.annotations.NullMarked;
