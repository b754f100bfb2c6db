/**
 * Labs with real packets: a chassis whose TUN ports end in network namespaces, with Debian's own routers and tools in
 * them. Every verdict comes from those tools, as a user would read it from ping, tcpdump or iperf3.
 *
 * <p>The nodes run in the caller's namespace, on loopback, so the usual commands reach them. No packet of a lab can
 * leave its namespaces.
 */
@NullMarked
package chassis.lab.netns;

import org.jspecify.annotations.NullMarked;
