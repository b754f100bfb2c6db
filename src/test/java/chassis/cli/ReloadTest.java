package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.ApiServer;
import chassis.api.FaultInjector;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Open;
import chassis.card.CardNode;
import chassis.config.ChassisConfig;
import chassis.config.Revision;
import chassis.engine.EngineNode;
import chassis.fabric.RunningNode;
import chassis.fabric.StartException;
import chassis.lab.process.NodeProcess;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.testing.Await;
import chassis.testing.Loopback;
import chassis.testing.Output;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** A chain lc0, lc1, re0, re1. The card lc0 is a process that is given no file, and the others run in this JVM. */
class ReloadTest {
    private static final String PEERS = """
            bgp.groups.all { line-card = lc0, passive = true, import = all, export = all }
            bgp.peers.added { group = all, address = 127.0.0.2, asn = 65001 }
            bgp.peers.signed { group = all, address = 127.0.0.3, asn = 65002, password = hunter2 }
            """;

    private final String text =
            Loopback.chassis("""
            line-cards.lc0.bgp-listen = "%s"
            line-cards.lc1 { fabric = "%s", api = "%s" }
            links = [[lc0, lc1], [lc1, re0], [re0, re1]]
            redundancy.failure-timeout = 3s
            include "more.conf"
            """.formatted(Loopback.endpoint(), Loopback.endpoint(), Loopback.endpoint()));
    private final List<AutoCloseable> running = new ArrayList<>();

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    private Path file;

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable part : running) {
            part.close();
        }
    }

    @Test
    void aCardWithNoFileBootsAndFollowsAReloadAndSoDoesAnEngineThatWasDown() throws Exception {
        file = write(folder, "");
        ChassisConfig chassis = Revision.read(file).chassis();
        Path log = boot(chassis);
        RunningNode engine = start("re0", file);
        start("lc1", file);
        // Only lc1 can now carry anything between the two.
        engine.faults().partition(Set.of("lc0"));
        Await.value("lc0 has booted", () -> Files.readString(log), lines -> lines.contains("lc0 has pid"));
        assertThat(Files.readString(log)).contains("the request went lc0 > lc1 > re0, and the answer re0 > lc1 > lc0");
        Await.value(
                "lc0 is heard", () -> chassis("show configuration --node re0"), out -> out.contains("from an engine"));

        refused(PEERS + "bgp.peers.added.asm = 1", "more.conf:4: unknown key \"asm\"");
        refused(PEERS + "redundancy.topology = ring", "restart of the nodes can change redundancy.topology");
        refused(PEERS + "state-dir = other", "can change state-dir");
        assertThat(engine.view().configuration().current().peers()).isEmpty();

        write(folder, PEERS);
        String report = chassis("reload");
        assertThat(report).contains("Reloaded lc0, lc1, re0 (generation 1)", "peer added added", "re1 did not answer");
        assertThat(chassis("reload")).contains("Nothing to change");
        establish(chassis.node("lc0").bgpListen());
        Await.until(
                "the new peer is established",
                () -> engine.view()
                                .sessions()
                                .toCompletableFuture()
                                .join()
                                .get("added")
                                .state()
                        == SessionState.ESTABLISHED);

        RunningNode late = start("re1", write(Files.createDirectory(folder.resolve("older")), ""));
        Await.value(
                "re1 says so",
                () -> chassis("show redundancy --node re0"),
                out -> out.contains("The file of re1 differs"));
        assertThat(late.view().configuration().current().peers()).containsOnlyKeys("added", "signed");
        String events = chassis("show events --limit 1000 --node re0");
        assertThat(events).contains("re1 had another configuration than the chassis", "configuration-differs");
        assertThat(report + events + Files.readString(log) + chassis("show configuration --json"))
                .doesNotContain("hunter2");
    }

    private Path boot(ChassisConfig chassis) throws IOException {
        Path log = folder.resolve("lc0.out");
        Process card = new ProcessBuilder(NodeProcess.commandLine(
                        "node",
                        "lc0",
                        "--fabric",
                        chassis.node("lc0").fabric().toString(),
                        "--neighbour",
                        chassis.node("lc1").fabric().toString()))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        running.add(() -> card.destroyForcibly().waitFor());
        return log;
    }

    private RunningNode start(String name, Path from) throws IOException, StartException {
        Revision revision = Revision.read(from);
        ChassisConfig chassis = revision.chassis();
        RunningNode node = name.startsWith("re") ? EngineNode.start(chassis, name) : CardNode.start(chassis, name);
        running.add(node);
        node.view().configuration().startedFrom(revision, from);
        running.add(ApiServer.start(
                node.view().configuration()::current,
                name,
                node.view(),
                new FaultInjector(chassis, name, node.faults(), node.events(), null)));
        return node;
    }

    private void establish(Endpoint card) throws IOException {
        IpAddress own = IpAddress.parse("127.0.0.2");
        Socket peer = new Socket(card.address().toInetAddress(), card.port(), own.toInetAddress(), 0);
        running.add(peer);
        peer.getOutputStream().write(new Open(65001, 0, own, Set.of(Family.IPV4), true, true).encode());
        peer.getOutputStream().write(Header.keepalive());
    }

    private void refused(String more, String reason) throws IOException {
        write(folder, more);
        Output output = Commands.run("reload -c", file);
        assertThat(output.status()).isEqualTo(2);
        assertThat(output.err()).contains(reason);
    }

    private Path write(Path where, String more) throws IOException {
        Files.writeString(where.resolve("more.conf"), more);
        return Files.writeString(where.resolve("chassis.conf"), text);
    }

    private String chassis(String words) {
        return Commands.run(words + " -c", file).success();
    }
}
