package chassis.tcp;

import chassis.net.StreamWindow;
import chassis.tcp.Segment.Options;

/** The inbound half of a connection: its buffer, its window, and when to acknowledge. */
final class Receiver {
    /** How much unreleased input is kept before the window closes. */
    static final int BUFFER_BYTES = 1024 * 1024;

    /** Segments that come together are answered together, but not so many that one lost answer stalls the peer. */
    private static final int SEGMENTS_PER_ACKNOWLEDGEMENT = 8;

    /** As many as fit beside a signature. */
    private static final int BLOCKS = 2;

    private final Handshake handshake;
    private final Reassembly input;

    /** The right edge of the window that the peer was last offered. */
    private long offeredTo;

    private long latest;
    private int unanswered;
    private boolean owed;

    Receiver(Handshake handshake, Reassembly input) {
        this.handshake = handshake;
        this.input = input;
        offeredTo = input.next();
    }

    StreamWindow ordered() {
        return input.ordered();
    }

    boolean finished() {
        return input.finished();
    }

    long next() {
        return input.next();
    }

    /** Nothing at or beyond this offset is taken. */
    long edge() {
        long reach = (0xffffL << handshake.receiveScale()) + next();
        return Math.max(next(), Math.min(ordered().start() + BUFFER_BYTES, reach));
    }

    boolean hasRoom(long offset) {
        return input.hasRoom(offset);
    }

    boolean owesAcknowledgement() {
        return owed;
    }

    void oweAcknowledgement() {
        owed = true;
    }

    /** Whether the last acknowledgement must be followed by one without data, which alone has room for blocks. */
    boolean hasGap() {
        return input.hasGap();
    }

    /** Takes data or a FIN. Returns whether it needs an acknowledgement of its own (RFC 5681, 4.2). */
    boolean take(long offset, byte[] bytes, boolean fin) {
        boolean disorder = offset > next() || input.hasGap();
        input.add(offset, bytes, fin);
        latest = offset;
        owed = true;
        return disorder || ++unanswered >= SEGMENTS_PER_ACKNOWLEDGEMENT;
    }

    /** The peer is told of the new room once it has less than half of it. */
    void release(long offset) {
        ordered().discardTo(offset);
        owed |= !finished() && opens() && 2 * (offeredTo - next()) < edge() - next();
    }

    /** The window field for a segment that is leaving now, and acknowledges all that has come. */
    int advertise() {
        owed = false;
        unanswered = 0;
        offeredTo = opens() ? edge() : Math.max(offeredTo, next());
        return (int) Math.min(0xffff, (offeredTo - next()) >> handshake.receiveScale());
    }

    Options selected() {
        if (!handshake.selective() || !input.hasGap()) {
            return Options.NONE;
        }
        int[] blocks = input.blocks(latest, BLOCKS)
                .longStream()
                .mapToInt(handshake::inboundSequence)
                .toArray();
        return new Options(0, -1, false, blocks);
    }

    /** RFC 9293, 3.8.6.2.2: the edge moves by a whole segment or not at all. */
    private boolean opens() {
        return edge() - offeredTo >= Math.min(handshake.segmentBytes(), 0xffff / 2);
    }
}
