package chassis.tcp;

import com.fasterxml.jackson.annotation.JsonFormat;

/** A segment without its ports, checksum and signature. The window is as on the wire, and not yet scaled. */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record Segment(int sequence, int acknowledgement, int flags, int window, Options options, byte[] payload) {
    public static final int FIN = 0x01;
    public static final int SYN = 0x02;
    public static final int RST = 0x04;
    public static final int PSH = 0x08;
    public static final int ACK = 0x10;

    static final byte[] NO_BYTES = {};

    /**
     * The options that this TCP knows.
     *
     * @param mss zero if absent
     * @param windowScale negative if absent
     * @param selective whether a SYN permits selective acknowledgements (RFC 2018)
     * @param blocks the left and right edge of each block that is acknowledged selectively
     */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    public record Options(int mss, int windowScale, boolean selective, int[] blocks) {
        public static final Options NONE = new Options(0, -1, false, new int[0]);

        public static Options offer(int mss, int windowScale, boolean selective) {
            return new Options(mss, windowScale, selective, NONE.blocks);
        }
    }

    /** A segment with no data and no options. */
    public static Segment control(int sequence, int acknowledgement, int flags, int window) {
        return new Segment(sequence, acknowledgement, flags, window, Options.NONE, NO_BYTES);
    }

    /**
     * Makes the other end of a connection that this end has forgotten answer with an acknowledgement, whose {@link
     * #reset} it then accepts (RFC 9293, 3.5.1).
     */
    public static Segment halfOpenProbe() {
        return control(0, 0, ACK, 0);
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** How many sequence numbers it occupies. */
    public int length() {
        return payload.length + (has(SYN) ? 1 : 0) + (has(FIN) ? 1 : 0);
    }

    /** About how much memory it takes. */
    public int weight() {
        return 96 + payload.length;
    }

    /** The answer of an end that has no such connection (RFC 9293, 3.10.7.1). A reset itself gets none. */
    public Segment reset() {
        return has(ACK) ? control(acknowledgement, 0, RST, 0) : control(0, sequence + length(), RST | ACK, 0);
    }
}
