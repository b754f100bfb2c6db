/**
 * Failover for protocols that work on messages. Nothing here knows RIP or the RTM.
 *
 * <p>A card numbers every input of a protocol and delivers it to all of that protocol's engines. Each runs its own
 * instance on those inputs and on the card's clock, so all come to the same state. The card takes output from one of
 * them, and chooses another when that one falls silent. {@code Distributor} is the card's
 * side, and {@code Host} the engine's.
 */
@NullMarked
package chassis.redundancy.overlay;

import org.jspecify.annotations.NullMarked;
