package chassis.tcp;

import chassis.net.StreamWindow;

/** The outbound half of a connection: what to send, and what to send again. The FIN has the offset after the last byte. */
final class Sender {
    static final long NEVER = Long.MAX_VALUE;

    /** RFC 9293, 3.8.3, asks for at least 100 s. These take ten minutes, so the application's timers come first. */
    private static final int MAX_TIMEOUTS = 17;

    private static final long PROBE_SLACK_MILLIS = 10;

    /** Takes a segment's worth of the stream. */
    interface Output {
        void send(long offset, byte[] bytes, boolean fin);
    }

    private final int segmentBytes;
    private final StreamWindow buffer;
    private final TcpCounters counters;
    private final RoundTrip roundTrip = new RoundTrip();
    private final Congestion congestion;

    /** SND.UNA. */
    private long unacknowledged;

    /** SND.NXT, which a timeout takes back. */
    private long next;

    /** Nothing at or beyond this has been sent by this sender. */
    private long highest;

    /** Nor at or beyond this by the one that it has taken over from. */
    private final long inherited;

    private int window;
    private int largestWindow;

    /** SND.WL1. */
    private long windowSetBy;

    private boolean closing;
    private boolean repairOwed;
    private boolean probeOwed;
    private boolean probed;
    private int timeouts;
    private long timeoutAtMillis = NEVER;
    private long probeAtMillis = NEVER;
    private long sentAtMillis;

    /** All that the buffer holds may have been sent before, and what the peer has not acknowledged is sent again. */
    Sender(ControlBlock.Image image, StreamWindow buffer, TcpCounters counters) {
        this.buffer = buffer;
        this.counters = counters;
        segmentBytes = image.handshake().segmentBytes();
        buffer.discardTo(image.acknowledged());
        unacknowledged = buffer.start();
        next = unacknowledged;
        highest = unacknowledged;
        inherited = buffer.end();
        window = image.window();
        largestWindow = Math.max(window, 0xffff);
        congestion = new Congestion(segmentBytes);
    }

    StreamWindow buffer() {
        return buffer;
    }

    RoundTrip roundTrip() {
        return roundTrip;
    }

    long congestionWindow() {
        return congestion.window();
    }

    int window() {
        return window;
    }

    long unacknowledged() {
        return unacknowledged;
    }

    /** Where a segment without data stands: as high as the peer may have come, and within its window. */
    long position() {
        return Math.min(Math.max(highest, inherited), unacknowledged + window);
    }

    void close() {
        closing = true;
    }

    boolean finAcknowledged() {
        return unacknowledged > buffer.end();
    }

    boolean gaveUp() {
        return timeouts > MAX_TIMEOUTS;
    }

    /** RFC 5961, 5.2. */
    boolean plausible(long acknowledgement) {
        return unacknowledged - largestWindow <= acknowledgement && acknowledgement <= Math.max(highest, inherited);
    }

    /**
     * Takes a plausible acknowledgement.
     *
     * @param sequence the inbound offset of its segment
     * @param duplicate whether it would count as a duplicate, were it to acknowledge nothing new
     * @param selectedTo the highest offset that it acknowledges selectively
     */
    void acknowledge(long offset, long sequence, int offered, boolean duplicate, long selectedTo, long nowMillis) {
        if (offset < unacknowledged) {
            return;
        }
        timeouts = 0;
        if (offset > unacknowledged || sequence >= windowSetBy) {
            if (window == 0 && offered > 0) {
                resend();
            }
            window = offered;
            windowSetBy = sequence;
            largestWindow = Math.max(largestWindow, offered);
        }
        if (offset > unacknowledged) {
            advance(offset, nowMillis);
        } else if (duplicate && highest > offset && window > 0) {
            repairOwed |= congestion.duplicate(offset, highest, probed || selectedTo - offset > 3L * segmentBytes);
        }
    }

