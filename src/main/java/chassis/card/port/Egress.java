package chassis.card.port;

import chassis.card.port.Port.Count;
import chassis.card.port.Subnets.Subnet;
import chassis.config.PortConfig;
import chassis.fib.ForwardingTable;
import chassis.net.IpAddress;
import chassis.net.packet.Fragments;
import chassis.net.packet.Icmp;
import chassis.net.packet.Icmp.Problem;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Scope;
import chassis.net.packet.Train;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the port that leads to an address, and gets packets there, on whichever card it is. */
final class Egress {
    private final String card;
    private final Map<String, Port> ports;
    private final Subnets subnets;
    private final Supplier<ForwardingTable> table;
    private final Backplane backplane;
    private final Timing timing;

    Egress(
            String card,
            Map<String, Port> ports,
            Subnets subnets,
            Supplier<ForwardingTable> table,
            Backplane backplane,
            Timing timing) {
        this.card = card;
        this.ports = ports;
        this.subnets = subnets;
        this.table = table;
        this.backplane = backplane;
        this.timing = timing;
    }

    /** The table's answer. A card knows the ports' subnets by itself, so they are reached before any download. */
    @Nullable
    IpAddress nextHop(IpAddress destination) {
        IpAddress nextHop = table.get().nextHop(destination);
        if (nextHop != null) {
            return nextHop;
        }
        Subnet connected = subnets.holding(destination);
        return connected == null ? null : connected.own();
    }

    /** The port whose subnet holds the next hop, unless it is known to be down. */
    @Nullable
    PortConfig portTo(IpAddress nextHop) {
        Subnet subnet = subnets.holding(nextHop);
        if (subnet == null) {
            return null;
        }
        Port local = local(subnet.port());
        return local == null || local.usable() ? subnet.port() : null;
    }

    /** Sends a packet that fits the port's MTU. A loss on the way to another card is counted against its origin. */
    void send(Port origin, PortConfig to, byte[] packet, int length) {
        Port local = local(to);
        if (local != null) {
            local.transmit(packet, length);
        } else {
            backplane.offer(origin, to, packet, length, timing.nowMillis());
        }
    }

    void send(Port origin, PortConfig to, Train train) {
        Port local = local(to);
        if (local != null) {
            local.transmit(train);
        } else {
            backplane.offer(origin, to, train, timing.nowMillis());
        }
    }

    /** Sends the router's own packet. A neighbour is reached directly, whatever the table says of its address. */
    boolean originate(Port origin, IpAddress destination, byte[] packet) {
        PortConfig to = portOfOwn(destination);
        if (to != null) {
            sendOwn(origin, to, packet);
        }
        return to != null;
    }

    /** Answers a packet, on the port that it came from if no other way is known. */
    void answer(Port from, IpPacket asked, byte[] answer) {
        if (Scope.of(asked.source()) == Scope.LINK || !originate(from, asked.source(), answer)) {
            sendOwn(from, from.config, answer);
        }
    }

    /** Drops a packet, and tells its sender if that is allowed. */
    void refuse(Port from, IpPacket packet, Drop reason, Problem problem, int parameter) {
        from.drop(reason);
        Subnet addressed = subnets.holding(packet.destination());
        boolean forRouter = addressed != null && addressed.own().equals(packet.destination());
        IpAddress source = forRouter ? packet.destination() : from.addressFor(packet.source());
        if (source != null && Icmp.mayReport(packet) && from.errors.take(timing.nowMillis())) {
            from.count(Count.ICMP_ERRORS);
            answer(from, packet, Icmp.error(problem, parameter, source, packet));
        }
    }

    private void sendOwn(Port origin, PortConfig to, byte[] packet) {
        if (packet.length <= to.mtu()) {
            send(origin, to, packet, packet.length);
        } else {
            origin.drop(Drop.TOO_BIG);
        }
    }

    /** Cuts up a packet that is too big for the port and allows it. */
    void sendFragments(Port origin, PortConfig to, IpPacket packet) {
        origin.count(Count.FRAGMENTED);
        for (byte[] fragment : Fragments.of(packet, to.mtu())) {
            send(origin, to, fragment, fragment.length);
        }
    }

    private @Nullable PortConfig portOfOwn(IpAddress destination) {
        IpAddress nextHop = subnets.holding(destination) != null ? destination : nextHop(destination);
        return nextHop == null ? null : portTo(nextHop);
    }

    private @Nullable Port local(PortConfig port) {
        return port.card().equals(card) ? ports.get(port.name()) : null;
    }
}
