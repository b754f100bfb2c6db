package chassis.tcp;

/** A packet that TCP must drop unread. A neighbour can cause one for each packet, so it has no stack trace. */
public final class BadSegmentException extends Exception {
    private static final long serialVersionUID = 1;

    private final Drop reason;

    BadSegmentException(Drop reason) {
        super(reason.name(), null, false, false);
        this.reason = reason;
    }

    public Drop reason() {
        return reason;
    }

    static void require(boolean condition, Drop otherwise) throws BadSegmentException {
        if (!condition) {
            throw new BadSegmentException(otherwise);
        }
    }
}
