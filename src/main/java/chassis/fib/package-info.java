/**
 * From the protocols' routes to a card's table. The {@link chassis.fib.RouteTable} merges applications by administrative
 * distance. The {@link chassis.fib.ForwardingTable} answers lookups, and keeps an entry until its application withdraws
 * it or a later incarnation has it swept.
 *
 * <p>Its entries are in {@link chassis.fib.Rows}, which are quick to change. A {@link chassis.fib.LookupIndex} is compiled from
 * them between downloads, and is quick to ask.
 */
@NullMarked
package chassis.fib;

import org.jspecify.annotations.NullMarked;
