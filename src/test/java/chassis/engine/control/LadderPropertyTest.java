package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Clearing;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Sessions end and recover on every rung while engines fail and reload, in any order. */
class LadderPropertyTest {
    private static final List<String> RELOADS = List.of(
            "hold-time = 12s",
            "import = none",
            "export = none",
            "shutdown = on",
            "families = ipv4",
            "max-prefixes = 20");

    @Property(tries = 250, seed = "51", shrinking = ShrinkingMode.OFF)
    void tablesConvergeAndNothingStaysStale(@ForAll long seed, @ForAll Transport transport) {
        Random shape = new Random(seed);
        String settings = "bgp.peers.p0.graceful-failover = on, bgp.peers.p1.graceful-failover = on"
                + ", checkpoint-interval = 700ms, bgp.retention.stale-time = 10s, forwarding.convergence-timer = 10s"
                + (shape.nextInt(3) == 0 ? ", non-stop-routing = off" : "")
                + (shape.nextInt(3) == 0 ? ", socket-buffer = 64KiB" : "");
        String base = shape.nextBoolean() ? "" : """
    bgp.groups.dual { families = [ipv4, ipv6], next-hop = "2001:db8::100" }
    bgp.peers { p0.group = dual, p1.group = dual, p2.group = dual, p3.group = dual }
    """;
        Simulation sim = new Simulation(
                shape.nextLong(), 2 + shape.nextInt(2), 1 + shape.nextInt(2), 4, settings, transport, base);
        for (SimPeer peer : sim.peers) {
            peer.gracefulFailover = shape.nextInt(4) > 0;
            peer.gracefulRestart = shape.nextBoolean();
            peer.gracefulNotifications = shape.nextBoolean();
        }
        Workload workload = new Workload(sim, 200);
        workload.load(sim.peers.get(0));
        workload.load(sim.peers.get(3));
        sim.awaitSteady();
        workload.churn(sim.peers);
        for (int faults = 1 + shape.nextInt(6); faults > 0; faults--) {
            misbehave(sim, base);
            sim.time.run(shape.nextInt(1 << (3 + shape.nextInt(9))));
        }
        sim.config.nodes().keySet().stream()
                .filter(node -> !sim.node(node).alive())
                .forEach(sim::start);
        sim.config.engines().keySet().forEach(engine -> reload(sim, engine, base));
        sim.time.run(1500);
        workload.assertConverges();
        sim.await(
                "no stale route",
                15_000,
                () -> sim.active()
                        .controller
                        .operations()
                        .staleRoutes(1)
                        .routes()
                        .isEmpty());

        // The standbys' tables are proved by one more takeover.
        sim.awaitSteady();
        int resets = sim.peers.stream().mapToInt(peer -> peer.resets.size()).sum();
        sim.active().kill();
        sim.time.run(1500);
        workload.assertConverges();
        if (sim.config.redundancy().nonStopRouting()) {
            assertThat(sim.peers.stream().mapToInt(peer -> peer.resets.size()).sum())
                    .as(sim.story())
                    .isEqualTo(resets);
        }
    }

    private static void reload(Simulation sim, String name, String hocon) {
        SimEngine engine = sim.engine(name);
        engine.run(() -> engine.controller.reconfigure(sim.configWith(hocon)));
    }

    private static void misbehave(Simulation sim, String base) {
        Random random = sim.random;
        SimPeer peer = sim.peers.get(random.nextInt(sim.peers.size()));
        String engine = "re" + random.nextInt(sim.config.engines().size());
        switch (random.nextInt(11)) {
            case 0, 1 -> sim.card(peer.config.card()).crashTransport();
            case 2 -> peer.restart(random.nextInt(4) == 0);
            case 3 -> sim.actives().forEach(SimNode::kill);
            case 4 -> sim.start(engine);
            case 5 -> sim.start(peer.config.card());
            case 6 ->
                sim.actives()
                        .forEach(active -> active.run(() -> active.controller
                                .operations()
                                .clear(peer.config.name(), random.nextBoolean() ? Clearing.HARD : Clearing.RESET, "")));
            case 7, 8, 9 -> {
                String change = "bgp.peers.%s { %s }"
                        .formatted(peer.config.name(), RELOADS.get(random.nextInt(RELOADS.size())));
                sim.config.engines().keySet().stream()
                        .filter(name -> random.nextInt(3) > 0)
                        .forEach(name -> reload(sim, name, base + change));
            }
            default -> peer.sendRaw(HexFormat.of().parseHex("ff".repeat(16) + "0018020000000021"));
        }
    }
}
