package chassis.bgp.rib;

import chassis.net.IpAddress;

/**
 * The way to a BGP next hop.
 *
 * @param gateway the connected neighbour that packets are handed to
 * @param metric the interior route's
 */
public record Reach(IpAddress gateway, int metric) {}
