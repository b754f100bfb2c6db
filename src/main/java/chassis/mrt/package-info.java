/**
 * Reads routes from MRT files (RFC 6396 and RFC 8050), one record at a time, and writes table dumps.
 *
 * <p>Only unicast IPv4 and IPv6 routes are reported, and path identifiers are read and dropped. Collectors write what
 * their peers sent, sound or not, so a bad record costs that record and no more.
 */
@NullMarked
package chassis.mrt;

import org.jspecify.annotations.NullMarked;
