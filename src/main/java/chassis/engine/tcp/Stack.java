package chassis.engine.tcp;

import chassis.config.PeerConfig;
import chassis.config.TcpPeers;
import chassis.config.TcpPeers.Neighbour;
import chassis.fabric.Context;
import chassis.net.IpAddress;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.Socket;
import chassis.tcp.ControlBlock;
import chassis.tcp.Drop;
import chassis.tcp.Flow;
import chassis.tcp.Segment;
import chassis.tcp.TcpConnection;
import chassis.tcp.TcpCounters;
import chassis.tcp.TcpHost;
import chassis.tcp.TcpProfile;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * All that one run of the active engine's TCP process holds: the host, the PRL below it and the connections above it.
 * Its clock leaves out the engine's own pauses, which are no sign of congestion.
 */
final class Stack implements TcpHost.Owner {

    private final Context context;
    private final TcpPeers peers;
    private final StateReplication blocks;
    private final BiConsumer<String, Order> cards;
    private final BiConsumer<String, Report> reports;
    private final Transmitter transmitter;
    private final Refusals refusals;
    private final TcpHost host;
    private final TcpCounters counters = new TcpCounters();
    private final PacketReplication replication = new PacketReplication();
    private final Map<Long, PortConnection> byId = new LinkedHashMap<>();
    private final Map<Flow, PortConnection> byFlow = new HashMap<>();

    Stack(
            Context context,
            TcpPeers peers,
            StateReplication blocks,
            BiConsumer<String, Order> cards,
            BiConsumer<String, Report> reports) {
        this.context = context;
        this.peers = peers;
        this.blocks = blocks;
        this.cards = cards;
        this.reports = reports;
        transmitter = new Transmitter(cards);
        refusals = new Refusals(context, peers);
        host = new TcpHost(this, new SecureRandom(), counters);
    }

    TcpHost host() {
        return host;
    }

    TcpCounters counters() {
        return counters;
    }

    PacketReplication replication() {
        return replication;
    }

    Collection<PortConnection> connections() {
        return byId.values();
    }

    @Nullable
    PortConnection connection(long id) {
        return byId.get(id);
    }

    void add(PortConnection connection) {
        byId.put(connection.id(), connection);
        byFlow.put(connection.tcp().flow(), connection);
    }

    /** BGP has done with it. TCP sends what is written and ends the connection, which is no longer mirrored. */
    void close(PortConnection connection) {
        byId.remove(connection.id());
        byFlow.remove(connection.tcp().flow(), connection);
        blocks.remove(connection.id());
        connection.tcp().close(context.awakeMillis());
    }

    void send(String card, byte[] packet) {
        transmitter.add(card, null, packet);
    }

    void tick() {
        host.tick(context.awakeMillis(), replication.heardUntilMillis(context.awakeMillis()));
    }

    void flush(long mirroredUpTo) {
        replication.release(mirroredUpTo, context.awakeMillis());
        host.flush(context.awakeMillis());
        transmitter.flush();
    }

    @Override
    public @Nullable TcpProfile profile(Flow flow) {
        Neighbour neighbour = peers.of(flow);
        return neighbour == null ? null : neighbour.profile();
    }

    @Override
    public boolean listens(Flow flow) {
        return flow.local().port() == TcpPeers.BGP_PORT;
    }

    @Override
    public void opened(TcpConnection tcp, ControlBlock block, boolean dialled) {
        Flow flow = tcp.flow();
        IpAddress address = flow.remote().address();
        long count = byFlow.keySet().stream()
                .filter(other -> other.remote().address().equals(address))
                .count();
        if (count >= PeerConfig.MAX_CONNECTIONS) {
            String reason = "that peer has " + count + " connections already";
            refusals.refuse(flow, reason);
            tcp.abort(reason);
            return;
        }
        String card = Objects.requireNonNull(peers.cardOf(address));
        Socket socket = new Socket(context.random().nextLong() | 1, card, flow.local(), flow.remote(), dialled);
        blocks.put(socket.id(), block);
        add(new PortConnection(socket, tcp, block));
        cards.accept(card, new Order.Track(socket));
    }

    @Override
    public void connectFailed(Flow flow, String reason) {
        IpAddress address = flow.remote().address();
        reports.accept(Objects.requireNonNull(peers.cardOf(address)), new Report.ConnectFailed(address, reason));
    }

    @Override
    public void arrived(TcpConnection tcp, Segment segment) {
        PortConnection connection = byFlow.get(tcp.flow());
        if (connection == null || !connection.tcp().equals(tcp)) {
            tcp.receive(segment, context.awakeMillis());
        } else if (!replication.add(connection, segment, context.awakeMillis())) {
            counters.drop(Drop.NO_ROOM);
        }
    }

    @Override
    public void transmit(Flow flow, byte[] packet) {
        PortConnection connection = byFlow.get(flow);
        String card = connection == null
                ? peers.cardOf(flow.local().address())
                : connection.socket().card();
        if (card != null) {
            transmitter.add(card, connection, packet);
        }
    }

    @Override
    public void rejected(Flow flow, Drop reason) {
        refusals.rejected(flow, reason);
    }
}
