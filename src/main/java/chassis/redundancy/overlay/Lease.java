package chassis.redundancy.overlay;

/**
 * A card's grant of one protocol to one engine.
 *
 * @param run random, and new each time that the card starts, so that nothing of an earlier run is taken for current
 * @param epoch rises with each grant in a run
 */
public record Lease(long run, long epoch, String engine) {}
