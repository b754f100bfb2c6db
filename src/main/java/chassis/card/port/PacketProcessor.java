package chassis.card.port;

import static java.util.Objects.requireNonNull;

import chassis.card.element.Interfaces;
import chassis.config.ChassisConfig;
import chassis.config.RipConfig;
import chassis.fabric.status.PortStatus;
import chassis.fib.ForwardingTable;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Train;
import chassis.net.packet.Udp;
import chassis.redundancy.Outbox;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.Payload;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A card's ports and the way between them, as the rest of the card sees them. Any thread may call it. */
public final class PacketProcessor implements Interfaces, Punts {
    private final Supplier<ChassisConfig> config;
    private final Outbox outbox;
    private final Timing timing;
    private final TreeMap<String, Port> ports = new TreeMap<>();
    private final Map<String, PortStatus.State> reported = new HashMap<>();
    private final Backplane backplane;
    private final Subnets subnets;
    private final Egress egress;
    private final PuntQueue punts;
    private volatile Consumer<Payload> listener = payload -> {};

    /** What a processor is given of its card. */
    record Card(String name, Supplier<ChassisConfig> config, Supplier<ForwardingTable> table, Outbox outbox) {}

    PacketProcessor(Card card, Map<String, ? extends Wire> wires, Timing timing) {
        config = card.config;
        outbox = card.outbox;
        this.timing = timing;
        backplane = new Backplane(outbox);
        subnets = new Subnets(config.get().cards().values());
        egress = new Egress(card.name, ports, subnets, card.table, backplane, timing);
        punts = new PuntQueue(config);
        LocalDelivery router = new LocalDelivery(config, egress, punts, payload -> listener.accept(payload), timing);
        Forwarder forwarder = new Forwarder(subnets, egress, router);
        config.get().node(card.name).ports().forEach((name, settings) -> {
            Port port = new Port(settings, requireNonNull(wires.get(name)), timing, forwarder);
            ports.put(name, port);
            reported.put(name, port.state());
        });
    }

    public Map<String, PortStatus> status() {
        Map<String, PortStatus> status = new TreeMap<>();
        ports.forEach((name, port) -> status.put(name, port.status()));
        return status;
    }

    /** Sends what another card has forwarded to this one's ports. */
    public void received(String card, Signal.Transit batch) {
        for (int i = 0; i < batch.packets().size(); i++) {
            Port port = ports.get(batch.ports().get(i));
            if (port != null) {
                transmit(port, batch.packets().get(i), batch.segmentBytes().get(i));
            }
        }
        outbox.send(card, new Signal.TransitAck(batch.number()));
    }

    public void received(String card, Signal.TransitAck ack) {
        backplane.confirmed(card, ack.number(), timing.nowMillis());
    }

    @Override
    public void onPunts(Runnable next) {
        punts.onPunts(next);
    }

    @Override
    public void drain(int limit, Consumer<byte[]> reader) {
        punts.drain(limit, reader);
    }

    @Override
    public void send(byte[] bytes) {
        if (ports.isEmpty()) {
            return;
        }
        try {
            IpPacket packet = IpPacket.parse(bytes);
            if (packet.protocol() == IpPacket.TCP) {
                punts.sent(packet);
            }
            Port origin = portOf(packet.source());
            if (!egress.originate(origin, packet.destination(), bytes)) {
                origin.drop(Drop.NO_ROUTE);
            }
        } catch (BadPacketException e) {
            ports.firstEntry().getValue().drop(Drop.of(e));
        }
    }

    @Override
    public synchronized void listen(Consumer<Payload> next) {
        listener = next;
        ports.values().forEach(port -> next.accept(linkState(port)));
    }

    @Override
    public void send(Payload.Datagram datagram) {
        Port port = ports.get(datagram.via());
        RipConfig rip = config.get().rip();
        IpAddress to = datagram.remote().address();
        IpAddress source = port == null ? null : port.addressFor(to);
        if (port != null && rip != null && source != null) {
            byte[] packet = new Udp(new Endpoint(source, rip.listen().port()), datagram.remote(), datagram.bytes())
                    .toPacket(to.unicast() ? IpPacket.DEFAULT_TTL : 1);
            port.transmit(packet, packet.length);
        }
    }

    @Override
    public synchronized void enable(String name, boolean enabled) {
        Port port = ports.get(name);
        if (port != null) {
            port.enable(enabled);
            report(port);
        }
    }

    Collection<Port> ports() {
        return ports.values();
    }

    synchronized void tick() {
        for (Port port : ports.values()) {
            port.senseCarrier();
            report(port);
        }
        backplane.tick(timing.nowMillis());
    }

    private static void transmit(Port port, byte[] packet, int segmentBytes) {
        if (segmentBytes == 0) {
            port.transmit(packet, packet.length);
            return;
        }
        try {
            port.transmit(Train.parse(packet, packet.length, segmentBytes));
        } catch (BadPacketException e) {
            port.drop(Drop.of(e));
        }
    }

    /** The port that a packet of the router's own is counted against. */
    private Port portOf(IpAddress source) {
        Subnets.Subnet subnet = subnets.holding(source);
        Port port = subnet == null ? null : ports.get(subnet.port().name());
        return port != null ? port : ports.firstEntry().getValue();
    }

    private void report(Port port) {
        PortStatus.State state = port.state();
        if (reported.put(port.name(), state) != state) {
            listener.accept(linkState(port));
        }
    }

    private static Payload linkState(Port port) {
        return new Payload.LinkState(port.name(), port.state() == PortStatus.State.UP, port.config.addresses());
    }
}
