package chassis.tcp;

import chassis.tcp.Segment.Options;
import java.util.ArrayList;
import java.util.List;

/**
 * A connection as a standby holds it. It follows the inbound segments that the live connection has screened, and sends
 * nothing. It keeps each of them whatever its own window would say, so it never holds less than the live one does.
 */
public final class ControlBlock {
    private static final int PIECE_BYTES = 32 * 1024;

    /**
     * A control block without its unread data.
     *
     * @param released the inbound offset at which the unread data begins
     * @param acknowledged how far the peer has acknowledged the outbound stream
     * @param window how many bytes beyond that the peer takes
     */
    public record Image(Handshake handshake, long released, long acknowledged, int window) {}

    private final Handshake handshake;
    private final Reassembly input;
    private long acknowledged;
    private int window;

    public ControlBlock(Image image) {
        handshake = image.handshake;
        input = new Reassembly(image.released);
        acknowledged = image.acknowledged;
        window = image.window;
    }

    public Image image() {
        return new Image(handshake, input.ordered().start(), acknowledged, window);
    }

    /** The unread data, as segments for a block that was made from the {@link #image} to follow. */
    public List<Segment> unread() {
        List<Segment> segments = new ArrayList<>();
        input.forEach(
                PIECE_BYTES,
                (offset, bytes, fin) -> segments.add(new Segment(
                        handshake.inboundSequence(offset), 0, fin ? Segment.FIN : 0, 0, Options.NONE, bytes)));
        return segments;
    }

    /** How far the inbound stream has come in order. */
    public long received() {
        return input.ordered().end();
    }

    /** Whether the inbound stream could be read from this offset on. */
    public boolean holds(long offset) {
        return input.ordered().spans(offset);
    }

    public boolean hasRoom(Segment segment) {
        return segment.payload().length == 0 || input.hasRoom(offset(segment));
    }

    /** A reset is left out. If it was real, the peer repeats it in answer to whatever is sent next. */
    public void follow(Segment segment) {
        if (segment.has(Segment.RST)) {
            return;
        }
        input.add(offset(segment), segment.payload(), segment.has(Segment.FIN));
        long offset = handshake.outboundOffset(segment.acknowledgement(), acknowledged);
        if (segment.has(Segment.ACK) && offset >= acknowledged) {
            acknowledged = offset;
            window = segment.window() << handshake.sendScale();
        }
    }

    public void release(long offset) {
        input.ordered().discardTo(offset);
    }

    Reassembly copyOfInput() {
        Reassembly copy = new Reassembly(input.ordered().start());
        input.forEach(PIECE_BYTES, copy::add);
        return copy;
    }

    private long offset(Segment segment) {
        return handshake.inboundOffset(segment.sequence(), input.next());
    }
}
