package chassis.redundancy.overlay;

/** A protocol's state after the input with this number, which makes that input and all before it needless. */
public record ProtocolCheckpoint(long number, long timeMillis, byte[] state) {}
