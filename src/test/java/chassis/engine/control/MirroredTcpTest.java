package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.RouteRefresh;
import chassis.config.TcpPeers;
import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Protection;
import chassis.fabric.status.TcpStatus;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.redundancy.Direction;
import chassis.redundancy.EventKind;
import chassis.redundancy.Signal;
import chassis.tcp.BadSegmentException;
import chassis.tcp.Flow;
import chassis.tcp.Segment;
import chassis.tcp.SegmentCodec;
import chassis.tcp.TcpProfile;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is special to peers on a packet port. The properties of both transports are in the other tests here. */
class MirroredTcpTest {
    private static final int ROUTES = 900;
    private static final double LOSS = 0.05;
    private static final TcpProfile PLAIN = TcpProfile.plain(1500);

    private Simulation sim;
    private Workload workload;

    /** The segments with SYN, FIN or RST that any peer has seen or sent since the sessions came up. */
    private final List<Segment> handshakes = new ArrayList<>();

    private void start(long seed, int engines, String settings) {
        sim = new Simulation(seed, engines, 1, 2, settings, Transport.PACKET);
        workload = new Workload(sim, ROUTES);
        sim.awaitSteady();
        handshakes.clear();
        sim.hosts.values().forEach(host -> host.capture = this::capture);
    }

    private void capture(byte[] packet) {
        Segment segment = decode(packet);
        if (segment.has(Segment.SYN | Segment.FIN | Segment.RST)) {
            handshakes.add(segment);
        }
    }

    private static Segment decode(byte[] packet) {
        try {
            return SegmentCodec.decode(SegmentCodec.parse(packet), PLAIN);
        } catch (BadSegmentException e) {
            throw new AssertionError(e);
        }
    }

    /** Both tables are right, no route came twice, and each session is still on its first connection. */
    private void assertOneConnectionEach() {
        workload.assertConverges();
        workload.assertUnnoticed();
        assertThat(handshakes).isEmpty();
    }

    /**
     * One peer sends a table, which the chassis passes on to the other, and the active engine dies instead of sending
     * its n-th log entry or frame of packets. Returns false if the transfer ends before that step.
     */
    private boolean killAtStep(long seed, int step, boolean replicating) {
        start(seed, 2, "");
        sim.replicatesPackets = replicating;
        sim.packetLoss = LOSS;
        SimEngine victim = sim.active();
        int[] left = {step};
        sim.watching = (from, signal) -> {
            boolean counts = signal instanceof Signal.Append
                    || (signal instanceof Signal.Orders frame && !frame.orders().isEmpty());
            if (from.equals(victim) && counts && left[0]-- == 0) {
                victim.kill();
            }
        };
        workload.load(sim.peers.get(0));
        sim.await(
                "the end of the transfer",
                20_000,
                () -> !victim.alive() || sim.peers.get(1).table.size() == ROUTES);
        return !victim.alive();
    }

    @Property(tries = 3, seed = "61", shrinking = ShrinkingMode.OFF)
    void theStreamsArriveExactlyOnceWhicheverStepOfALossyTransferTheEngineDiesAt(@ForAll long seed) {
        int step = 0;
        for (; killAtStep(seed, step, true); step++) {
            assertOneConnectionEach();
            sim.packetLoss = 0;
            sim.time.run(100);
            for (Connection connection : sim.active().replica().connections()) {
                SimHost peer = sim.hosts.get(connection.peer().address());
                sim.await(
                        "both streams' ends",
                        5000,
                        () -> connection.offset(Direction.RECEIVE)
                                        == peer.connection().written()
                                && connection.offset(Direction.SEND)
                                        == peer.connection().received());
            }
        }
        assertThat(step).isGreaterThan(10);
    }

