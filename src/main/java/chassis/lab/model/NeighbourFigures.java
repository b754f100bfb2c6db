package chassis.lab.model;

/**
 * What one RIP neighbour saw.
 *
 * @param routesExpired timed out, though their origin had not withdrawn them
 * @param routesPoisoned advertised as unreachable, though their origin had not withdrawn them
 * @param longestSilenceMillis the longest that a route went without an update, up to the timeout
 */
public record NeighbourFigures(long routesExpired, long routesPoisoned, long longestSilenceMillis, int routes) {}
