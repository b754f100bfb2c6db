/**
 * The BGP peers that measure a router. They share its cores, so while a clock runs they do next to nothing: one thread
 * writes bytes that were encoded beforehand, and stores what arrives with its time.
 *
 * <p>The caller's thread decodes those bytes in a lull, and compares each sink's table with the one that the feeders'
 * routes should give. Every time is taken from the stored arrivals, so that work is in no figure.
 */
@NullMarked
package chassis.lab.bench.peer;

import org.jspecify.annotations.NullMarked;
