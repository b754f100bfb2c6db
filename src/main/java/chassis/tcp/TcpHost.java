package chassis.tcp;

import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;

import chassis.net.Budget;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.StreamWindow;
import chassis.net.packet.IpPacket;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** All the connections of one host. After any other call, here or on a connection, the owner calls {@link #flush}. */
public final class TcpHost {
    /** Further calls are answered with cookies, which take no memory. */
    static final int MAX_HALF_OPEN = 128;

    /** Of connections to one address that this end has closed. The oldest gives way. */
    static final int MAX_LINGERING = 16;

    private static final int STRANGER_RESETS_PER_SECOND = 100;
    private static final int FIRST_EPHEMERAL_PORT = 49152;

    /** The application, and the way out. */
    public interface Owner {
        /** Null for an address that may have no connection. */
        @Nullable
        TcpProfile profile(Flow flow);

        boolean listens(Flow flow);

        /** The block is where the connection starts from. */
        void opened(TcpConnection connection, ControlBlock block, boolean dialled);

        void connectFailed(Flow flow, String reason);

        /** A segment has passed the connection's screen. The owner has the connection receive it, now or later. */
        void arrived(TcpConnection connection, Segment segment);

        void transmit(Flow flow, byte[] packet);

        /** A call was turned away, or a segment was dropped for its TTL or its signature. */
        default void rejected(Flow flow, Drop reason) {}
    }

    private final Owner owner;
    private final Random secrets;
    private final TcpCounters counters;
    private final InitialSequences sequences;
    private final Map<Flow, TcpConnection> connections = new LinkedHashMap<>();
    private final Map<Flow, Opening> calls = new LinkedHashMap<>();
    private final Map<Flow, Opening> answers = new LinkedHashMap<>();
    private final Budget strangerResets = new Budget(STRANGER_RESETS_PER_SECOND);

    /** Sequence numbers and ports are as hard to guess as {@code secrets} is. */
    public TcpHost(Owner owner, Random secrets, TcpCounters counters) {
        this.owner = owner;
        this.secrets = secrets;
        this.counters = counters;
        sequences = new InitialSequences(secrets);
    }

    public int halfOpen() {
        return answers.size();
    }

    /** Opens a connection, giving up any earlier attempt to reach that address. A local port of zero is any. */
    public void connect(IpAddress address, int port, Endpoint remote, long nowMillis) {
        calls.keySet().removeIf(call -> call.remote().address().equals(remote.address()));
        int chosen = port != 0 ? port : FIRST_EPHEMERAL_PORT + secrets.nextInt(0x10000 - FIRST_EPHEMERAL_PORT);
        Flow flow = new Flow(new Endpoint(address, chosen), remote);
        TcpConnection old = connections.get(flow);
        if (old != null && !old.closedHere()) {
            owner.connectFailed(flow, "port " + chosen + " is in use");
            return;
        }
        if (old != null) {
            discard(old, nowMillis);
        }
        Opening call = new Opening(flow, profile(flow), sequences.next(flow, nowMillis), null);
        answers.remove(flow);
        calls.put(flow, call);
        send(flow, call.attempt(nowMillis));
    }

    /**
     * Carries on a connection that another host held.
     *
     * @param sent the outbound bytes that the other host may have sent and the peer may lack
     */
    public TcpConnection activate(Flow flow, ControlBlock block, StreamWindow sent) {
        TcpConnection connection = new TcpConnection(flow, profile(flow), block, sent, counters);
        connections.put(flow, connection);
        return connection;
    }

    /** Has the peer of a connection that this host knows nothing of find that out now. */
    public void disown(Flow flow) {
        if (!connections.containsKey(flow)) {
            send(flow, Segment.halfOpenProbe());
        }
    }

    public void receive(byte[] bytes, long nowMillis) {
        counters.received++;
        Flow flow = null;
        try {
            IpPacket packet = SegmentCodec.parse(bytes);
            flow = SegmentCodec.flow(packet);
            dispatch(flow, SegmentCodec.decode(packet, profile(flow)), nowMillis);
        } catch (BadSegmentException e) {
            counters.drop(e.reason());
            if (flow != null && e.reason() != Drop.MALFORMED) {
                owner.rejected(flow, e.reason());
            }
        }
    }

    /**
     * Runs the timers.
     *
     * @param heardUntilMillis when the oldest segment arrived that its connection has yet to receive, or else now. It
     *     may be the very acknowledgement that a timer waits for, so no later retransmission timer expires.
     */
    public void tick(long nowMillis, long heardUntilMillis) {
        connections.values().forEach(connection -> connection.tick(nowMillis, heardUntilMillis));
        repeat(calls, nowMillis);
        repeat(answers, nowMillis);
    }

    /** Sends what the connections have ready, and forgets those that are closed. */
    public void flush(long nowMillis) {
        for (Iterator<TcpConnection> all = connections.values().iterator(); all.hasNext(); ) {
            TcpConnection connection = all.next();
            send(connection.flow(), connection.output(nowMillis));
            if (connection.state() == TcpState.CLOSED) {
                all.remove();
            }
        }
    }

    private void dispatch(Flow flow, Segment segment, long nowMillis) {
        TcpConnection connection = connections.get(flow);
        if (connection != null && (connection.state() == TcpState.CLOSED || connection.yieldsTo(segment))) {
            discard(connection, nowMillis);
        } else if (connection != null) {
            deliver(connection, segment, nowMillis);
            return;
        }
        Opening opening = calls.getOrDefault(flow, answers.get(flow));
        if (opening == null || opening.supersededBy(segment)) {
            listen(flow, segment, nowMillis);
            return;
        }
        Opening.Outcome outcome = opening.receive(segment);
        if (outcome instanceof Opening.Reply reply) {
            send(flow, reply.segment());
        } else if (outcome instanceof Opening.Opened opened) {
            establish(flow, opened, opening.dialled(), segment, nowMillis);
        } else if (outcome instanceof Opening.Refused) {
            fail(flow, "connection refused");
        } else {
            counters.drop(Drop.OUTSIDE_WINDOW);
        }
    }

    /** RFC 9293, 3.10.7.1 and 3.10.7.2. */
    private void listen(Flow flow, Segment segment, long nowMillis) {
        TcpProfile profile = owner.profile(flow);
        int kind = segment.flags() & (SYN | ACK | RST);
        if (profile != null && owner.listens(flow)) {
            if (kind == SYN) {
                answer(flow, profile, segment, nowMillis);
                return;
            }
            Segment.Options offered = kind == ACK ? sequences.redeem(flow, segment, nowMillis) : null;
            if (offered != null) {
                Handshake agreed =
                        Handshake.of(flow, profile, segment.acknowledgement() - 1, segment.sequence() - 1, offered);
                establish(flow, Opening.opened(agreed, segment), false, segment, nowMillis);
                return;
            }
        }
        counters.drop(Drop.NO_CONNECTION);
        if (kind == SYN) {
            owner.rejected(flow, Drop.NO_CONNECTION);
        }
        boolean answerable = !segment.has(RST) && flow.remote().address().unicast();
        if (answerable && (profile != null || strangerResets.spend(nowMillis))) {
            send(flow, segment.reset());
        }
    }

    private void answer(Flow flow, TcpProfile profile, Segment syn, long nowMillis) {
        answers.remove(flow);
        if (answers.size() < MAX_HALF_OPEN) {
            Opening answer = new Opening(flow, profile, sequences.next(flow, nowMillis), syn);
            answers.put(flow, answer);
            send(flow, answer.attempt(nowMillis));
        } else {
            counters.cookiesSent++;
            send(flow, new Opening(flow, profile, sequences.cookie(flow, syn, nowMillis), syn).syn());
        }
    }

    private void establish(Flow flow, Opening.Opened opened, boolean dialled, Segment last, long nowMillis) {
        calls.remove(flow);
        answers.remove(flow);
        List<TcpConnection> lingering = connections.values().stream()
                .filter(other -> other.closedHere()
                        && other.flow().remote().address().equals(flow.remote().address()))
                .toList();
        if (lingering.size() >= MAX_LINGERING) {
            discard(lingering.get(0), nowMillis);
        }
        ControlBlock block = new ControlBlock(opened.image());
        TcpConnection connection = activate(flow, block, new StreamWindow(0));
        owner.opened(connection, block, dialled);
        if (!last.has(SYN) && last.length() > 0) {
            deliver(connection, last, nowMillis);
        }
    }

    private void deliver(TcpConnection connection, Segment segment, long nowMillis) {
        Segment screened = connection.screen(segment, nowMillis);
        if (screened != null) {
            owner.arrived(connection, screened);
        }
    }

    private void discard(TcpConnection connection, long nowMillis) {
        connection.abort("a new connection has taken its place");
        send(connection.flow(), connection.output(nowMillis));
        connections.remove(connection.flow());
    }

    private void repeat(Map<Flow, Opening> openings, long nowMillis) {
        for (Map.Entry<Flow, Opening> entry : List.copyOf(openings.entrySet())) {
            Opening opening = entry.getValue();
            if (opening.due(nowMillis) && opening.exhausted()) {
                fail(entry.getKey(), "connection timed out");
            } else if (opening.due(nowMillis)) {
                counters.retransmitted++;
                send(entry.getKey(), opening.attempt(nowMillis));
            }
        }
    }

    private void fail(Flow flow, String reason) {
        answers.remove(flow);
        if (calls.remove(flow) != null) {
            owner.connectFailed(flow, reason);
        }
    }

    private void send(Flow flow, Segment segment) {
        send(flow, List.of(segment));
    }

    private void send(Flow flow, List<Segment> segments) {
        if (!segments.isEmpty()) {
            TcpProfile profile = profile(flow);
            counters.sent += segments.size();
            segments.forEach(segment -> owner.transmit(flow, SegmentCodec.encode(flow, segment, profile)));
        }
    }

    private TcpProfile profile(Flow flow) {
        TcpConnection connection = connections.get(flow);
        return connection != null
                ? connection.profile()
                : Objects.requireNonNullElse(owner.profile(flow), TcpProfile.STRANGER);
    }
}