    /** Starts again from the first unacknowledged byte, with no blame on the network. */
    void resend() {
        next = unacknowledged;
        roundTrip.endBackOff();
        timeoutAtMillis = NEVER;
    }

    /** Runs the timers that were due by this time. */
    void expire(long millis) {
        if (millis >= timeoutAtMillis) {
            timeouts++;
            roundTrip.backOff();
            if (window > 0) {
                congestion.timedOut(highest - unacknowledged, highest);
            }
            next = unacknowledged;
            repairOwed = true;
            probed = true;
            timeoutAtMillis = NEVER;
            probeAtMillis = NEVER;
        } else if (millis >= probeAtMillis) {
            probeOwed = true;
            probed = true;
            probeAtMillis = NEVER;
        }
    }

    void output(long nowMillis, Output output) {
        if (unacknowledged == limit()) {
            return;
        }
        if (unacknowledged == highest && nowMillis - sentAtMillis > roundTrip.timeoutMillis()) {
            congestion.idled();
        }
        repair(nowMillis, output);
        long edge = unacknowledged + Math.min(window, congestion.allowance());
        while (next < limit()) {
            long wanted = Math.min(segmentBytes, buffer.end() - next);
            long room = Math.max(0, edge - next);
            // RFC 9293, 3.8.6.2.1: a segment is cut short for the window only if no acknowledgement is to come.
            if (room < wanted && (room == 0 || next > unacknowledged)) {
                break;
            }
            next = send(next, Math.min(wanted, room), nowMillis, output);
        }
        if (timeoutAtMillis == NEVER) {
            timeoutAtMillis = nowMillis + roundTrip.timeoutMillis();
        }
        // A lone segment may wait for a delayed acknowledgement, and is left to the timeout.
        boolean prompt = next - unacknowledged > segmentBytes || congestion.repairing(unacknowledged);
        if (probeAtMillis == NEVER && !probed && prompt && window > 0 && roundTrip.measured()) {
            probeAtMillis = nowMillis + (long) (2 * roundTrip.smoothedMillis()) + PROBE_SLACK_MILLIS;
        }
    }

    private void advance(long offset, long nowMillis) {
        highest = Math.max(highest, offset);
        roundTrip.acknowledged(offset, nowMillis);
        repairOwed = congestion.advanced(offset, offset - unacknowledged, highest - offset);
        unacknowledged = offset;
        next = Math.max(next, offset);
        buffer.discardTo(offset);
        probeOwed = false;
        probed = false;
        timeoutAtMillis = NEVER;
        probeAtMillis = NEVER;
    }

    /**
     * Sends the first unacknowledged segment again, or one byte into a closed window (RFC 9293, 3.8.6.1). When a flight
     * is merely overdue, its last segment goes instead, whose answer shows whether there is a gap (RFC 8985, 7).
     */
    private void repair(long nowMillis, Output output) {
        if (repairOwed || (probeOwed && congestion.repairing(unacknowledged))) {
            long end = send(unacknowledged, Math.min(segmentBytes, Math.max(window, 1)), nowMillis, output);
            next = window == 0 ? next : Math.max(next, end);
        } else if (probeOwed && next > unacknowledged) {
            long from = Math.max(unacknowledged, next - segmentBytes);
            send(from, next - from, nowMillis, output);
        }
        repairOwed = false;
        probeOwed = false;
    }

    /** Returns the offset after the segment. */
    private long send(long offset, long most, long nowMillis, Output output) {
        byte[] bytes = buffer.copy(offset, (int) most);
        boolean fin = closing && offset + bytes.length == buffer.end();
        long end = offset + bytes.length + (fin ? 1 : 0);
        if (offset < highest) {
            counters.retransmitted++;
            roundTrip.retransmitted();
        } else {
            roundTrip.sent(end, nowMillis);
        }
        highest = Math.max(highest, end);
        sentAtMillis = nowMillis;
        output.send(offset, bytes, fin);
        return end;
    }

    private long limit() {
        return buffer.end() + (closing ? 1 : 0);
    }
}
