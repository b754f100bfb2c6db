/**
 * The route table manager as plain Java. It merges the protocols' routes by administrative distance, and keeps the
 * table of each card that it is active for equal to the result.
 *
 * <p>Every engine runs one, so each is a hot standby for the others. Links, static routes and RIP's routes come through
 * the cards as numbered messages, and are journaled. BGP's table comes straight from BGP's engine, and is downloaded
 * again by an RTM that has lost it.
 */
@NullMarked
package chassis.engine.rtm;

import org.jspecify.annotations.NullMarked;
