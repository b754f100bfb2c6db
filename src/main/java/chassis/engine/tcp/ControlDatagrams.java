package chassis.engine.tcp;

import chassis.config.PeerConfig;
import chassis.config.TcpPeers;
import chassis.config.TcpPeers.Neighbour;
import chassis.fabric.Context;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Udp;
import chassis.redundancy.Interval;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/** The UDP control channel of graceful failover, for peers on packet ports. */
final class ControlDatagrams {

    private final Context context;
    private final TcpPeers peers;
    private final Map<IpAddress, Interval> limits = new HashMap<>();

    ControlDatagrams(Context context, TcpPeers peers) {
        this.context = context;
        this.peers = peers;
    }

    static byte[] packet(Neighbour to, Order.Announce announce) {
        Endpoint source = new Endpoint(to.local(), TcpPeers.BGP_PORT);
        return new Udp(source, announce.remote(), announce.datagram())
                .toPacket(to.profile().ttl());
    }

    /** Returns whether the packet is UDP. One from a peer with graceful failover is reported, at a limited rate. */
    boolean take(byte[] bytes, BiConsumer<String, Report> reports) {
        try {
            IpPacket packet = IpPacket.parse(bytes);
            if (packet.protocol() != IpPacket.UDP) {
                return false;
            }
            Neighbour from = peers.at(packet.source());
            byte[] datagram = Udp.parse(packet).data();
            if (from != null
                    && from.peer().failoverTime() != null
                    && limits.computeIfAbsent(packet.source(), address -> context.every(PeerConfig.ANNOUNCEMENT_MILLIS))
                            .due()) {
                reports.accept(from.peer().card(), new Report.Announced(packet.source(), datagram));
            }
            return true;
        } catch (BadPacketException e) {
            // TCP counts it.
            return false;
        }
    }
}
