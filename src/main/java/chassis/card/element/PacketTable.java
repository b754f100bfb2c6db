package chassis.card.element;

import chassis.config.TcpPeers;
import chassis.config.TcpPeers.Neighbour;
import chassis.fabric.Context;
import chassis.net.packet.IpPacket;
import chassis.redundancy.Interval;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.SocketRecord;
import chassis.tcp.BadSegmentException;
import chassis.tcp.Flow;
import chassis.tcp.Segment;
import chassis.tcp.SegmentCodec;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A card's part in the connections on its packet ports. It sends the master's packets and keeps a record of each
 * connection. It speaks TCP itself in one case: to reset a guarded connection when no engine is left.
 */
final class PacketTable {
    private static final long PROBE_MILLIS = 200;

    private final Context context;
    private final Consumer<byte[]> ports;
    private final TcpPeers peers;
    private final Interval probes;
    private final Map<Long, TrackedConnection> tracked = new LinkedHashMap<>();

    /** The aborted connections, each with whether its peer has been sent a reset. */
    private final Map<Flow, Boolean> aborted = new HashMap<>();

    PacketTable(Context context, Consumer<byte[]> ports) {
        this.context = context;
        this.ports = ports;
        peers = new TcpPeers(context::config);
        probes = context.every(PROBE_MILLIS);
    }

    List<SocketRecord> handOver() {
        return tracked.values().stream()
                .map(connection -> connection.record(context.nowMillis()))
                .toList();
    }

    /** Adds, for each engine, how many connections name it as a holder. */
    void countHolders(Map<String, Integer> counts) {
        tracked.values()
                .forEach(connection -> connection.holders().forEach(engine -> counts.merge(engine, 1, Integer::sum)));
    }

    /** False for an order that concerns the sockets. */
    boolean obey(Order order) {
        if (order instanceof Order.Transmit transmit) {
            with(transmit.connection(), connection -> connection.passed(transmit, context.nowMillis()));
            transmit.packets().forEach(ports);
            return true;
        } else if (order instanceof Order.Track track) {
            tracked.putIfAbsent(track.socket().id(), new TrackedConnection(track.socket(), context.nowMillis()));
            return true;
        } else if (order instanceof Order.Hold hold) {
            return with(hold.connection(), connection -> connection.holders(hold.engines()));
        } else if (order instanceof Order.Guard guard) {
            return with(guard.connection(), connection -> connection.guard(guard.silenceMillis()));
        } else if (order instanceof Order.Close close) {
            with(close.connection(), connection -> aborted.remove(connection.flow()));
            return tracked.remove(close.connection()) != null;
        }
        return false;
    }

    /** For a card with no master. It knows no sequence numbers, so it has the peer name the one that a reset needs. */
    void closeSilent(Consumer<Report> link) {
        if (!probes.due()) {
            return;
        }
        for (TrackedConnection connection : tracked.values()) {
            connection.abortIfSilent(context.nowMillis(), link);
            if (connection.aborted() && !aborted.computeIfAbsent(connection.flow(), flow -> false)) {
                send(connection.flow(), Segment.halfOpenProbe());
            }
        }
    }

    /** Returns whether the packet belongs to an aborted connection, and answers it if so. */
    boolean resets(byte[] bytes) {
        if (aborted.isEmpty()) {
            return false;
        }
        try {
            IpPacket packet = SegmentCodec.parse(bytes);
            Flow flow = SegmentCodec.flow(packet);
            Neighbour neighbour = peers.of(flow);
            if (neighbour == null || !aborted.containsKey(flow)) {
                return false;
            }
            Segment segment = SegmentCodec.decode(packet, neighbour.profile());
            if (!segment.has(Segment.RST)) {
                send(flow, segment.reset());
            }
            aborted.put(flow, true);
            return true;
        } catch (BadSegmentException e) {
            // The engine counts it.
            return false;
        }
    }

    private void send(Flow flow, Segment segment) {
        Neighbour neighbour = peers.of(flow);
        if (neighbour != null) {
            ports.accept(SegmentCodec.encode(flow, segment, neighbour.profile()));
        }
    }

    private boolean with(long id, Consumer<TrackedConnection> action) {
        TrackedConnection connection = tracked.get(id);
        if (connection != null) {
            action.accept(connection);
        }
        return connection != null;
    }
}
