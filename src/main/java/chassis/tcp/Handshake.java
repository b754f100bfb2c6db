package chassis.tcp;

import chassis.net.Family;
import chassis.tcp.Segment.Options;

/**
 * What the two SYNs settled, which holds for the life of the connection. Offset zero of a stream is the sequence number
 * after its SYN.
 *
 * @param segmentBytes the most data that a segment to the peer carries
 * @param sendScale the shift of the peer's windows
 * @param receiveScale the shift of this end's
 */
public record Handshake(
        int sendInitial, int receiveInitial, int segmentBytes, int sendScale, int receiveScale, boolean selective) {
    /** The smallest shift that lets a window cover the receive buffer. */
    static final int OWN_SCALE = 5;

    /** RFC 7323, 2.3. */
    static final int LARGEST_SCALE = 14;

    /** A smaller offer is raised to this, so that a peer cannot have a table sent byte by byte. */
    static final int SMALLEST_MSS = 88;

    /** From the options of the peer's SYN. */
    static Handshake of(Flow flow, TcpProfile profile, int sendInitial, int receiveInitial, Options offered) {
        int mss =
                Math.min(mss(flow, offered), profile.mss(flow.local().address().family()));
        boolean scaled = offered.windowScale() >= 0;
        return new Handshake(
                sendInitial,
                receiveInitial,
                mss - (profile.password() == null ? 0 : SegmentCodec.SIGNATURE_BYTES),
                scaled ? Math.min(offered.windowScale(), LARGEST_SCALE) : 0,
                scaled ? OWN_SCALE : 0,
                offered.selective());
    }

    /** RFC 9293, 3.7.1. */
    static int mss(Flow flow, Options offered) {
        int assumed = flow.local().address().family() == Family.IPV4 ? 536 : 1220;
        return offered.mss() == 0 ? assumed : Math.max(offered.mss(), SMALLEST_MSS);
    }

    int outboundSequence(long offset) {
        return sendInitial + 1 + (int) offset;
    }

    int inboundSequence(long offset) {
        return receiveInitial + 1 + (int) offset;
    }

    /** Of all the offsets that have this sequence number, the nearest to a known one. */
    long outboundOffset(int sequence, long near) {
        int distance = sequence - outboundSequence(near);
        return near + distance;
    }

    long inboundOffset(int sequence, long near) {
        int distance = sequence - inboundSequence(near);
        return near + distance;
    }
}
