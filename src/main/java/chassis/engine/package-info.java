/**
 * The actors of a routing engine. Each process runs under the node's system manager, which restarts it alone, and
 * {@link chassis.engine.Engine} hands it its messages.
 */
@NullMarked
package chassis.engine;

import org.jspecify.annotations.NullMarked;
