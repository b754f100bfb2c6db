package chassis.lab.model;

import java.util.Map;

/**
 * Everything measured so far, by BGP peer, by RIP neighbour and by card.
 *
 * @param convergenceMillis from the action before the earliest damage to the latest sign of damage or repair
 */
public record Figures(
        Map<String, PeerFigures> peers,
        Map<String, NeighbourFigures> neighbours,
        Map<String, CardFigures> cards,
        long convergenceMillis) {}
