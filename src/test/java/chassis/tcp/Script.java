package chassis.tcp;

import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.FIN;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;

import chassis.net.Endpoint;
import chassis.tcp.Segment.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * One host, with the test as its peer. Sequence numbers are offsets into the two streams, so a SYN is at -1. The peer's
 * numbers wrap after 2,000 bytes.
 */
final class Script implements TcpHost.Owner {
    static final int MSS = 1000;
    static final Options PLAIN = Options.offer(MSS, -1, false);
    static final Options MODERN = Options.offer(MSS, 7, true);
    static final Endpoint LOCAL = Endpoint.parse("192.0.2.1:179");
    static final Endpoint REMOTE = Endpoint.parse("192.0.2.2:40000");

    private static final int THEIRS = Integer.MAX_VALUE - 2000;

    final TcpCounters counters = new TcpCounters();
    final TcpHost host = new TcpHost(this, new Random(1), counters);
    final List<String> failures = new ArrayList<>();
    final List<Segment> sent = new ArrayList<>();
    TcpProfile profile = TcpProfile.plain(1500);
    Flow flow = new Flow(LOCAL, REMOTE);
    TcpConnection connection;
    ControlBlock block;
    int window = 0xffff;
    int ours;
    long now = 1_000_000;

    /** A connection that the peer has opened with these options. */
    static Script established(Options options) {
        Script script = new Script();
        script.syn(0, options);
        script.in(0, 0, ACK, 0);
        script.out();
        return script;
    }

    void syn(int otherFlags, Options options) {
        in(new Segment(THEIRS, ours + 1, SYN | otherFlags, window, options, new byte[0]));
    }

    /** A segment whose data are the low bytes of their offsets. */
    void in(long offset, long acknowledged, int flags, int length) {
        in(segment(offset, acknowledged, flags, Options.NONE, length));
    }

    /** A segment that lies beyond what is in flight, as a peer's acknowledgements do. */
    void ack(long acknowledged, long... blocks) {
        int[] edges =
                Arrays.stream(blocks).mapToInt(edge -> ours + 1 + (int) edge).toArray();
        in(segment(connection.received(), acknowledged, ACK, new Options(0, -1, false, edges), 0));
    }

    void in(Segment segment) {
        host.receive(packet(segment, profile), now);
        host.flush(now);
    }

    Segment segment(long offset, long acknowledged, int flags, Options options, int length) {
        return new Segment(
                THEIRS + 1 + (int) offset,
                ours + 1 + (int) acknowledged,
                flags,
                window,
                options,
                bytes(offset, length));
    }

    byte[] packet(Segment segment, TcpProfile senders) {
        return SegmentCodec.encode(new Flow(flow.remote(), flow.local()), segment, senders);
    }

    void write(int length) {
        connection.write(bytes(connection.written(), length));
    }

    void pass(long millis) {
        for (long end = now + millis; now < end; ) {
            now += 10;
            host.tick(now, now);
            host.flush(now);
        }
    }

    /** What the host has sent since the last call, such as {@code 0:1000 ack 5} or {@code F 7 ack 5 sack 8:9}. */
    List<String> out() {
        host.flush(now);
        List<String> lines = sent.stream().map(this::describe).toList();
        sent.clear();
        return lines;
    }

    Segment last() {
        host.flush(now);
        return sent.get(sent.size() - 1);
    }

    static byte[] bytes(long offset, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) (offset + i);
        }
        return bytes;
    }

    @Override
    public TcpProfile profile(Flow of) {
        return of.remote().address().equals(flow.remote().address()) ? profile : null;
    }

    @Override
    public boolean listens(Flow of) {
        return of.local().port() == 179;
    }

    @Override
    public void opened(TcpConnection opened, ControlBlock start, boolean dialled) {
        connection = opened;
        block = start;
    }

    @Override
    public void connectFailed(Flow of, String reason) {
        failures.add(reason);
    }

    @Override
    public void arrived(TcpConnection at, Segment segment) {
        block.follow(segment);
        at.receive(segment, now);
    }

    @Override
    public void transmit(Flow of, byte[] packet) {
        try {
            TcpProfile readers = new TcpProfile(1500, 64, 0, profile(of) == null ? null : profile.password());
            Segment segment = SegmentCodec.decode(SegmentCodec.parse(packet), readers);
            if (segment.has(SYN) && of.equals(flow)) {
                ours = segment.sequence();
            }
            sent.add(segment);
        } catch (BadSegmentException e) {
            throw new AssertionError(e);
        }
    }

    private String describe(Segment segment) {
        int offset = segment.sequence() - ours - 1;
        StringBuilder text = new StringBuilder();
        text.append(segment.has(SYN) ? "S " : "").append(segment.has(FIN) ? "F " : "");
        text.append(segment.has(RST) ? "R " : "").append(offset);
        if (segment.payload().length > 0) {
            text.append(':').append(offset + segment.payload().length);
        }
        if (segment.has(ACK)) {
            text.append(" ack ").append(segment.acknowledgement() - THEIRS - 1);
        }
        int[] blocks = segment.options().blocks();
        for (int i = 0; i < blocks.length; i++) {
            text.append(i % 2 == 0 ? " sack " : ":").append(blocks[i] - THEIRS - 1);
        }
        return text.toString();
    }
}