    /** The control. The peer has let go of bytes that the standby lacks, and the card's record shows it. */
    @Test
    void withoutPacketReplicationTheSameKillsLoseAcknowledgedBytes() {
        int losses = 0;
        for (int step = 0; killAtStep(61, step, false); step++) {
            SimPeer feeder = sim.peers.get(0);
            sim.time.run(100);
            long acknowledged = sim.hosts.get(feeder.address).connection().acknowledged();
            boolean lost = sim.engine("re1").replica().connections().stream()
                    .anyMatch(
                            held -> held.peer().equals(feeder.config) && held.offset(Direction.RECEIVE) < acknowledged);
            if (lost) {
                losses++;
                sim.await("the session's end", 20_000, () -> !feeder.resets.isEmpty());
                assertThat(sim.story()).contains("bytes that TCP has acknowledged");
            }
        }
        assertThat(losses).isPositive();
    }

    @Property(tries = 12, seed = "62", shrinking = ShrinkingMode.OFF)
    void aSessionOutlivesItsCardAndIsMirroredAgain(@ForAll long seed) {
        start(seed, 2, "");
        sim.packetLoss = sim.random.nextBoolean() ? 0.01 : 0;
        workload.churn(sim.peers);
        workload.load(sim.peers.get(0));
        sim.time.run(sim.random.nextInt(30));
        sim.card("lc0").kill();
        sim.time.run(sim.random.nextInt(4000));
        sim.start("lc0");
        sim.time.run(500);
        sim.awaitSteady();
        sim.active().kill();
        assertOneConnectionEach();
    }

    @Test
    void aLongInheritedTailCrossesALossyLinkInSeconds() {
        start(6, 2, "");
        SimPeer sink = sim.peers.get(1);
        workload = new Workload(sim, 20_000);
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sink.table.clear();
        sink.sendRaw(RouteRefresh.encode(Family.IPV4));
        sim.packetLoss = LOSS;
        sim.await(
                "a long tail",
                2000,
                () -> sim.active().controller.operations().tcp().connections().stream()
                        .anyMatch(connection -> connection.unacknowledged() > 300_000));
        sim.active().kill();
        sim.await("the rest", 5000, () -> sink.table.size() == 20_000);
        assertThat(handshakes).isEmpty();
    }

    @Test
    void aStandbyIsNotTrustedOnceTheCardHasLostItsRecord() {
        start(1, 2, "");
        workload.load(sim.peers.get(0));
        sim.active().kill();
        sim.start("lc0");
        sim.await("the resets", 6000, () -> sim.peers.stream().noneMatch(peer -> peer.resets.isEmpty()));
        assertThat(sim.story()).contains("lc0 no longer has the connection");
        workload.assertConverges();
    }

    @Property(tries = 12, seed = "63", shrinking = ShrinkingMode.OFF)
    void aCrashOfTcpSwitchesOverAndAStandbyGetsItsBlocksBackWithNoSnapshot(@ForAll long seed) {
        start(seed, 2, "");
        sim.packetLoss = LOSS;
        workload.churn(sim.peers);
        workload.load(sim.peers.get(0));
        sim.time.run(sim.random.nextInt(30));
        sim.engine("re1").crashTcp();
        sim.time.run(20);
        sim.awaitSteady();
        sim.engine("re0").crashTcp();
        sim.await("the switchover", 500, () -> sim.engine("re1").controller.active());
        sim.awaitSteady();
        sim.active().kill();
        assertOneConnectionEach();
        assertThat(sim.events(EventKind.SNAPSHOT_STARTED)).as(sim.story()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"1, ''", "2, non-stop-routing = off"})
    void withNoMirrorTheSameCrashIsATransportRestartThatLosesNoRoute(int engines, String settings) {
        sim = new Simulation(2, engines, 1, 2, settings, Transport.PACKET);
        sim.peers.forEach(peer -> peer.gracefulRestart = true);
        workload = new Workload(sim, ROUTES);
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        SimEngine active = sim.active();
        active.crashTcp();
        sim.await("the peers' notice", 1000, () -> sim.peers.stream().noneMatch(peer -> peer.resets.isEmpty()));
        workload.assertConverges();
        assertThat(sim.active()).isSameAs(active);
        assertThat(sim.events(EventKind.SESSION_LOST))
                .hasSize(2)
                .allMatch(event -> event.text().contains("rung 3, graceful restart: the TCP process on re0"));
        assertThat(sim.peers).allMatch(peer -> peer.flushed == 0 && peer.withdrawals == 0);
    }

