package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.session.SessionState;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.Section;
import chassis.config.TcpPeers;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.Event;
import chassis.fabric.status.Protection;
import chassis.fabric.status.RedundancyStatus;
import chassis.net.IpAddress;
import chassis.redundancy.Change;
import chassis.redundancy.EventKind;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Order;
import chassis.redundancy.Signal;
import chassis.redundancy.Term;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/**
 * A whole chassis and its peers in one thread and in simulated time, from one seed. Everything but the actors, the fabric
 * and the sockets is the product's own code.
 */
final class Simulation {
    static final IpAddress LOCAL = IpAddress.parse("192.0.2.100");
    static final IpAddress LOCAL6 = IpAddress.parse("2001:db8::100");

    /** For the tests that name none. {@code -Dtransport=PACKET} tries them on a port. */
    private static final Transport USUAL_TRANSPORT = Transport.valueOf(System.getProperty("transport", "SOCKET"));

    final Timeline time = new Timeline();
    final Random random;
    ChassisConfig config;
    final Map<String, Term> storedTerms = new HashMap<>();
    final Map<String, Checkpoint> checkpoints = new HashMap<>();
    final List<Event> events = new ArrayList<>();
    final List<SimPeer> peers = new ArrayList<>();

    /** The TCP of each peer that is on a packet port. */
    final Map<IpAddress, SimHost> hosts = new LinkedHashMap<>();

    /** The share of the packets on a port that is lost, each way. With any loss, some are also repeated or overtaken. */
    double packetLoss;

    /** If not, no inbound segment reaches a standby. */
    boolean replicatesPackets = true;

    /** The share of all signals that is lost. */
    double loss;

    int maxDelayMillis = 3;
    /** Loses the signals to a node that it accepts. */
    BiPredicate<String, Signal> losing = (to, signal) -> false;
    /** Sees every signal before it leaves. */
    BiConsumer<SimNode, Signal> watching = (from, signal) -> {};

    /** The runs that each order named when it was given: an engine may restart while the order is under way. */
    final Map<Order.Hold, List<SimEngine>> named = new IdentityHashMap<>();

    private final Config usual;
    private final SortedMap<String, SimNode> nodes = new TreeMap<>();
    private final Map<String, Timeline.Pipe> pipes = new HashMap<>();
    private final Set<String> cuts = new HashSet<>();
    private final List<Runnable> claims = new ArrayList<>();
    private final Map<String, Term> granted = new HashMap<>();

    /** How the peers of lc0 are reached. Those of other cards always have sockets. */
    enum Transport {
        SOCKET,
        PACKET,
        /** The third peer has a socket, and the others are on the port. */
        MIXED;

        boolean onPort(int peer, int cards) {
            return peer % cards == 0 && (this == PACKET || (this == MIXED && peer != 2));
        }
    }

    Simulation(long seed, int engines, int cards, int peerCount, String redundancy) {
        this(seed, engines, cards, peerCount, redundancy, USUAL_TRANSPORT);
    }

    Simulation(long seed, int engines, int cards, int peerCount, String redundancy, Transport transport) {
        this(seed, engines, cards, peerCount, redundancy, transport, "");
    }

    /** Peers alternate between calling and being called, and the third has 2-byte AS numbers. */
    Simulation(long seed, int engines, int cards, int peerCount, String redundancy, Transport transport, String hocon) {
        random = new Random(seed);
        usual = configure(engines, cards, peerCount, redundancy, transport);
        config = configWith(hocon);
        config.nodes().keySet().forEach(this::start);
        config.peers().values().forEach(peer -> peers.add(new SimPeer(this, peer, peers.size() != 2)));
        TcpPeers onPorts = new TcpPeers(() -> config);
        for (SimPeer peer : peers) {
            TcpPeers.Neighbour neighbour = onPorts.at(peer.address);
            if (neighbour != null) {
                hosts.put(peer.address, new SimHost(this, peer, neighbour));
            }
        }
    }

    /** The generated configuration, with these keys of the {@code chassis} block in front. */
    ChassisConfig configWith(String hocon) {
        Config all = ConfigFactory.parseString(hocon).withFallback(usual);
        return Configuration.read(Section.of(all.root().unwrapped()), Path.of("simulation.conf"))
                .chassis();
    }

