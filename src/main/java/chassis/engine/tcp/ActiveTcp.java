package chassis.engine.tcp;

import chassis.config.TcpPeers;
import chassis.config.TcpPeers.Neighbour;
import chassis.fabric.Context;
import chassis.fabric.status.TcpStatus;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.Signal.Grant;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import chassis.tcp.Drop;
import chassis.tcp.Flow;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The active engine's TCP, as BGP's transport. Its packets take the cards' links, so they keep their place behind a
 * change to a record of holders, and a card passes none from an engine that it does not obey.
 *
 * <p>In each slice of work the owner calls {@link #report} first, and {@link #replicate} and {@link #flush} last.
 */
public final class ActiveTcp {
    private record Notice(String card, Report report) {}

    private final Context context;
    private final StateReplication blocks;
    private final BiConsumer<String, Order> cards;
    private final TcpPeers peers;
    private final ControlDatagrams datagrams;
    private final ArrayDeque<Notice> notices = new ArrayDeque<>();

    /** The connections that died with the process, until they are given up. */
    private final List<Socket> lost = new ArrayList<>();

    private long crashedAtMillis;

    /** Null until it is needed, which in a chassis with no ports is never. */
    private @Nullable Stack stack;

    public ActiveTcp(Context context, StateReplication blocks, BiConsumer<String, Order> cards) {
        this.context = context;
        this.blocks = blocks;
        this.cards = cards;
        peers = new TcpPeers(context::config);
        datagrams = new ControlDatagrams(context, peers);
    }

    /** Obeys what concerns a packet port. Returns what is left of the order for the card, if anything. */
    public @Nullable Order obey(String card, Order order) {
        if (order instanceof Order.Write write) {
            return write(write);
        } else if (order instanceof Order.Release release) {
            return with(release.connection(), connection -> connection.release(release.offset())) ? null : order;
        } else if (order instanceof Order.Read read) {
            return with(read.connection(), connection -> connection.readFrom(read.offset())) ? null : order;
        } else if (order instanceof Order.Close close) {
            with(close.connection(), stack()::close);
        } else if (order instanceof Order.Connect connect) {
            return connect(connect) ? null : order;
        } else if (order instanceof Order.Announce announce) {
            Neighbour neighbour = peers.at(announce.remote().address());
            if (neighbour != null) {
                stack().send(card, ControlDatagrams.packet(neighbour, announce));
                return null;
            }
        }
        return order;
    }

    /** While the process is down nothing is answered, since a reset would end what a standby can still continue. */
    public void punted(Report.Punted punted) {
        if (down()) {
            return;
        }
        stack().counters().drop(Drop.NO_ROOM, punted.dropped());
        for (byte[] packet : punted.packets()) {
            if (!datagrams.take(packet, this::notice)) {
                stack().host().receive(packet, context.awakeMillis());
            }
        }
    }

    /**
     * Activates the connections on the card's ports that can go on, and has the peers of the others find out. Returns
     * the grant with the records that a card would give for them if they were its sockets.
     */
    public Grant settle(String card, Grant grant, List<StreamState> sessions) {
        if (context.config().node(card).ports().isEmpty()) {
            return grant;
        }
        Map<Long, StreamState> unrecorded = new LinkedHashMap<>();
        sessions.stream()
                .filter(streams -> onPort(streams.socket()))
                .forEach(streams -> unrecorded.put(streams.socket().id(), streams));
        Map<Long, SocketRecord> records = new LinkedHashMap<>();
        for (SocketRecord record : grant.connections()) {
            long id = record.socket().id();
            SocketRecord settled = onPort(record.socket()) ? settle(record, unrecorded.remove(id)) : record;
            if (settled != null) {
                records.put(id, settled);
            }
        }
        // A card that has restarted has no records. A connection that this engine has run all along needs none.
        for (PortConnection connection : stack().connections()) {
            if (connection.socket().card().equals(card) && !records.containsKey(connection.id())) {
                cards.accept(card, new Order.Track(connection.socket()));
                records.put(connection.id(), resume(connection, 0));
            }
        }
        unrecorded.values().forEach(streams -> disown(streams.socket()));
        return new Grant(grant.term(), grant.link(), List.copyOf(records.values()), grant.awaited(), grant.fresh());
    }

    /** Tells BGP what has happened on its connections, each with the name of its card. */
    public void report(BiConsumer<String, Report> bgp) {
        while (!notices.isEmpty()) {
            Notice notice = notices.remove();
            bgp.accept(notice.card, notice.report);
        }
        if (stack != null) {
            for (PortConnection connection : stack.connections()) {
                connection.report(report -> bgp.accept(connection.socket().card(), report));
            }
        }
    }

    /** Logs the segments that have arrived, for as long as the log has room. */
    public void replicate(TcpLog log, BooleanSupplier room) {
        if (stack != null) {
            stack.replication().replicate(log, room);
        }
    }

    /** Lets TCP see the segments of the entries up to this number, and send. Returns whether there is news for BGP. */
    public boolean flush(long mirroredUpTo) {
        if (stack == null) {
            return false;
        }
        stack.flush(mirroredUpTo);
        return !notices.isEmpty() || stack.connections().stream().anyMatch(PortConnection::hasNews);
    }

    /** Runs the timers, and forgets the control blocks that have neither a session nor a live connection. */
    public void tick(LongPredicate hasSession) {
        blocks.retain(id -> hasSession.test(id) || stack().connection(id) != null);
        if (stack != null) {
            stack.tick();
        }
    }

    /** The process has lost all that it held. If that was any connection, it is {@link #down} until {@link #restart}. */
    public void crashed() {
        if (stack != null) {
            stack.connections().forEach(connection -> lost.add(connection.socket()));
        }
        crashedAtMillis = context.awakeMillis();
        blocks.clear();
        stack = null;
    }

    public boolean down() {
        return !lost.isEmpty();
    }

    public long downMillis() {
        return context.awakeMillis() - crashedAtMillis;
    }

    /** Gives up the connections that died in a crash, as a card does when its transport fails. */
    public void restart() {
        String reason = "the TCP process on " + context.self() + " has crashed";
        for (Socket socket : lost) {
            disown(socket);
            notice(socket.card(), new Report.Ended(socket.id(), reason, true));
            cards.accept(socket.card(), new Order.Close(socket.id()));
        }
        lost.clear();
    }

    public TcpStatus status() {
        return TcpReport.of(stack, peers);
    }

    /** Null for a connection that BGP need not hear of. */
    private @Nullable SocketRecord settle(SocketRecord record, @Nullable StreamState streams) {
        Socket socket = record.socket();
        PortConnection live = stack().connection(socket.id());
        if (live != null && record.aborted() == null) {
            return resume(live, record.silentMillis());
        }
        Activation activation = new Activation(record, blocks.get(socket.id()), streams);
        if (activation.possible(context.self())) {
            PortConnection connection = activation.activate(stack().host());
            stack().add(connection);
            return connection.handOver(context.self(), record.silentMillis());
        }
        if (live != null) {
            live.tcp().abort("the card has closed it");
            stack().close(live);
        }
        disown(socket);
        if (record.untouched()) {
            cards.accept(socket.card(), new Order.Close(socket.id()));
            return null;
        }
        return activation.refusal(context.self());
    }

    private SocketRecord resume(PortConnection connection, long silentMillis) {
        connection.tcp().resend();
        return connection.handOver(context.self(), silentMillis);
    }

    /** An update group may have members on both transports. */
    private @Nullable Order write(Order.Write write) {
        LongArrayList connections = new LongArrayList();
        LongArrayList offsets = new LongArrayList();
        for (int i = 0; i < write.connections().length; i++) {
            long offset = write.offsets()[i];
            if (!with(write.connections()[i], connection -> connection.write(offset, write.bytes()))) {
                connections.add(write.connections()[i]);
                offsets.add(offset);
            }
        }
        return connections.isEmpty()
                ? null
                : new Order.Write(connections.toLongArray(), offsets.toLongArray(), write.bytes());
    }

    private boolean connect(Order.Connect connect) {
        Neighbour neighbour = peers.at(connect.remote().address());
        if (neighbour != null && !down()) {
            stack().host().connect(neighbour.local(), connect.localPort(), connect.remote(), context.awakeMillis());
        }
        return neighbour != null;
    }

    private boolean with(long id, Consumer<PortConnection> action) {
        PortConnection connection = stack().connection(id);
        if (connection != null) {
            action.accept(connection);
        }
        return connection != null;
    }

    private void disown(Socket socket) {
        stack().host().disown(new Flow(socket.local(), socket.remote()));
    }

    private boolean onPort(Socket socket) {
        return peers.cardOf(socket.remote().address()) != null;
    }

    private void notice(String card, Report report) {
        notices.add(new Notice(card, report));
    }

    private Stack stack() {
        if (stack == null) {
            stack = new Stack(context, peers, blocks, cards, this::notice);
        }
        return stack;
    }
}
