package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.config.ChassisConfig;
import chassis.engine.control.Simulation.Transport;
import chassis.fib.ForwardingEntry;
import chassis.net.ByteWriter;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A simulated chassis with two engines, set up by HOCON, and the things that its operator and its peers do to it. */
final class Network {
    final Simulation sim;
    private final String base;

    Network(Transport transport, int peers, String hocon) {
        this(7, transport, peers, hocon);
    }

    Network(long seed, Transport transport, int peers, String hocon) {
        String port = "line-cards.lc0.ports.p0 { mtu = 1280, addresses = [\"%s/27\", \"%s/64\"] }\n";
        base = (transport == Transport.SOCKET ? "" : port.formatted(Simulation.LOCAL, Simulation.LOCAL6)) + hocon;
        sim = new Simulation(seed, 2, 1, peers, "", transport, base);
    }

    static PathAttributes with(PathAttributes route, AttributeType type, long... words) {
        ByteWriter value = new ByteWriter();
        Arrays.stream(words).forEach(value::u32);
        return route.edit().put(type, value.toArray()).build(route.nextHop());
    }

    static Prefix prefix(Family family, int number) {
        // Every fourth IPv6 prefix differs from others in its low half alone.
        return family == Family.IPV4
                ? Workload.prefix(number)
                : Prefix.parse(
                        (number % 4 == 3 ? "2001:db8:ffff::%x:0/112" : "2001:db8:%x::/48").formatted(number + 1));
    }

    SimPeer peer(int number) {
        return sim.peers.get(number);
    }

    Operations active() {
        return sim.active().controller.operations();
    }

    /** Lets whatever is under way arrive. */
    void settle() {
        sim.time.run(700);
    }

    void announce(int peer, String prefix, PathAttributes route) {
        peer(peer).change(Collections.singletonMap(Prefix.parse(prefix), route));
        settle();
    }

    /** The peer announces these numbers' prefixes, a few to each path. */
    void load(int number, Family family, int from, int to) {
        SimPeer peer = peer(number);
        Map<Prefix, PathAttributes> routes = new LinkedHashMap<>();
        for (int i = from; i < to; i++) {
            routes.put(
                    prefix(family, i), PathAttributes.of(nextHop(number, family), peer.config.asn(), 100_000 + i / 3));
        }
        peer.change(routes);
    }

    IpAddress nextHop(int number, Family family) {
        IpAddress own = peer(number).address;
        return own.family() == family
                ? own
                : IpAddress.parse((family == Family.IPV4 ? "198.51.100." : "2001:db8::a:") + (number + 1));
    }

    PathAttributes held(int peer, String prefix) {
        return peer(peer).table.get(Prefix.parse(prefix));
    }

    /** Where the card sends a packet for the prefix; null for nowhere. */
    IpAddress forwarded(Prefix prefix) {
        ForwardingEntry entry = sim.card("lc0").processor.table().lookup(prefix.address());
        return entry == null ? null : entry.nextHop();
    }

    IpAddress forwarded(String prefix) {
        return forwarded(Prefix.parse(prefix));
    }

    /** Each path's peer and the reason for its place, the best in front. */
    List<String> paths(String prefix) {
        return active().routes(Prefix.parse(prefix), false).routes().stream()
                .map(route -> route.peer() + ": " + route.note())
                .toList();
    }

    /** Gives every node the first configuration with these changes. */
    void reload(String changes) {
        reload(changes, "lc0", "re0", "re1");
        settle();
    }

    void reload(String changes, String... nodes) {
        ChassisConfig next = sim.configWith(base + "\n" + changes);
        sim.config = next;
        for (String name : nodes) {
            SimNode node = sim.node(name);
            node.run(() -> {
                if (node instanceof SimEngine engine) {
                    engine.controller.reconfigure(next);
                } else {
                    node.context.reconfigure(next);
                    sim.card(name).switchboard.reconfigure();
                }
            });
        }
    }

    void onActive(Consumer<Controller> command) {
        SimEngine engine = sim.active();
        engine.run(() -> command.accept(engine.controller));
        settle();
    }

    String standby() {
        return sim.active().name.equals("re0") ? "re1" : "re0";
    }

    /** Kills the active engine, waits for the other to take over, and starts the first again. */
    void failOver() {
        SimEngine old = sim.active();
        old.kill();
        sim.await("a new active engine", 5000, () -> sim.actives().size() == 1);
        settle();
        sim.start(old.name);
        awaitMirrored();
    }

    void awaitMirrored() {
        sim.await(
                "a standby that mirrors every session",
                30_000,
                () -> sim.actives().size() == 1 && active().redundancy().switchoverReady());
        settle();
    }

    /**
     * Fails over twice: to a standby that has followed the log, and to one that has had a snapshot. No peer may see a reset
     * or a single route, and the card must forward as before.
     */
    void assertSurvivesFailovers() {
        awaitMirrored();
        List<Object> before = seen();
        failOver();
        assertThat(seen()).as("after a failover%n%s", sim.story()).isEqualTo(before);
        failOver();
        assertThat(seen())
                .as("after a failover to a standby that had a snapshot%n%s", sim.story())
                .isEqualTo(before);
    }

    private List<Object> seen() {
        List<Object> seen =
                new ArrayList<>(List.of(sim.card("lc0").processor.table().size()));
        for (SimPeer peer : sim.peers) {
            seen.add(List.of(
                    peer.config.name(),
                    List.copyOf(peer.resets),
                    peer.routesReceived,
                    peer.withdrawals,
                    peer.endsOfRib,
                    peer.routesSent));
            seen.add(peer.announced.keySet().stream()
                    .map(this::forwarded)
                    .toList()
                    .hashCode());
        }
        return seen;
    }
}