    int jitter() {
        return random.nextInt(3);
    }

    SimNode node(String name) {
        return nodes.get(name);
    }

    SimEngine engine(String name) {
        return (SimEngine) nodes.get(name);
    }

    SimCard card(String name) {
        return (SimCard) nodes.get(name);
    }

    SimPeer peerAt(IpAddress address) {
        return peers.stream()
                .filter(peer -> peer.address.equals(address))
                .findAny()
                .orElseThrow();
    }

    List<SimEngine> actives() {
        return config.engines().keySet().stream()
                .map(this::engine)
                .filter(engine -> engine.alive() && engine.controller.active())
                .toList();
    }

    SimEngine active() {
        assertThat(actives()).as("active engines%n%s", story()).hasSize(1);
        return actives().get(0);
    }

    Protection protection(SimPeer peer) {
        return active().controller
                .operations()
                .sessions()
                .get(peer.config.name())
                .protection();
    }

    /** Starts a node, or starts it again with nothing in memory. */
    void start(String name) {
        if (nodes.containsKey(name) && nodes.get(name).alive()) {
            nodes.get(name).kill();
        }
        nodes.put(name, config.cards().containsKey(name) ? new SimCard(this, name) : new SimEngine(this, name));
        granted.put(name, storedTerms.getOrDefault(name, Term.NONE));
    }

    /** Kills an engine, and lets the others' lifelines tell them, each at its own pace. */
    void end(String engine) {
        node(engine).kill();
        for (String other : config.nodes().keySet()) {
            SimNode told = node(other);
            time.after(
                    random.nextInt(maxDelayMillis + 1), () -> told.run(() -> told.receive(engine, new Signal.Ended())));
        }
    }

    void cut(String one, String other) {
        cuts.add(one + ">" + other);
        cuts.add(other + ">" + one);
    }

    /** Delivers some earlier claim once more, as if it had been under way all this time. */
    void repeatAClaim() {
        if (!claims.isEmpty()) {
            claims.get(random.nextInt(claims.size())).run();
        }
    }

    /** With no control block left anywhere, no switchover can save the connections on the ports. */
    void crashEveryTcp() {
        config.engines().keySet().forEach(name -> engine(name).crashTcp());
    }

    void heal() {
        cuts.clear();
    }

    void await(String what, long withinMillis, BooleanSupplier condition) {
        long deadline = time.now() + withinMillis;
        while (!condition.getAsBoolean()) {
            if (time.now() > deadline) {
                throw new AssertionError("never came about: " + what + "\n" + story());
            }
            time.run(10);
        }
    }

    /** Waits until one engine holds every card, every live standby is ready, and every session is up and mirrored. */
    void awaitSteady() {
        await("a steady chassis", 60_000, () -> {
            if (actives().size() != 1 || !peers.stream().allMatch(SimPeer::established)) {
                return false;
            }
            SimEngine active = actives().get(0);
            RedundancyStatus status = active.controller.operations().redundancy();
            List<String> standbys = config.engines().keySet().stream()
                    .filter(name -> node(name).alive() && !name.equals(active.name))
                    .toList();
            boolean mirroring = config.redundancy().nonStopRouting() && !standbys.isEmpty();
            return status.cards().values().stream().allMatch(card -> active.name.equals(card.master()))
                    && status.switchoverReady() == mirroring
                    && active.controller.operations().sessions().values().stream()
                            .allMatch(session -> session.state() == SessionState.ESTABLISHED)
                    && standbys.stream()
                            .map(status.engines()::get)
                            .allMatch(engine -> engine.state() == EngineState.STANDBY
                                    && (!mirroring || engine.sessionsMirrored() == peers.size()));
        });
    }

    List<Event> events(EventKind kind) {
        return events.stream().filter(event -> event.kind() == kind).toList();
    }

    String story() {
        return events.stream()
                .skip(Math.max(0, events.size() - 70))
                .map(event -> event.timeMillis() % 1_000_000 + " " + event.node() + ": " + event.text())
                .collect(Collectors.joining("\n"));
    }

    void record(SimNode node, EventKind kind, String subject, String text) {
        if (!node.alive()) {
            return;
        }
        events.add(new Event(time.now(), node.name, events.size(), kind, subject, text));
    }