    @Test
    void aStandbyThatJoinsGetsTheInputThatTcpHasAcknowledgedAndBgpHasNotRead() {
        start(3, 3, "socket-buffer = 64KiB");
        sim.node("re2").kill();
        sim.engine("re1").controller.slow(0);
        workload = new Workload(sim, 12_000);
        SimPeer feeder = sim.peers.get(0);
        workload.load(feeder);
        sim.await("life support", 5000, () -> sim.protection(feeder) == Protection.LIFE_SUPPORT);
        sim.start("re2");
        sim.await(
                "the new standby",
                5000,
                () -> sim.active()
                                .controller
                                .operations()
                                .redundancy()
                                .engines()
                                .get("re2")
                                .sessionsMirrored()
                        == 2);
        sim.time.run(200);
        assertThat(sim.active().controller.operations().tcp().connections())
                .anyMatch(connection -> connection.unread() > 50_000);
        sim.node("re1").kill();
        sim.node("re0").kill();
        assertOneConnectionEach();
    }

    @Test
    void floodsAndForgeriesCostNoSessionAndKeepNoPeerOut() {
        start(4, 2, "");
        SimPeer peer = sim.peers.get(0);
        SimHost link = sim.hosts.get(peer.address);
        List<Segment> seen = new ArrayList<>();
        link.capture = packet -> seen.add(decode(packet));
        sim.time.run(100);
        seen.clear();
        link.connection().resend();
        sim.time.run(20);
        int farFromTheWindow = seen.get(0).sequence() + (1 << 30);
        Endpoint chassis = new Endpoint(Simulation.LOCAL, TcpPeers.BGP_PORT);
        Flow real = link.connection().flow();
        workload.load(peer);
        for (int i = 0; i < 2000; i++) {
            Segment syn = Segment.control(sim.random.nextInt(), 0, Segment.SYN, 1000);
            link.inject(SegmentCodec.encode(new Flow(new Endpoint(peer.address, 1 + i), chassis), syn, PLAIN));
            link.inject(SegmentCodec.encode(
                    new Flow(new Endpoint(IpAddress.ipv4(10 << 24 | i), 9), chassis), syn, PLAIN));
            int flags = sim.random.nextInt(32);
            link.inject(SegmentCodec.encode(
                    real, Segment.control(farFromTheWindow + (i << 19), sim.random.nextInt(), flags, 0), PLAIN));
        }
        workload.assertConverges();
        workload.assertUnnoticed();
        TcpStatus status = sim.active().controller.operations().tcp();
        assertThat(status.halfOpen()).isLessThanOrEqualTo(128);
        assertThat(status.dropped().get("no-connection")).isGreaterThanOrEqualTo(2000);
        assertThat(status.dropped().get("outside-window")).isGreaterThan(1000);
        assertThat(sim.events(EventKind.CONNECTION_REFUSED)).hasSize(1);
        peer.restart(false);
        workload.assertConverges();
    }

    @Test
    void withNoEngineLeftTheCardResetsAGracefulPeerAheadOfItsHoldTimer() {
        sim = new Simulation(
                5, 1, 1, 2, "bgp.peers.p0.password = secret, bgp.peers.p0.ttl-security = on", Transport.PACKET);
        sim.peers.forEach(peer -> peer.gracefulRestart = true);
        workload = new Workload(sim, ROUTES);
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sim.active().kill();
        sim.time.run(12_000);
        assertThat(sim.peers)
                .allSatisfy(peer -> assertThat(peer.resets).containsExactly("the router closed the connection"));
        assertThat(sim.peers.get(1).table).hasSize(ROUTES);
        sim.start("re0");
        workload.assertConverges();
    }
}
