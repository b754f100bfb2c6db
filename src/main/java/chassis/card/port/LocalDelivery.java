package chassis.card.port;

import chassis.card.port.Port.Count;
import chassis.config.ChassisConfig;
import chassis.config.RipConfig;
import chassis.config.TcpPeers;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.BadPacketException.Defect;
import chassis.net.packet.Icmp;
import chassis.net.packet.Icmp.Problem;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Scope;
import chassis.net.packet.Udp;
import chassis.redundancy.overlay.Payload;
import chassis.rip.RipSettings;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What becomes of a packet for the router: TCP and RIP are punted, and the NP answers the rest itself. */
final class LocalDelivery {

    /** Where the fixed IPv6 header names its payload. */
    private static final int NEXT_HEADER_AT = 6;

    /** IPv6's routing header and "no next header", which are not unknown protocols. */
    private static final Set<Integer> KNOWN_AND_UNANSWERED = Set.of(43, 59);

    private final Supplier<ChassisConfig> config;
    private final Egress egress;
    private final PuntQueue punts;
    private final Consumer<Payload> rip;
    private final Timing timing;

    LocalDelivery(
            Supplier<ChassisConfig> config, Egress egress, PuntQueue punts, Consumer<Payload> rip, Timing timing) {
        this.config = config;
        this.egress = egress;
        this.punts = punts;
        this.rip = rip;
        this.timing = timing;
    }

    /**
     * Takes a packet for one of the chassis's addresses.
     *
     * @param credible false if its source is on another of the chassis's links
     */
    void receive(Port from, IpPacket packet, boolean credible) throws BadPacketException {
        if (packet.fragment()) {
            from.drop(Drop.FRAGMENT);
        } else if (packet.protocol() == IpPacket.TCP) {
            check(packet, IpPacket.TCP_HEADER_BYTES);
            punts.offer(from, packet, credible, timing.nowMillis());
        } else if (packet.protocol() == Icmp.protocol(packet.family())) {
            check(packet, Icmp.HEADER_BYTES);
            icmp(from, packet);
        } else if (packet.protocol() == IpPacket.UDP) {
            Udp datagram = Udp.parse(packet);
            if (datagram.destination().port() == TcpPeers.BGP_PORT) {
                punts.offer(from, packet, credible, timing.nowMillis());
            } else if (!puntIfRip(from, datagram)) {
                egress.refuse(from, packet, Drop.NO_LISTENER, Problem.PORT_UNREACHABLE, 0);
            }
        } else if (packet.family() == Family.IPV4) {
            egress.refuse(from, packet, Drop.NO_LISTENER, Problem.UNKNOWN_PROTOCOL, 0);
        } else if (packet.payloadAt() == IpPacket.headerBytes(Family.IPV6)
                && !KNOWN_AND_UNANSWERED.contains(packet.protocol())) {
            egress.refuse(from, packet, Drop.NO_LISTENER, Problem.UNKNOWN_PROTOCOL, NEXT_HEADER_AT);
        } else {
            from.drop(Drop.NO_LISTENER);
        }
    }

    /** Takes a multicast or broadcast packet. */
    void receiveGroup(Port from, IpPacket packet) throws BadPacketException {
        IpAddress group = packet.destination();
        boolean joined = group.equals(RipSettings.GROUP) || group.ipv4Bits() == -1 || Scope.of(group) != Scope.GROUP;
        if (!joined || packet.protocol() != IpPacket.UDP) {
            from.drop(Drop.MULTICAST);
        } else if (packet.fragment()) {
            from.drop(Drop.FRAGMENT);
        } else if (!puntIfRip(from, Udp.parse(packet))) {
            from.drop(Drop.MULTICAST);
        }
    }

    private void icmp(Port from, IpPacket packet) {
        if (!Icmp.isEchoRequest(packet)) {
            from.drop(Drop.NO_LISTENER);
        } else if (from.echoes.take(timing.nowMillis())) {
            from.count(Count.ECHO_REPLIES);
            egress.answer(from, packet, Icmp.echoReply(packet));
        } else {
            from.drop(Drop.PUNT_RATE);
        }
    }

    private boolean puntIfRip(Port from, Udp datagram) {
        RipConfig settings = config.get().rip();
        if (settings == null
                || !settings.card().equals(from.config.card())
                || datagram.destination().port() != settings.listen().port()
                || datagram.source().address().family() != Family.IPV4) {
            return false;
        }
        if (from.rip.take(timing.nowMillis())) {
            from.count(Count.PUNTED);
            rip.accept(new Payload.Datagram(from.name(), datagram.source(), datagram.data()));
        } else {
            from.drop(Drop.PUNT_RATE);
        }
        return true;
    }

    private static void check(IpPacket packet, int headerBytes) throws BadPacketException {
        if (packet.payloadLength() < headerBytes) {
            throw new BadPacketException(Defect.TRUNCATED);
        }
        if (!packet.payloadIntact()) {
            throw new BadPacketException(Defect.BAD_CHECKSUM);
        }
    }
}