    void transmit(SimNode from, String to, Signal signal) {
        if (from.alive()) {
            watching.accept(from, signal);
        }
        if (signal instanceof Signal.Orders frame) {
            for (Order order : frame.orders()) {
                if (order instanceof Order.Hold hold) {
                    named.putIfAbsent(
                            hold, hold.engines().stream().map(this::engine).toList());
                }
            }
        }
        if (signal instanceof Signal.Grant grant) {
            checkOneMaster((SimCard) from, grant);
        }
        if (!from.alive() || random.nextDouble() < loss || losing.test(to, signal)) {
            return;
        }
        if (signal instanceof Signal.Claim) {
            claims.add(() -> node(to).run(() -> node(to).receive(from.name, signal)));
        }
        String way = from.name + ">" + to;
        // What a process had queued when it died may or may not have left it.
        boolean left = random.nextBoolean();
        pipes.computeIfAbsent(way, key -> time.new Pipe()).send(random.nextInt(maxDelayMillis + 1), () -> {
            SimNode target = nodes.get(to);
            if (!cuts.contains(way) && (from.alive() || left)) {
                target.run(() -> target.receive(from.name, replicatesPackets ? signal : withoutSegments(signal)));
            }
        });
    }

    private static Signal withoutSegments(Signal signal) {
        if (!(signal instanceof Signal.Append append)) {
            return signal;
        }
        List<Change> kept = append.entry().changes().stream()
                .filter(change -> !(change instanceof Change.Segments))
                .toList();
        return new Signal.Append(append.term(), new LogEntry(append.entry().position(), kept), append.onward());
    }

    /** Promise 4: a card's epochs only rise, across its restarts too, and each belongs to one engine. */
    private void checkOneMaster(SimCard card, Signal.Grant grant) {
        Term before = granted.put(card.name, grant.term());
        if (!grant.term().equals(before)) {
            assertThat(grant.term().epoch())
                    .as("the next epoch of %s%n%s", card.name, story())
                    .isGreaterThan(before.epoch());
        }
        card.granted(grant);
    }

    private static Config configure(int engines, int cards, int peers, String redundancy, Transport transport) {
        Map<String, Object> keys = new HashMap<>(Map.of("asn", 4_200_000_000L, "router-id", LOCAL.toString()));
        for (int i = 0; i < engines + cards; i++) {
            String node = i < engines ? "engines.re" + i : "line-cards.lc" + (i - engines);
            keys.put(node + ".fabric", "127.0.0.1:" + (2000 + i));
            keys.put(node + ".api", "127.0.0.1:" + (3000 + i));
            if (i >= engines) {
                keys.put(node + ".bgp-listen", List.of(LOCAL + ":" + (4000 + i), "[" + LOCAL6 + "]:" + (4000 + i)));
            }
        }
        if (transport != Transport.SOCKET) {
            keys.put("line-cards.lc0.ports.p0.tun", "sim0");
            keys.put("line-cards.lc0.ports.p0.addresses", List.of(LOCAL + "/27"));
            // Small segments give the small tables here long flights.
            keys.put("line-cards.lc0.ports.p0.mtu", 576);
        }
        for (int i = 0; i < peers; i++) {
            String peer = "bgp.peers.p" + i;
            keys.put(peer + ".address", "192.0.2." + (transport.onPort(i, cards) ? 101 + i : 1 + i));
            keys.put(peer + ".asn", 65001 + i);
            keys.put(peer + ".line-card", "lc" + i % cards);
            keys.put(peer + ".passive", i % 2 == 0);
            keys.put(peer + ".import", "all");
            keys.put(peer + ".export", "all");
            keys.put(peer + ".connect-retry", "1s");
            keys.put(peer + ".restart-time", "30s");
            keys.put(peer + ".hold-time", "9s");
            keys.put(peer + ".send-hold-time", "20s");
        }
        for (String setting : redundancy.isEmpty() ? new String[0] : redundancy.split(", ")) {
            String[] pair = setting.split(" = ");
            keys.put(
                    pair[0].contains(".") ? pair[0] : "redundancy." + pair[0],
                    pair[1].startsWith("[") ? List.of(pair[1].replaceAll("[\\[\\]]", "")) : pair[1]);
        }
        return ConfigFactory.parseMap(keys);
    }
}
