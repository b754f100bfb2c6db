package chassis.card.element;

import chassis.config.ChassisConfig;
import chassis.config.PeerConfig;
import chassis.config.PeerIndex;
import chassis.config.PortConfig;
import chassis.fabric.Context;
import chassis.net.IpAddress;
import chassis.redundancy.Interval;
import chassis.redundancy.Order;
import chassis.redundancy.RefusalLog;
import chassis.redundancy.Report;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A card's connections: which are let in, and what the master's orders do to them. */
final class SocketTable {

    private static final long REFUSAL_EVENT_MILLIS = 1000;

    private final Context context;
    private final Sockets sockets;
    private final Map<Long, HeldSocket> held = new LinkedHashMap<>();
    private final Map<IpAddress, Integer> countByPeer = new HashMap<>();

    private final Set<HeldSocket> changed = new LinkedHashSet<>();
    /** Limits the rate of each peer's announcements. */
    private final Map<IpAddress, Interval> announcers = new HashMap<>();

    private final RefusalLog refusals;
    private ChassisConfig indexed;
    private PeerIndex peers;

    SocketTable(Context context, Sockets sockets) {
        this.context = context;
        this.sockets = sockets;
        refusals = new RefusalLog(context, "a connection", REFUSAL_EVENT_MILLIS);
        indexed = context.config();
        peers = new PeerIndex(indexed);
    }

    List<SocketRecord> handOver() {
        return held.values().stream()
                .map(socket -> socket.handOver(context.nowMillis()))
                .toList();
    }

    /** For each engine, how many connections name it as a holder. */
    Map<String, Integer> sessionsHeld() {
        Map<String, Integer> counts = new TreeMap<>();
        held.values().forEach(socket -> socket.holders().forEach(engine -> counts.merge(engine, 1, Integer::sum)));
        return counts;
    }

    void happened(SocketEvent event, Consumer<Report> link) {
        if (event instanceof SocketEvent.Received received) {
            with(received.connection(), socket -> socket.received(received.bytes()));
        } else if (event instanceof SocketEvent.Flushed flushed) {
            with(flushed.connection(), socket -> socket.flushed(flushed.offset()));
        } else if (event instanceof SocketEvent.Ended ended) {
            with(ended.connection(), socket -> socket.ended(ended.reason()));
        } else if (event instanceof SocketEvent.ConnectFailed failed) {
            link.accept(new Report.ConnectFailed(failed.address(), failed.reason()));
        } else if (event instanceof SocketEvent.TransportFailed) {
            held.values().forEach(socket -> socket.abort("the transport on " + context.self() + " has failed"));
            changed.addAll(held.values());
        } else if (event instanceof SocketEvent.Announced announced) {
            if (heeds(announced.address())) {
                link.accept(new Report.Announced(announced.address(), announced.datagram()));
            }
        } else if (event instanceof SocketEvent.Refused refused) {
            refusals.refused(refused.address(), refused.reason());
        } else if (event instanceof SocketEvent.Opened opened && admit(opened.socket())) {
            link.accept(new Report.Opened(opened.socket()));
        }
    }

    void obey(Order order) {
        if (order instanceof Order.Write write) {
            for (int i = 0; i < write.connections().length; i++) {
                long offset = write.offsets()[i];
                with(write.connections()[i], socket -> socket.write(offset, write.bytes(), context.nowMillis()));
            }
        } else if (order instanceof Order.Release release) {
            with(release.connection(), socket -> socket.release(release.offset()));
        } else if (order instanceof Order.Read read) {
            with(read.connection(), socket -> socket.readFrom(read.offset()));
        } else if (order instanceof Order.Hold hold) {
            with(hold.connection(), socket -> socket.holders(hold.engines()));
        } else if (order instanceof Order.Connect connect) {
            sockets.connect(connect.remote(), connect.localPort());
        } else if (order instanceof Order.Announce announce) {
            sockets.announce(announce.remote(), announce.datagram());
        } else if (order instanceof Order.Guard guard) {
            with(guard.connection(), socket -> socket.guard(guard.silenceMillis()));
        } else if (order instanceof Order.Close close) {
            close(close.connection());
        }
    }

    /** For a card with no master. */
    void closeSilent() {
        held.values().forEach(socket -> socket.closeIfSilent(context.nowMillis()));
        changed.addAll(held.values());
    }

    void report(Consumer<Report> link) {
        changed.forEach(socket -> socket.report(link));
        changed.clear();
    }

    /** This card's peer at that address, as of the latest reload. */
    @SuppressWarnings("ReferenceEquality") // Each reload makes a new record, and comparing two in full is slow.
    private @Nullable PeerConfig peer(IpAddress address) {
        ChassisConfig config = context.config();
        if (config != indexed) {
            indexed = config;
            peers = new PeerIndex(config);
            announcers.keySet().removeIf(announcer -> peers.find(context.self(), announcer) == null);
        }
        return peers.find(context.self(), address);
    }

    private boolean heeds(IpAddress announcer) {
        PeerConfig peer = peer(announcer);
        return peer != null
                && peer.failoverTime() != null
                && announcers
                        .computeIfAbsent(announcer, address -> context.every(PeerConfig.ANNOUNCEMENT_MILLIS))
                        .due();
    }

    private boolean admit(Socket socket) {
        IpAddress address = socket.remote().address();
        boolean known = peer(address) != null;
        int count = countByPeer.getOrDefault(address, 0);
        PortConfig port = known ? PortConfig.holding(context.config().cards().values(), address) : null;
        if (port != null) {
            sockets.close(socket.id());
            refusals.refused(
                    address,
                    "that peer is on the port " + port.fullName() + "; have it call " + port.addressFacing(address)
                            + " over that link");
            return false;
        }
        if (known && count < PeerConfig.MAX_CONNECTIONS) {
            countByPeer.put(address, count + 1);
            held.put(socket.id(), new HeldSocket(socket, sockets));
            return true;
        }
        sockets.close(socket.id());
        refusals.refused(
                address,
                known
                        ? "that peer has " + count + " connections already"
                        : "no peer under bgp.peers has that address on " + context.self());
        return false;
    }

    private void close(long connection) {
        HeldSocket socket = held.remove(connection);
        if (socket != null) {
            changed.remove(socket);
            countByPeer.computeIfPresent(
                    socket.socket().remote().address(), (address, count) -> count == 1 ? null : count - 1);
            socket.close();
        }
    }

    private void with(long connection, Consumer<HeldSocket> action) {
        HeldSocket socket = held.get(connection);
        if (socket != null) {
            action.accept(socket);
            changed.add(socket);
        }
    }
}
