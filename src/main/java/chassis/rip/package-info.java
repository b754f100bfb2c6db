/**
 * RIP version 2 (RFC 2453) with the authentication of RFC 4822. {@link chassis.rip.RipRouter} is the whole protocol as a
 * state machine whose table follows from its inputs and their times alone. So instances that are given the same
 * inputs stay equal, and a backup can go on where the active one stopped.
 *
 * <p>A circuit is an interface, on which updates are multicast, or one unicast neighbour. Nothing queues packets: an
 * update is a position in the table, and is read off at a limited rate. RIP-1 is decoded but not spoken (the "RIP-2
 * only" setting of section 5.1). A request from beyond the attached networks is not answered, because a forged one
 * would turn a whole table on its victim.
 */
@NullMarked
package chassis.rip;

import org.jspecify.annotations.NullMarked;
