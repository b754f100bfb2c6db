/**
 * How nodes find each other where the configuration lists links. Each tells its neighbours the source routes that it
 * knows, and keeps the shortest that it is told. A route names every node on it, so none can loop.
 */
@NullMarked
package chassis.redundancy.discovery;

import org.jspecify.annotations.NullMarked;
