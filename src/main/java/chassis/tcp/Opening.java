package chassis.tcp;

import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;

import chassis.tcp.Segment.Options;
import org.jspecify.annotations.Nullable;

/** A handshake: SYN-SENT until the peer's SYN has come, and SYN-RECEIVED from then on (RFC 9293, 3.10.7.3 and 4). */
final class Opening {
    private static final int WINDOW = 0xffff;

    /** About three minutes of a call, as RFC 9293, 3.8.3 asks, and half a minute of answering one. */
    private static final int ACTIVE_ATTEMPTS = 8;

    private static final int PASSIVE_ATTEMPTS = 5;

    /** What a segment leads to. */
    sealed interface Outcome {}

    record Reply(Segment segment) implements Outcome {}

    record Opened(ControlBlock.Image image) implements Outcome {}

    record Refused() implements Outcome {}

    record Ignored() implements Outcome {}

    private final Flow flow;
    private final TcpProfile profile;
    private final int initial;
    private final boolean dialled;
    private @Nullable Handshake handshake;
    private int attempts;
    private long dueAtMillis = Long.MIN_VALUE;

    /** With the peer's SYN it is a passive open, and with none an active one. */
    Opening(Flow flow, TcpProfile profile, int initial, @Nullable Segment syn) {
        this.flow = flow;
        this.profile = profile;
        this.initial = initial;
        dialled = syn == null;
        handshake = syn == null ? null : agree(syn);
    }

    boolean dialled() {
        return dialled;
    }

    /** Whether this is a SYN of another call than the one that is being answered. */
    boolean supersededBy(Segment segment) {
        return !dialled
                && handshake != null
                && (segment.flags() & (SYN | ACK | RST)) == SYN
                && segment.sequence() != handshake.receiveInitial();
    }

    boolean due(long nowMillis) {
        return nowMillis >= dueAtMillis;
    }

    boolean exhausted() {
        return attempts == (dialled ? ACTIVE_ATTEMPTS : PASSIVE_ATTEMPTS);
    }

    /** The SYN or SYN-ACK to send now, after which it waits twice as long as before. */
    Segment attempt(long nowMillis) {
        dueAtMillis = nowMillis + Math.min(RoundTrip.INITIAL_MILLIS << attempts, RoundTrip.LONGEST_MILLIS);
        attempts++;
        return syn();
    }

    /** An answer has just the options that the call had. */
    Segment syn() {
        int mss = profile.mss(flow.local().address().family());
        if (handshake == null) {
            Options offer = Options.offer(mss, Handshake.OWN_SCALE, true);
            return new Segment(initial, 0, SYN, WINDOW, offer, Segment.NO_BYTES);
        }
        int scale = handshake.receiveScale() == 0 ? -1 : handshake.receiveScale();
        Options offer = Options.offer(mss, scale, handshake.selective());
        return new Segment(initial, handshake.inboundSequence(0), SYN | ACK, WINDOW, offer, Segment.NO_BYTES);
    }

    Outcome receive(Segment segment) {
        return handshake == null ? inSynSent(segment) : inSynReceived(segment, handshake);
    }

    private Outcome inSynSent(Segment segment) {
        if (segment.has(ACK) && !acknowledgesSyn(segment)) {
            return segment.has(RST) ? new Ignored() : new Reply(segment.reset());
        }
        if (segment.has(RST)) {
            return segment.has(ACK) ? new Refused() : new Ignored();
        }
        if (!segment.has(SYN)) {
            return new Ignored();
        }
        handshake = agree(segment);
        return segment.has(ACK) ? opened(handshake, segment) : new Reply(syn());
    }

    private Outcome inSynReceived(Segment segment, Handshake agreed) {
        long offset = agreed.inboundOffset(segment.sequence(), 0);
        if (segment.has(RST)) {
            return offset == 0 ? new Refused() : new Ignored();
        }
        boolean inWindow = segment.has(SYN) ? offset == -1 : 0 <= offset && offset <= WINDOW;
        if (!inWindow || !segment.has(ACK)) {
            return new Reply(syn());
        }
        return acknowledgesSyn(segment) ? opened(agreed, segment) : new Reply(segment.reset());
    }

    private boolean acknowledgesSyn(Segment segment) {
        return segment.acknowledgement() == initial + 1;
    }

    private Handshake agree(Segment syn) {
        return Handshake.of(flow, profile, initial, syn.sequence(), syn.options());
    }

    /** The window of a SYN is never scaled. */
    static Opened opened(Handshake agreed, Segment segment) {
        int window = segment.window() << (segment.has(SYN) ? 0 : agreed.sendScale());
        return new Opened(new ControlBlock.Image(agreed, 0, 0, window));
    }
}
