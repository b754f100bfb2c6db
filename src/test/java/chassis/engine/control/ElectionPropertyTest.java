package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.engine.control.Simulation.Transport;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Schedules of loss, delay, crash, freeze and partition. The simulation checks promise 4 at every grant. */
class ElectionPropertyTest {
    @Property(tries = 2000, seed = "11", shrinking = ShrinkingMode.OFF)
    void oneWinnerEmergesOnceFaultsEnd(@ForAll long seed) {
        Random shape = new Random(seed);
        int engines = shape.nextInt(20) == 0 ? 9 : 1 + shape.nextInt(4);
        Simulation sim = new Simulation(shape.nextLong(), engines, 1 + shape.nextInt(2), 0, settings(shape));
        sim.time.run(shape.nextInt(600));
        misbehave(sim);
        sim.awaitSteady();
        assertThat(sim.actives()).hasSize(1);
    }

    @Property(tries = 150, seed = "12", shrinking = ShrinkingMode.OFF)
    void tablesConvergeOnceFaultsEnd(@ForAll long seed, @ForAll Transport transport) {
        Random shape = new Random(seed);
        Simulation sim = new Simulation(
                shape.nextLong(), 1 + shape.nextInt(4), 1 + shape.nextInt(2), 3, settings(shape), transport);
        Workload workload = new Workload(sim, 200);
        workload.load(sim.peers.get(0));
        sim.awaitSteady();
        workload.churn(sim.peers);
        misbehave(sim);
        workload.assertConverges();
    }

    @Property(tries = 80, seed = "13", shrinking = ShrinkingMode.OFF)
    void anyEnginesButOneMayDieTogetherWithNoReset(@ForAll long seed, @ForAll Transport transport) {
        Random shape = new Random(seed);
        int engines = 3 + shape.nextInt(3);
        Simulation sim = new Simulation(shape.nextLong(), engines, 1 + shape.nextInt(2), 3, settings(shape), transport);
        Workload workload = new Workload(sim, 200);
        workload.load(sim.peers.get(0));
        sim.awaitSteady();
        workload.churn(sim.peers);
        int survivor = shape.nextInt(engines);
        for (int i = 0; i < engines; i++) {
            sim.time.run(shape.nextInt(3) == 0 ? shape.nextInt(100) : 0);
            if (i != survivor && shape.nextInt(4) > 0) {
                sim.node("re" + i).kill();
            }
        }
        sim.time.run(1500);
        workload.assertConverges();
        workload.assertUnnoticed();
    }

    private static String settings(Random shape) {
        return (shape.nextBoolean() ? "topology = ring" : "topology = star")
                + (shape.nextInt(4) == 0 ? ", next-in-command = re0" : "")
                + (shape.nextBoolean() ? ", checkpoint-interval = 1s" : "");
    }

    private static void misbehave(Simulation sim) {
        Random random = sim.random;
        List<String> nodes = List.copyOf(sim.config.nodes().keySet());
        for (int faults = 1 + random.nextInt(6); faults > 0; faults--) {
            boolean aimed = random.nextBoolean() && !sim.actives().isEmpty();
            String node = aimed ? sim.actives().get(0).name : nodes.get(random.nextInt(nodes.size()));
            switch (random.nextInt(8)) {
                case 0 -> {
                    if (node.startsWith("re") && sim.random.nextBoolean()) {
                        sim.end(node);
                    } else {
                        sim.node(node).kill();
                    }
                }
                case 1 -> sim.start(node);
                case 2 -> sim.node(node).freeze(random.nextInt(1500));
                case 3 -> sim.cut(node, nodes.get(random.nextInt(nodes.size())));
                case 4 -> split(sim, nodes);
                case 5 -> sim.loss = random.nextDouble() * 0.6;
                case 6 -> sim.maxDelayMillis = random.nextInt(700);
                default -> sim.heal();
            }
            sim.time.run(random.nextInt(900));
            sim.repeatAClaim();
        }
        sim.heal();
        sim.loss = 0;
        sim.maxDelayMillis = 3;
        nodes.stream().filter(node -> !sim.node(node).alive()).forEach(sim::start);
        sim.time.run(1500);
    }

    private static void split(Simulation sim, List<String> nodes) {
        List<String> side =
                nodes.stream().filter(node -> sim.random.nextBoolean()).toList();
        side.forEach(
                one -> nodes.stream().filter(other -> !side.contains(other)).forEach(other -> sim.cut(one, other)));
    }
}
