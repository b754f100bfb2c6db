package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.Notification;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.RouteListing;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.redundancy.Signal;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rung 3: RFC 4724 and RFC 8538, as the restarting speaker and as the helper. */
@ParameterizedClass
@EnumSource(names = {"SOCKET", "PACKET"})
class GracefulRestartTest {
    private static final int ROUTES = 500;

    @Parameter
    private Transport transport;

    private Simulation sim;
    private Workload workload;
    private SimPeer feeder;
    private SimPeer sink;

    private void start(int engines, String settings, Consumer<SimPeer> capabilities) {
        sim = new Simulation(31, engines, 1, 2, settings, transport);
        sim.peers.forEach(capabilities);
        workload = new Workload(sim, ROUTES);
        feeder = sim.peers.get(0);
        sink = sim.peers.get(1);
        workload.load(feeder);
        workload.assertConverges();
    }

    private void start(String settings) {
        start(2, settings, peer -> peer.gracefulRestart = true);
    }

    /** A standby does not mirror a card's sockets, but it would take over from the TCP of a port. */
    private void startUnmirrored(String settings) {
        start(transport == Transport.SOCKET ? 2 : 1, settings, peer -> peer.gracefulRestart = true);
    }

    private int stale() {
        return sim.active().controller.operations().sessions().get("p0").stale();
    }

    private int entries() {
        return sim.card("lc0").processor.table().size();
    }

    /** Runs for a while, and gives the fewest routes that the card or the sink had meanwhile. */
    private int fewestRoutes(long millis) {
        int fewest = ROUTES;
        for (long ran = 0; ran < millis; ran += 5) {
            sim.time.run(5);
            fewest = Math.min(fewest, Math.min(entries(), sink.table.size()));
        }
        return fewest;
    }

    @Test
    void aTransportCrashLosesNoRouteAndRecomputesNone() {
        startUnmirrored("");
        feeder.reachable = false;
        AtomicInteger downloads = new AtomicInteger();
        sim.watching = (from, signal) -> {
            if (signal instanceof Signal.Download download) {
                download.parts()
                        .forEach(part -> downloads.addAndGet(part.routes().size()));
            }
        };
        sim.card("lc0").crashTransport();
        assertThat(fewestRoutes(3000)).isEqualTo(ROUTES);
        assertThat(stale()).isEqualTo(ROUTES);
        assertThat(sim.active().controller.operations().staleRoutes(10).routes())
                .hasSize(10)
                .allMatch(RouteListing.Route::stale);
        assertThat(sink.routerOpen.gracefulRestart().restarting()).isTrue();
        assertThat(sink.routesReceived)
                .as("nothing is sent while BGP is read-only")
                .isEqualTo(ROUTES);

        feeder.reachable = true;
        assertThat(fewestRoutes(2000)).isEqualTo(ROUTES);
        assertThat(stale()).isZero();
        assertThat(sink.endsOfRib).isEqualTo(2);
        assertThat(downloads).hasValue(0);
        workload.assertConverges();
    }

    @Test
    void withoutRetentionTheSameCrashEmptiesTheCard() {
        startUnmirrored("bgp.retention.transport = off");
        sim.card("lc0").crashTransport();
        sim.await("an empty table", 100, () -> entries() == 0);
        workload.assertConverges();
    }

    @Test
    void whatIsRelearnedTakesEffectAtEndOfRibAndTheRestIsSwept() {
        start("");
        feeder.sendsEndOfRib = false;
        sim.card("lc0").crashTransport();
        feeder.announced.remove(Workload.prefix(1));
        IpAddress moved = IpAddress.parse("192.0.2.77");
        feeder.announced.put(Workload.prefix(2), PathAttributes.of(moved, feeder.config.asn()));
        assertThat(fewestRoutes(3000)).isEqualTo(ROUTES);
        assertThat(stale()).isOne();
        assertThat(sim.card("lc0")
                        .processor
                        .table()
                        .lookup(Workload.prefix(2).address())
                        .nextHop())
                .isEqualTo(feeder.address);

        feeder.sendRaw(UpdateWriter.endOfRib(Family.IPV4));
        sim.time.run(200);
        assertThat(entries()).isEqualTo(ROUTES - 1);
        assertThat(sink.table).hasSize(ROUTES - 1);
        assertThat(sim.card("lc0")
                        .processor
                        .table()
                        .lookup(Workload.prefix(2).address())
                        .nextHop())
                .isEqualTo(moved);
    }

