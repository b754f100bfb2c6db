/**
 * Packet ports, and the part of the NP that handles their packets.
 *
 * <p>Each port has a thread that reads its wire and takes a packet all the way: to another port, to the backplane, or
 * into the punt queue. No packet passes through a mailbox on its own card, so forwarding goes on while the card's actors
 * are replaced and while no engine lives. The logic has no threads or clocks of its own. As on any link, a queue that is
 * full drops packets, and each drop is counted by its reason.
 */
@NullMarked
package chassis.card.port;

import org.jspecify.annotations.NullMarked;
