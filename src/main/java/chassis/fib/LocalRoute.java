package chassis.fib;

import chassis.net.IpAddress;
import chassis.net.Prefix;

/**
 * A route of one of the small tables: connected, static or RIP, or a BGP route that is offered to RIP.
 *
 * @param nextHop for a connected route, the interface's own address
 */
public record LocalRoute(Application application, Prefix prefix, IpAddress nextHop, int metric) {}