    @Test
    void theTimerSweepsWhenEndOfRibNeverComes() {
        start("bgp.retention.stale-time = 5s");
        feeder.sendsEndOfRib = false;
        sim.card("lc0").crashTransport();
        feeder.announced.remove(Workload.prefix(1));
        assertThat(fewestRoutes(4800)).isEqualTo(ROUTES);
        assertThat(fewestRoutes(600)).isEqualTo(ROUTES - 1);
        workload.assertConverges();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPeerThatRestartsKeepsItsRoutesEvenAcrossAnEngineFailure(boolean silently) {
        start("");
        feeder.reachable = false;
        feeder.restart(silently);
        sim.time.run(100);
        sim.active().kill();
        assertThat(fewestRoutes(2000)).isEqualTo(ROUTES);
        feeder.reachable = true;
        assertThat(fewestRoutes(2000)).isEqualTo(ROUTES);
        assertThat(stale()).isZero();
        assertThat(feeder.routerOpen.gracefulRestart().restarting()).isFalse();
        assertThat(sink.routesReceived).isEqualTo(ROUTES);
        workload.assertConverges();
    }

    @Test
    void aPeerWithoutTheCapabilityLosesItsRoutesAtOnce() {
        start(2, "", peer -> {});
        feeder.restart(false);
        assertThat(fewestRoutes(100)).isZero();
    }

    @Test
    void aPeerThatHasNotKeptForwardingIsFlushedWhenItReturns() {
        start("");
        feeder.keepsForwarding = false;
        feeder.announced.clear();
        feeder.sendsEndOfRib = false;
        feeder.restart(false);
        assertThat(fewestRoutes(500)).isZero();
    }

    @Test
    void aPeerThatStaysAwayIsFlushedAfterItsRestartTime() {
        start("");
        feeder.reachable = false;
        feeder.restart(false);
        assertThat(fewestRoutes(29_800)).isEqualTo(ROUTES);
        assertThat(fewestRoutes(500)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"true, 4, 500", "true, 9, 0", "false, 4, 0"})
    void aNotificationKeepsRoutesIfAgreedAndNotHardRfc8538(boolean agreed, int ceaseSubcode, int kept) {
        start(2, "", peer -> {
            peer.gracefulRestart = true;
            peer.gracefulNotifications = agreed;
        });
        feeder.reachable = false;
        feeder.sendRaw(new Notification(6, ceaseSubcode, new byte[0]).encode());
        assertThat(fewestRoutes(500)).isEqualTo(kept);
    }

    @ParameterizedTest
    @CsvSource({"on, false, 500", "on, true, 0", "off, false, 0"})
    void retentionIsAnOptionForAForcedReset(String option, boolean hard, int kept) {
        start(2, "bgp.retention.forced-reset = " + option, peer -> {});
        sim.active().controller.operations().clear("p0", hard ? Clearing.HARD : Clearing.RESET, "");
        assertThat(fewestRoutes(2000)).isEqualTo(kept);
        workload.assertConverges();
    }

    @ParameterizedTest
    @CsvSource({"on, 500", "off, 0"})
    void retentionIsAnOptionForAnExpiredHoldTimer(String option, int kept) {
        start(2, "bgp.retention.hold-timer = " + option, peer -> {});
        feeder.reachable = false;
        feeder.restart(true);
        assertThat(fewestRoutes(10_000)).isEqualTo(kept);
        assertThat(sim.active().controller.operations().sessions().get("p0").lastError())
                .contains("hold timer expired");
    }

    @ParameterizedTest
    @CsvSource({"1s, 2000", "1s, 15000", "off, 2000", "off, 15000"})
    void whenEveryEngineHasDiedThePeersAndTheCardKeepTheirRoutes(String checkpoints, int outageMillis) {
        start("checkpoint-interval = " + checkpoints);
        sim.time.run(1500);
        sim.node("re0").kill();
        sim.node("re1").kill();
        assertThat(fewestRoutes(outageMillis)).isEqualTo(ROUTES);
        sim.start("re1");
        assertThat(fewestRoutes(12_000)).as(sim.story()).isEqualTo(ROUTES);
        workload.assertConverges();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theCardForwardsOnWhenPlainPeersGiveUpOnAFrozenOrDeadEngine(boolean killed) {
        start(1, "checkpoint-interval = 1s", peer -> {});
        sim.time.run(1500);
        if (killed) {
            sim.node("re0").kill();
            sim.time.after(12_000, () -> sim.start("re0"));
        } else {
            sim.node("re0").freeze(12_000);
        }
        for (int ran = 0; ran < 20_000; ran += 5) {
            sim.time.run(5);
            assertThat(entries()).isEqualTo(ROUTES);
        }
        workload.assertConverges();
    }

    @Test
    void aCardThatIsCutOffForLongerThanTheHoldTimeKeepsItsEntries() {
        start("");
        sim.cut("lc0", "re0");
        sim.cut("lc0", "re1");
        sim.time.after(12_000, sim::heal);
        assertThat(fewestRoutes(20_000)).isEqualTo(ROUTES);
        workload.assertConverges();
    }

    @Test
    void aSecondCrashGetsItsOwnStaleTime() {
        start("bgp.retention.stale-time = 10s");
        feeder.sendsEndOfRib = false;
        sim.card("lc0").crashTransport();
        sim.time.run(9700);
        feeder.reachable = false;
        sim.card("lc0").crashTransport();
        assertThat(fewestRoutes(5000)).isEqualTo(ROUTES);
    }

    @Test
    void staleRoutesInACheckpointAreKeptAnewIfThePeerHadReturnedSince() {
        start(1, "checkpoint-interval = 2s, bgp.peers.p0.graceful-failover = on", peer -> peer.gracefulRestart = true);
        feeder.reachable = false;
        feeder.restart(false);
        sim.time.run(2500);
        Checkpoint withStaleRoutes = sim.checkpoints.get("re0");
        feeder.reachable = true;
        workload.assertConverges();
        sim.node("re0").kill();
        sim.checkpoints.put("re0", withStaleRoutes);
        feeder.reachable = false;
        sim.time.after(28_000, () -> sim.start("re0"));
        sim.time.after(33_000, () -> feeder.reachable = true);
        assertThat(fewestRoutes(36_000)).isEqualTo(ROUTES);
        workload.assertConverges();
    }

    @Test
    void aCheckpointDoesNotReviveTheRoutesOfAPeerThatHasLeftSince() {
        start(1, "checkpoint-interval = 1s", peer -> {});
        sim.time.run(1500);
        Checkpoint before = sim.checkpoints.get("re0");
        feeder.reachable = false;
        feeder.restart(false);
        sim.time.run(500);
        sim.checkpoints.put("re0", before);
        sim.start("re0");
        sim.time.run(5000);
        assertThat(entries()).isZero();
        assertThat(sink.table).isEmpty();
    }

    @Test
    void aGracefulPeerKeepsAPlainPeersRoutesWhileAnEngineWithNoStateRelearnsThem() {
        start(2, "non-stop-routing = off", peer -> peer.gracefulRestart = !peer.config.passive());
        feeder.sendsEndOfRib = false;
        feeder.reachable = false;
        sim.active().kill();
        sim.time.after(2000, () -> feeder.reachable = true);
        PathAttributes route = PathAttributes.of(feeder.address, feeder.config.asn());
        sim.time.every(100, () -> true, () -> feeder.change(Map.of(Workload.prefix(0), route)));
        assertThat(fewestRoutes(6000)).isEqualTo(ROUTES);
        assertThat(sink.endsOfRib).isEqualTo(2);
    }

    @Test
    void afterACardRestartTheOpenSaysThatForwardingWasLost() {
        start("");
        sim.start("lc0");
        workload.assertConverges();
        assertThat(sink.routerOpen.gracefulRestart().forwarding()).isEmpty();
    }
}
