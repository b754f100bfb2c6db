package chassis.net.packet;

/** Bytes that are not a packet. A neighbour can cause one for each packet, so it has no stack trace. */
public final class BadPacketException extends Exception {
    private static final long serialVersionUID = 1;

    /** What is wrong. */
    public enum Defect {
        TRUNCATED,
        BAD_HEADER,
        BAD_CHECKSUM
    }

    private final Defect defect;

    public BadPacketException(Defect defect) {
        super(defect.name(), null, false, false);
        this.defect = defect;
    }

    public Defect defect() {
        return defect;
    }
}
