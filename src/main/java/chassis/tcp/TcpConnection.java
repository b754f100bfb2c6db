package chassis.tcp;

import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.FIN;
import static chassis.tcp.Segment.PSH;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;

import chassis.net.Budget;
import chassis.net.StreamWindow;
import chassis.tcp.Segment.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection from ESTABLISHED on (RFC 9293, 3.10.7.4). Nothing leaves it but through {@link #output}. */
public final class TcpConnection {
    /** How long TIME-WAIT lasts, and how long a connection that this end has closed may take to get there. */
    static final long LINGER_MILLIS = 60_000;

    /** RFC 5961, 7. Each connection has its own, since a shared count would tell an attacker of its hits. */
    private static final int CHALLENGES_PER_SECOND = 10;

    /** What an operator may want to know of it. */
    public record Figures(int segmentBytes, long congestionWindow, int peerWindow, double roundTripMillis) {}

    private final Flow flow;
    private final TcpProfile profile;
    private final Handshake handshake;
    private final TcpCounters counters;
    private final Sender sender;
    private final Receiver receiver;
    private final Budget challenges = new Budget(CHALLENGES_PER_SECOND);
    private List<Segment> ready = new ArrayList<>();
    private TcpState state;
    private boolean closedHere;
    private @Nullable String ending;
    private long lingerUntilMillis = Sender.NEVER;

    /**
     * Activates a control block.
     *
     * @param sent the end of the outbound stream, from no later than what the peer has acknowledged
     */
    TcpConnection(Flow flow, TcpProfile profile, ControlBlock block, StreamWindow sent, TcpCounters counters) {
        this.flow = flow;
        this.profile = profile;
        this.counters = counters;
        handshake = block.image().handshake();
        sender = new Sender(block.image(), sent, counters);
        receiver = new Receiver(handshake, block.copyOfInput());
        receiver.oweAcknowledgement();
        state = TcpState.ESTABLISHED;
        advanceState(0);
    }

    public Flow flow() {
        return flow;
    }

    /** It keeps the one that it began with, so that it can still be closed after the password has been changed. */
    public TcpProfile profile() {
        return profile;
    }

    public TcpState state() {
        return state;
    }

    /** Why no more input will come; null while it may. */
    public @Nullable String ending() {
        return ending;
    }

    public Figures figures() {
        return new Figures(
                handshake.segmentBytes(),
                sender.congestionWindow(),
                sender.window(),
                sender.roundTrip().smoothedMillis());
    }

    /** The inbound offset below which the bytes are gone. */
    public long released() {
        return receiver.ordered().start();
    }

    /** How far the inbound stream has come in order. */
    public long received() {
        return receiver.ordered().end();
    }

    /** How far the peer has acknowledged the outbound stream. */
    public long acknowledged() {
        return sender.buffer().start();
    }

    public long written() {
        return sender.buffer().end();
    }

    /** At most so many bytes, from an offset between {@link #released} and {@link #received}. */
    public byte[] read(long offset, int limit) {
        return receiver.ordered().copy(offset, limit);
    }

    /** Frees the input below the offset, which opens the window. */
    public void release(long offset) {
        receiver.release(offset);
    }

    /** Queues the bytes, which must not change afterwards. The caller limits how far it writes ahead. */
    public void write(byte[] bytes) {
        if (!closedHere) {
            sender.buffer().append(bytes);
        }
    }

    /** Sends a FIN after what is written. Input is discarded from here on. */
    public void close(long nowMillis) {
        if (!closedHere && state != TcpState.CLOSED) {
            closedHere = true;
            sender.close();
            release(received());
            lingerUntilMillis = nowMillis + LINGER_MILLIS;
            state = state == TcpState.CLOSE_WAIT ? TcpState.LAST_ACK : TcpState.FIN_WAIT_1;
        }
    }

    /** Ends it at once, with a reset unless both ends had closed it. */
    public void abort(String reason) {
        if (state != TcpState.CLOSED && !(closedHere && receiver.finished())) {
            ready.add(Segment.control(handshake.outboundSequence(sender.position()), 0, RST, 0));
        }
        end(reason);
    }

    /** The way to the peer was cut and is back: sends what is unacknowledged now, and not after a backed-off timer. */
    public void resend() {
        sender.resend();
        receiver.oweAcknowledgement();
    }

    /**
     * Checks a segment against the windows, and changes neither stream. Returns the part that may be received; or
     * counts it, answers it if it must, and returns null.
     */
    public @Nullable Segment screen(Segment segment, long nowMillis) {
        long offset = inboundOffset(segment);
        long next = receiver.next();
        if (segment.has(RST)) {
            return offset == next || (next < offset && offset < receiver.edge()) ? segment : drop(Drop.OUTSIDE_WINDOW);
        }
        if (segment.has(SYN)) {
            return challenge(Drop.CHALLENGED, nowMillis);
        }
        long end = offset + segment.length();
        if (segment.length() > 0 && end <= next && offset >= Math.max(0, next - 2L * Receiver.BUFFER_BYTES)) {
            receiver.oweAcknowledgement();
            lingerUntilMillis = state == TcpState.TIME_WAIT ? nowMillis + LINGER_MILLIS : lingerUntilMillis;
            return drop(Drop.DUPLICATE);
        }
        if (offset > receiver.edge() || end < next) {
            return challenge(Drop.OUTSIDE_WINDOW, nowMillis);
        }
        if (!segment.has(ACK)) {
            return drop(Drop.MALFORMED);
        }
        if (!sender.plausible(outboundOffset(segment.acknowledgement()))) {
            return challenge(Drop.CHALLENGED, nowMillis);
        }
        return trim(segment, receiver.edge() - offset);
    }

    /** Processes a segment, which may have been screened some time ago. */
    public void receive(Segment arrived, long nowMillis) {
        Segment segment = state == TcpState.CLOSED ? null : screen(arrived, nowMillis);
        if (segment == null) {
            return;
        }
        long offset = inboundOffset(segment);
        if (segment.has(RST)) {
            reset(offset, nowMillis);
            return;
        }
        acknowledge(segment, offset, nowMillis);
        if (segment.length() > 0 && !receiver.hasRoom(offset)) {
            counters.drop(Drop.NO_ROOM);
        } else if (segment.length() > 0 && receiver.take(offset, segment.payload(), segment.has(FIN))) {
            ready.add(acknowledgement());
        }
        if (closedHere) {
            release(received());
        }
        advanceState(nowMillis);
    }

    void tick(long nowMillis, long heardUntilMillis) {
        sender.expire(heardUntilMillis);
        if (sender.gaveUp() || nowMillis >= lingerUntilMillis) {
            abort("the connection timed out");
        }
    }

    /** The segments to send now. */
    List<Segment> output(long nowMillis) {
        if (state != TcpState.CLOSED) {
            boolean blocksOwed = receiver.owesAcknowledgement() && receiver.hasGap();
            sender.output(nowMillis, this::data);
            if (blocksOwed || receiver.owesAcknowledgement()) {
                ready.add(acknowledgement());
            }
        }
        if (ready.isEmpty()) {
            return List.of();
        }
        List<Segment> segments = ready;
        ready = new ArrayList<>();
        return segments;
    }

    boolean closedHere() {
        return closedHere;
    }

    /** Whether this SYN may take the place of a connection in TIME-WAIT (RFC 9293, 3.6.1). */
    boolean yieldsTo(Segment segment) {
        return state == TcpState.TIME_WAIT
                && (segment.flags() & (SYN | ACK | RST)) == SYN
                && inboundOffset(segment) >= receiver.next();
    }

    /** What lies beyond the window is cut off. The acknowledgement of a probe into a closed window still counts. */
    private Segment trim(Segment segment, long room) {
        if (segment.payload().length <= room) {
            return segment;
        }
        receiver.oweAcknowledgement();
        return new Segment(
                segment.sequence(),
                segment.acknowledgement(),
                segment.flags() & ~FIN,
                segment.window(),
                segment.options(),
                Arrays.copyOf(segment.payload(), (int) room));
    }

    /** RFC 5961, 3.2. TIME-WAIT is not cut short (RFC 1337). */
    private void reset(long offset, long nowMillis) {
        if (offset != receiver.next()) {
            challenge(Drop.CHALLENGED, nowMillis);
        } else if (state != TcpState.TIME_WAIT) {
            ready.clear();
            end("the peer reset the connection");
        }
    }

    private void acknowledge(Segment segment, long sequence, long nowMillis) {
        long offset = outboundOffset(segment.acknowledgement());
        int window = segment.window() << handshake.sendScale();
        long selectedTo = offset;
        for (int edge : segment.options().blocks()) {
            selectedTo = Math.max(selectedTo, outboundOffset(edge));
        }
        boolean duplicate =
                handshake.selective() ? selectedTo > offset : segment.length() == 0 && window == sender.window();
        sender.acknowledge(offset, sequence, window, duplicate, selectedTo, nowMillis);
    }

    private void advanceState(long nowMillis) {
        boolean theirs = receiver.finished();
        boolean ours = sender.finAcknowledged();
        TcpState before = state;
        state = switch (state) {
            case ESTABLISHED -> theirs ? TcpState.CLOSE_WAIT : state;
            case FIN_WAIT_1, FIN_WAIT_2, CLOSING -> {
                if (theirs) {
                    yield ours ? TcpState.TIME_WAIT : TcpState.CLOSING;
                }
                yield ours ? TcpState.FIN_WAIT_2 : state;
            }
            case LAST_ACK -> ours ? TcpState.CLOSED : state;
            case CLOSE_WAIT, TIME_WAIT, CLOSED -> state;
        };
        if (state == TcpState.TIME_WAIT && before != state) {
            lingerUntilMillis = nowMillis + LINGER_MILLIS;
        }
        if (theirs && ending == null) {
            ending = "the peer closed the connection";
        }
    }

    private void end(String reason) {
        state = TcpState.CLOSED;
        ending = ending == null ? reason : ending;
    }

    private void data(long offset, byte[] bytes, boolean fin) {
        int flags = ACK | (fin ? FIN : 0) | (bytes.length > 0 && offset + bytes.length == written() ? PSH : 0);
        ready.add(segment(offset, flags, Options.NONE, bytes));
    }

    private Segment acknowledgement() {
        return segment(sender.position(), ACK, receiver.selected(), Segment.NO_BYTES);
    }

    private Segment segment(long offset, int flags, Options options, byte[] bytes) {
        return new Segment(
                handshake.outboundSequence(offset),
                handshake.inboundSequence(receiver.next()),
                flags,
                receiver.advertise(),
                options,
                bytes);
    }

    private @Nullable Segment challenge(Drop reason, long nowMillis) {
        if (challenges.spend(nowMillis)) {
            receiver.oweAcknowledgement();
        }
        return drop(reason);
    }

    private @Nullable Segment drop(Drop reason) {
        counters.drop(reason);
        return null;
    }

    private long inboundOffset(Segment segment) {
        return handshake.inboundOffset(segment.sequence(), receiver.next());
    }

    private long outboundOffset(int sequence) {
        return handshake.outboundOffset(sequence, sender.unacknowledged());
    }
}
