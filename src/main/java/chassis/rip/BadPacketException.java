package chassis.rip;

/** A packet is to be counted and ignored. The message completes "a packet that". */
public final class BadPacketException extends Exception {
    private static final long serialVersionUID = 1;

    private final Counter counter;

    BadPacketException(Counter counter, String message) {
        // A flood of bad packets should not cost a stack trace each.
        super(message, null, false, false);
        this.counter = counter;
    }

    public Counter counter() {
        return counter;
    }
}
