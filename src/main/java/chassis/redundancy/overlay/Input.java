package chassis.redundancy.overlay;

/** A message as its card has numbered it, from 1 in each run, and stamped it with the card's time. */
public record Input(long number, long timeMillis, Payload payload) {}
