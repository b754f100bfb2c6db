package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.bgp.session.Agreement;
import chassis.bgp.wire.FailoverAnnouncement;
import chassis.bgp.wire.GracefulFailover;
import chassis.config.NodeConfig;
import chassis.config.PeerConfig;
import chassis.config.PortConfig;
import chassis.config.TcpPeers;
import chassis.fabric.Context;
import chassis.net.Endpoint;
import chassis.redundancy.EventKind;
import chassis.redundancy.Order;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a new engine and a peer with graceful failover find each other: by a call from a known port, or by a datagram. */
final class FailoverCaller {
    private static final long REPEAT_MILLIS = 1000;

    private final Context context;
    private final PeerConfig peer;
    private @Nullable Order call;
    private boolean called;
    private long dueAtMillis;
    private long untilMillis;

    FailoverCaller(Context context, PeerConfig peer) {
        this.context = context;
        this.peer = peer;
    }

    @Nullable
    GracefulFailover capability() {
        Duration timer = peer.failoverTime();
        if (timer == null) {
            return null;
        }
        List<Integer> ports = context.config().engines().values().stream()
                .map(NodeConfig::failoverPort)
                .filter(Objects::nonNull)
                .toList();
        return new GracefulFailover((int) timer.toSeconds(), ports, listenPort());
    }

    /**
     * Starts to look for the peer after a failure of this chassis.
     *
     * @param last the lost session's, if it is known. If not, the peer may not have the capability, and gets no datagram.
     */
    void begin(@Nullable Agreement last) {
        Integer ownPort = context.config().node(context.self()).failoverPort();
        int controlPort = last == null || !last.gracefulFailover()
                ? 0
                : requireNonNull(last.remote().gracefulFailover()).controlPort();
        if (ownPort == null && controlPort != 0) {
            byte[] datagram = new FailoverAnnouncement(context.config().asn(), listenPort()).encode();
            call = new Order.Announce(new Endpoint(peer.address(), controlPort), datagram);
        } else {
            call = new Order.Connect(new Endpoint(peer.address(), peer.port()), ownPort == null ? 0 : ownPort);
        }
        called = false;
        dueAtMillis = context.nowMillis();
        untilMillis = dueAtMillis + requireNonNull(peer.failoverTime()).toMillis();
    }

    void end() {
        call = null;
    }

    /** The order to give now, if one is due. */
    @Nullable
    Order call() {
        long now = context.nowMillis();
        if (call == null || now < dueAtMillis || now >= untilMillis) {
            return null;
        }
        dueAtMillis = now + REPEAT_MILLIS;
        if (!called) {
            called = true;
            String how = call instanceof Order.Connect connect
                    ? "a call" + (connect.localPort() == 0 ? "" : " from port " + connect.localPort())
                    : "the UDP control channel";
            record(context.self() + " announces itself to " + peer.name() + " by " + how);
        }
        return call;
    }

    /** The call that answers a datagram from the peer's address; null if it is no announcement of this peer's. */
    @Nullable
    Order answer(byte[] datagram) {
        FailoverAnnouncement announcement = FailoverAnnouncement.decode(datagram);
        if (announcement == null || announcement.asn() != peer.asn()) {
            return null;
        }
        record(peer.name() + " announces a new engine on port " + announcement.port());
        return new Order.Connect(new Endpoint(peer.address(), announcement.port()), 0);
    }

    private int listenPort() {
        Endpoint listen =
                context.config().node(peer.card()).bgpListen(peer.address().family());
        boolean onPort = PortConfig.holding(context.config().cards().values(), peer.address()) != null;
        return listen == null || onPort ? TcpPeers.BGP_PORT : listen.port();
    }

    private void record(String text) {
        context.record(EventKind.FAILOVER_ANNOUNCED, peer.name(), text);
    }
}
