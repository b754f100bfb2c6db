package chassis.card.port;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.fabric.status.PortStatus;
import chassis.fib.Application;
import chassis.fib.ForwardingTable;
import chassis.fib.RouteBatch;
import chassis.fib.Signature;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;

/** The packet processors of two cards in simulated time. The ports a and b are on lc0, and c is on lc1. */
final class SimPorts implements Timing {
    private static final String CONFIGURATION = """
            chassis {
              asn = 65000, router-id = 192.0.2.1
              engines.re0 { fabric = "127.0.0.1:1", api = "127.0.0.1:2" }
              line-cards.lc0 {
                fabric = "127.0.0.1:3", api = "127.0.0.1:4"
                ports.a { tun = a, addresses = ["192.0.2.1/24", "2001:db8:a::1/64"] }
                ports.b { tun = b, addresses = ["198.51.100.1/24", "2001:db8:b::1/64"], mtu = 1280 }
              }
              line-cards.lc1 {
                fabric = "127.0.0.1:5", api = "127.0.0.1:6"
                ports.c { tun = c, addresses = ["203.0.113.1/24"] }
              }
              bgp.peers.one { address = 192.0.2.2, asn = 65001, line-card = lc0 }
              rip { line-card = lc0, interfaces = [a] }
              %s
            }
            """;

    /** A signal on its way. */
    record Flight(String from, String to, Signal signal) {}

    /** A wire that keeps what it is sent. */
    static final class SimWire implements Wire {
        final List<byte[]> sent = new ArrayList<>();
        boolean up = true;

        @Override
        public int receive(byte[] into) {
            return NOTHING;
        }

        @Override
        public boolean send(byte[] packet, int length) {
            return up && sent.add(Arrays.copyOf(packet, length));
        }

        @Override
        public boolean up() {
            return up;
        }

        @Override
        public void close() {}
    }

    final ForwardingTable table = new ForwardingTable();
    final Queue<Flight> fabric = new ArrayDeque<>();
    final Map<String, SimWire> wires = Map.of("a", new SimWire(), "b", new SimWire(), "c", new SimWire());
    final PacketProcessor lc0;

    private final Map<String, PacketProcessor> cards = new HashMap<>();
    private final Map<String, Port> ports = new HashMap<>();
    private final TreeMap<Long, List<Runnable>> tasks = new TreeMap<>();
    private long nowMillis = 1;

    SimPorts(Path folder, String more) throws IOException {
        ChassisConfig config = Configuration.read(
                        Files.writeString(folder.resolve("chassis.conf"), CONFIGURATION.formatted(more)))
                .chassis();
        for (String name : config.cards().keySet()) {
            PacketProcessor.Card card = new PacketProcessor.Card(
                    name, () -> config, () -> table, (to, signal) -> fabric.add(new Flight(name, to, signal)));
            cards.put(name, new PacketProcessor(card, wires, this));
            cards.get(name).ports().forEach(port -> ports.put(port.name(), port));
        }
        lc0 = cards.get("lc0");
    }

    @Override
    public long nowMillis() {
        return nowMillis;
    }

    @Override
    public void after(long delayMillis, Runnable task) {
        tasks.computeIfAbsent(nowMillis + delayMillis, any -> new ArrayList<>()).add(task);
    }

    void advance(long millis) {
        nowMillis += millis;
        while (!tasks.isEmpty() && tasks.firstKey() <= nowMillis) {
            tasks.pollFirstEntry().getValue().forEach(Runnable::run);
        }
        cards.values().forEach(PacketProcessor::tick);
    }

    void route(String prefix, String nextHop) {
        RouteBatch.Builder batch = new RouteBatch.Builder(Prefix.parse(prefix).family());
        batch.add(Prefix.parse(prefix), IpAddress.parse(nextHop));
        table.apply(batch.build(), new Signature(1, Application.BGP, "re0"));
    }

    void arrive(String port, byte[] packet) {
        ports.get(port).arrived(packet.clone(), packet.length);
    }

    void arriveTrain(String port, byte[] train, int segmentBytes) {
        ports.get(port).arrived(train.clone(), train.length, segmentBytes);
    }

    /** Delivers every signal, and those that they cause. */
    void runFabric() {
        for (Flight flight = fabric.poll(); flight != null; flight = fabric.poll()) {
            if (flight.signal instanceof Signal.Transit batch) {
                cards.get(flight.to).received(flight.from, batch);
            } else {
                cards.get(flight.to).received(flight.from, (Signal.TransitAck) flight.signal);
            }
        }
    }

    /** What the port has sent since it was last asked. */
    List<byte[]> sent(String port) {
        List<byte[]> packets = List.copyOf(wires.get(port).sent);
        wires.get(port).sent.clear();
        return packets;
    }

    List<String> icmp(String port) {
        return sent(port).stream().map(Packets::icmp).toList();
    }

    List<byte[]> punted() {
        List<byte[]> punts = new ArrayList<>();
        lc0.drain(Integer.MAX_VALUE, punts::add);
        return punts;
    }

    PortStatus status(String port) {
        return ports.get(port).status();
    }

    /** The reasons that are not zero. */
    Map<String, Long> drops(String port) {
        Map<String, Long> drops = new HashMap<>(status(port).dropped());
        drops.values().removeIf(count -> count == 0);
        return drops;
    }
}
