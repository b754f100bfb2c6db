package chassis.card.port;

import chassis.card.port.Port.Count;
import chassis.card.port.Subnets.Subnet;
import chassis.config.PortConfig;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.Icmp.Problem;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Scope;
import chassis.net.packet.Train;
import org.jspecify.annotations.Nullable;

/** Classifies each packet, and forwards those in transit (RFC 1812, 5.2). It has no state of its own. */
final class Forwarder implements Port.Receiver {
    private final Subnets subnets;
    private final Egress egress;
    private final LocalDelivery router;

    Forwarder(Subnets subnets, Egress egress, LocalDelivery router) {
        this.subnets = subnets;
        this.egress = egress;
        this.router = router;
    }

    @Override
    public void receive(Port from, byte[] bytes, int length) {
        try {
            classify(from, IpPacket.parse(bytes, length));
        } catch (BadPacketException e) {
            from.drop(Drop.of(e));
        }
    }

    @Override
    public boolean forwardWhole(Port from, Train train) {
        IpPacket packet = train.packet();
        IpAddress destination = packet.destination();
        boolean plain = packet.ttl() > 1
                && Scope.of(packet.source()) == Scope.GLOBAL
                && Scope.of(destination) == Scope.GLOBAL
                && isHost(packet.source(), subnets.holding(packet.source()))
                && isHost(destination, subnets.holding(destination));
        IpAddress nextHop = plain ? egress.nextHop(destination) : null;
        PortConfig to = nextHop == null ? null : egress.portTo(nextHop);
        if (to == null || from.is(to) || train.longest() > to.mtu()) {
            return false;
        }
        packet.hop();
        egress.send(from, to, train);
        return true;
    }

    private void classify(Port from, IpPacket packet) throws BadPacketException {
        IpAddress destination = packet.destination();
        Subnet target = subnets.holding(destination);
        Subnet origin = subnets.holding(packet.source());
        boolean broadcast = target != null && Scope.namesSubnet(target.prefix(), destination);
        boolean backOntoLink = target != null && from.is(target.port());
        if (Scope.of(destination) == Scope.GROUP || (broadcast && backOntoLink)) {
            router.receiveGroup(from, packet);
        } else if (broadcast || !isHost(packet.source(), origin)) {
            from.drop(Drop.MARTIAN);
        } else if (target != null && target.own().equals(destination)) {
            router.receive(from, packet, origin == null || from.is(origin.port()));
        } else if (Scope.of(packet.source()) != Scope.GLOBAL || Scope.of(destination) != Scope.GLOBAL) {
            from.drop(Drop.MARTIAN);
        } else {
            forward(from, packet, backOntoLink ? target : null);
        }
    }

    /** Whether the address is one host's, and not the chassis's own. */
    private static boolean isHost(IpAddress address, @Nullable Subnet holder) {
        if (holder != null) {
            return !holder.own().equals(address) && !Scope.namesSubnet(holder.prefix(), address);
        }
        return Scope.of(address) == Scope.GLOBAL || Scope.of(address) == Scope.LINK;
    }

    /**
     * A link has one other end, so a packet from there for the link's own subnet would only come back (RFC 4443, 3.1).
     */
    private void forward(Port from, IpPacket packet, @Nullable Subnet ownLink) {
        if (packet.ttl() <= 1) {
            egress.refuse(from, packet, Drop.TTL_EXPIRED, Problem.TIME_EXCEEDED, 0);
            return;
        }
        IpAddress nextHop = egress.nextHop(packet.destination());
        if (nextHop == null) {
            egress.refuse(from, packet, Drop.NO_ROUTE, Problem.NO_ROUTE, 0);
            return;
        }
        PortConfig to = ownLink != null && ownLink.own().equals(nextHop) ? null : egress.portTo(nextHop);
        if (to == null) {
            egress.refuse(from, packet, Drop.NO_NEIGHBOUR, Problem.HOST_UNREACHABLE, 0);
        } else if (packet.length() > to.mtu() && !packet.mayFragment()) {
            egress.refuse(from, packet, Drop.TOO_BIG, Problem.TOO_BIG, to.mtu());
        } else {
            packet.hop();
            from.count(Count.FORWARDED);
            if (packet.length() > to.mtu()) {
                egress.sendFragments(from, to, packet);
            } else {
                egress.send(from, to, packet.bytes(), packet.length());
            }
        }
    }
}
