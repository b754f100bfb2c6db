package chassis.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import chassis.bgp.wire.Wire;
import chassis.card.CardNode;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.engine.EngineNode;
import chassis.fabric.status.ForwardingListing;
import chassis.fabric.status.Protection;
import chassis.fabric.status.RedundancyStatus;
import chassis.redundancy.EventKind;
import chassis.testing.Await;
import chassis.testing.Loopback;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Crashes each process of one chassis in this JVM, which has one peer with one route. */
class CrashTest {
    private static final Map<String, RunningNode> NODES = new HashMap<>();

    private static ChassisConfig config;
    private static ChassisView view;
    private static Socket peer;

    private RedundancyStatus before;
    private long incarnation;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        String text = Loopback.chassis("""
                line-cards.lc0.bgp-listen = "%s"
                redundancy { checkpoint-interval = 1s, failure-timeout = 2s }
                binding.hold-down = 0s
                bgp.peers.p {
                  address = 127.0.0.2, asn = 65001, passive = true, import = all, export = all, failover-time = 5s
                  graceful-failover = on
                }
                """.formatted(Loopback.endpoint()));
        config = Configuration.read(Files.writeString(folder.resolve("chassis.conf"), text))
                .chassis();
        NODES.put("re0", EngineNode.start(config, "re0"));
        NODES.put("re1", EngineNode.start(config, "re1"));
        NODES.put("lc0", CardNode.start(config, "lc0"));
        view = NODES.get("lc0").view();
        Await.until("an engine is active", () -> get(view.redundancy()).active() != null);
        connect();
    }

    @AfterAll
    static void stop() throws IOException {
        NODES.values().forEach(RunningNode::close);
        if (peer != null) {
            peer.close();
        }
    }

    @BeforeEach
    void settle() {
        awaitMirrored();
        before = Await.value("a standby is ready", () -> get(view.redundancy()), RedundancyStatus::switchoverReady);
        Await.value(
                "the RTM is with BGP",
                () -> get(view.bindings()).get("lc0").get("rtm"),
                rtm -> before.active().equals(rtm.active()) && !rtm.backups().isEmpty());
        Await.until("its download has ended", () -> last(EventKind.TABLE_SWEPT) > last(EventKind.BINDING_ACTIVE));
        incarnation = Await.value("the card has the route", CrashTest::incarnation, at -> at / 1000 == before.epoch());
    }

    @Test
    void aRestartedNpIsRefilled() {
        long sweeps = count("lc0", EventKind.TABLE_SWEPT);
        crash("lc0", "np");
        Await.until("the refill ends", () -> count("lc0", EventKind.TABLE_SWEPT) > sweeps);
        assertThat(incarnation()).isGreaterThan(incarnation);
    }

    @Test
    void whenTheRtmCrashesItsStandbyDownloadsAndBgpStays() {
        crash(before.active(), "rtm");
        Await.until("the route is signed anew", () -> incarnation() > incarnation);
        Await.until(
                "the card has failed over",
                () -> NODES.get("lc0").view().localEvents(0).stream()
                        .anyMatch(event -> event.kind() == EventKind.PROTOCOL_FAILOVER
                                && event.subject().equals(standby())));
        assertThat(get(view.redundancy()).epoch()).isEqualTo(before.epoch());
    }

    @Test
    void theTransportResetsItsConnectionsAndListensAgain() throws IOException {
        crash("lc0", "transport");
        assertThatExceptionOfType(SocketException.class)
                .isThrownBy(() -> peer.getInputStream().readAllBytes());
        peer.close();
        Await.until("the route is stale", () -> get(view.sessions()).get("p").stale() == 1);
        assertThat(incarnation()).isEqualTo(incarnation);
        connect();
        Await.until("the route is back", () -> get(view.sessions()).get("p").stale() == 0);
    }

    @Test
    void whenTheActiveBgpCrashesItsStandbyContinuesTheSession() {
        String active = before.active();
        Await.until("there is a checkpoint", () -> count(active, EventKind.CHECKPOINT_WRITTEN) > 0);
        long recoveries = count(active, EventKind.CHECKPOINT_RECOVERED);
        crash(active, "bgp");
        Await.until("the route is signed anew", () -> incarnation() / 1000 > before.epoch());
        assertThat(get(view.redundancy()).active()).isEqualTo(standby());
        Await.until("it has its checkpoint", () -> count(active, EventKind.CHECKPOINT_RECOVERED) > recoveries);
        awaitMirrored();
    }

    @Test
    void whenTheStandbysBgpCrashesItSyncsAgain() {
        long ready = count(before.active(), EventKind.STANDBY_READY);
        crash(standby(), "bgp");
        Await.until("it is in step again", () -> count(before.active(), EventKind.STANDBY_READY) > ready);
        awaitMirrored();
        assertThat(incarnation()).isEqualTo(incarnation);
    }

    private String standby() {
        return before.active().equals("re0") ? "re1" : "re0";
    }

    /** With a hold time of zero the peer need send nothing more. */
    private static void connect() throws IOException {
        peer = new Socket();
        peer.setSoTimeout(60_000);
        peer.bind(new InetSocketAddress("127.0.0.2", 0));
        peer.connect(config.node("lc0").bgpListen().toSocketAddress());
        OutputStream out = peer.getOutputStream();
        out.write(Wire.open(65001, 0, "192.0.2.2").encode());
        out.write(Wire.message(4, ""));
        out.write(Wire.update("", Wire.MANDATORY, Wire.NLRI));
        out.write(Wire.update("", "", ""));
    }

    private static void crash(String node, String process) {
        long seen = NODES.get(node).view().localEvents(0).size();
        NODES.get(node).faults().crash(process);
        Await.until(process + " has restarted", () -> {
            assertThat(NODES.get(node).view().localEvents(seen))
                    .filteredOn(event -> event.subject().equals(node + "/" + process))
                    .map(event -> event.kind())
                    .containsExactly(EventKind.PROCESS_CRASHED, EventKind.PROCESS_RESTARTED);
            return true;
        });
    }

    private static void awaitMirrored() {
        Await.value(
                "the session is mirrored",
                () -> get(view.sessions()).get("p"),
                session -> session.protection() == Protection.MIRRORED && session.received() == 1);
    }

    private static long count(String node, EventKind kind) {
        return NODES.get(node).view().localEvents(0).stream()
                .filter(event -> event.kind() == kind)
                .count();
    }

    private static int last(EventKind kind) {
        return view.localEvents(0).stream().map(event -> event.kind()).toList().lastIndexOf(kind);
    }

    private static long incarnation() {
        ForwardingListing listing = get(view.forwarding("lc0", 1));
        assertThat(listing.entries()).isOne();
        return listing.routes().get(0).signature().incarnation();
    }

    private static <T> T get(CompletionStage<T> answer) {
        return answer.toCompletableFuture().join();
    }
}
