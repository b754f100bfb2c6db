package chassis.fuzz;

import java.util.List;

/** A parser under test. It may refuse an input in its declared way; whatever else escapes is a finding. */
interface Target {
    /** Returns whether any of the input was accepted. */
    boolean read(byte[] input);

    /** Sound inputs to start from. */
    List<byte[]> seeds();

    /** The most that reading the input may allocate, garbage included. */
    default long allowanceBytes(byte[] input) {
        return (4L << 20) + 4000L * input.length;
    }
}
