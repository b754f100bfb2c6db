package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.session.SessionState;
import chassis.engine.control.Simulation.Transport;
import chassis.redundancy.Change;
import chassis.redundancy.EventKind;
import chassis.redundancy.Order;
import chassis.redundancy.Signal;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Fails the active engine at every kind of point in both streams, and checks promises 1, 2 and 6. */
class TakeoverPropertyTest {
    /** The engine dies instead of sending such a signal, so the step before it has happened and this one has not. */
    enum Point {
        INBOUND_PROCESSED_NOT_LOGGED(signal -> logs(signal, Change.Inbound.class)),
        INBOUND_LOGGED_NOT_RELEASED(
                signal -> orders(signal, Order.Release.class) || orders(signal, Order.Transmit.class)),
        OUTBOUND_PACKED_NOT_LOGGED(signal -> logs(signal, Change.Outbound.class)),
        OUTBOUND_LOGGED_NOT_WRITTEN(
                signal -> orders(signal, Order.Write.class) || orders(signal, Order.Transmit.class)),
        OUTBOUND_WRITTEN_NOT_CONFIRMED(signal -> logs(signal, Change.Confirmed.class)),
        ROUTES_NOT_DOWNLOADED(signal -> signal instanceof Signal.Download),
        ANY_SIGNAL(signal -> true);

        private final Predicate<Signal> reached;

        Point(Predicate<Signal> reached) {
            this.reached = reached;
        }
    }

    @Property(tries = 280, seed = "1", shrinking = ShrinkingMode.OFF)
    void noPeerNoticesAKill(
            @ForAll long seed, @ForAll Transport transport, @ForAll Point point, @ForAll boolean lossy) {
        Simulation sim = new Simulation(seed, 2, 1, 3, "socket-buffer = 64KiB", transport);
        Workload workload = new Workload(sim, 600);
        sim.awaitSteady();
        sim.loss = lossy ? 0.01 : 0;
        sim.packetLoss = sim.loss;
        workload.churn(sim.peers);
        for (int round = 0; round < 2; round++) {
            workload.load(sim.peers.get(round));
            String victim = killAt(sim, point.reached, sim.random.nextInt(12));
            sim.await("the takeover", 5000, () -> sim.actives().size() == 1);
            sim.start(victim);
            sim.awaitSteady();
        }
        sim.loss = 0;
        workload.assertConverges();
        workload.assertUnnoticed();
    }

    @Property(tries = 150, seed = "2", shrinking = ShrinkingMode.OFF)
    void aKillInTheHandshakeResetsNoEstablishedSession(@ForAll long seed, @ForAll Transport transport) {
        Simulation sim = new Simulation(seed, 2, 1, 1, "", transport);
        Workload workload = new Workload(sim, 30);
        SimPeer peer = sim.peers.get(0);
        peer.dials(false);
        workload.load(peer);
        sim.await(
                "a standby",
                5000,
                () -> sim.actives().size() == 1
                        && sim.active().controller.operations().redundancy().switchoverReady());
        peer.dials(true);
        sim.await(
                "a connection",
                5000,
                () -> sim.active().controller.operations().sessions().get("p0").state() != SessionState.ACTIVE);
        killAt(sim, signal -> true, sim.random.nextInt(12));
        workload.assertConverges();
        workload.assertUnnoticed();
    }

    @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
    void noPeerNoticesAFreezeOfAnyLength(@ForAll long seed, @ForAll Transport transport, @ForAll boolean active) {
        Simulation sim = new Simulation(seed, 2, 1, 3, "", transport);
        Workload workload = new Workload(sim, 300);
        workload.load(sim.peers.get(0));
        sim.awaitSteady();
        workload.churn(sim.peers);
        sim.time.run(sim.random.nextInt(200));
        int millis = 300 + sim.random.nextInt(1 << (8 + sim.random.nextInt(7)));
        sim.node(active ? "re0" : "re1").freeze(millis);
        sim.time.run(millis + 500);
        workload.assertConverges();
        workload.assertUnnoticed();
    }

    @Property(tries = 40, seed = "4", shrinking = ShrinkingMode.OFF)
    void plannedSwitchoversNeedNoSnapshot(@ForAll long seed, @ForAll Transport transport) {
        Simulation sim = new Simulation(seed, 3, 2, 4, "", transport);
        Workload workload = new Workload(sim, 300);
        sim.awaitSteady();
        int snapshots = sim.events(EventKind.SNAPSHOT_STARTED).size();
        workload.churn(sim.peers);
        for (int round = 0; round < 3; round++) {
            workload.load(sim.peers.get(round));
            sim.time.run(sim.random.nextInt(20));
            String successor = sim.active().controller.operations().switchover(null);
            sim.await(
                    "the switchover",
                    100,
                    () -> sim.engine(successor).controller.active());
            sim.awaitSteady();
        }
        workload.assertConverges();
        workload.assertUnnoticed();
        assertThat(sim.active().name).isEqualTo("re0");
        assertThat(sim.events(EventKind.SNAPSHOT_STARTED)).as(sim.story()).hasSize(snapshots);
    }

    /** The control: the same kill with the mechanism off. */
    @Property(tries = 10, seed = "5", shrinking = ShrinkingMode.OFF)
    void withoutNonStopRoutingEveryPeerIsResetAndTheCardForwardsOn(@ForAll long seed, @ForAll Transport transport) {
        Simulation sim = new Simulation(seed, 2, 1, 3, "non-stop-routing = off", transport);
        Workload workload = new Workload(sim, 300);
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sim.active().kill();
        sim.await("the sweep", 10_000, () -> {
            assertThat(sim.card("lc0").processor.table().size()).isEqualTo(300);
            return sim.events(EventKind.TABLE_SWEPT).size() == 2;
        });
        workload.assertConverges();
        assertThat(sim.peers).allSatisfy(peer -> assertThat(peer.resets).hasSize(1));
    }

    private static String killAt(Simulation sim, Predicate<Signal> point, int skipped) {
        SimEngine victim = sim.active();
        int[] left = {skipped};
        sim.watching = (from, signal) -> {
            if (from.equals(victim) && point.test(signal) && left[0]-- == 0) {
                if (sim.random.nextBoolean()) {
                    sim.end(victim.name);
                } else {
                    victim.kill();
                }
            }
        };
        sim.await("the point of failure", 10_000, () -> !victim.alive());
        return victim.name;
    }

    private static boolean logs(Signal signal, Class<? extends Change> kind) {
        return signal instanceof Signal.Append append
                && append.entry().changes().stream().anyMatch(kind::isInstance);
    }

    private static boolean orders(Signal signal, Class<? extends Order> kind) {
        return signal instanceof Signal.Orders frame && frame.orders().stream().anyMatch(kind::isInstance);
    }
}
