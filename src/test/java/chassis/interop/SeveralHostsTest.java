package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.tls.Authority;
import chassis.fabric.tls.CertificateFolder;
import chassis.testing.Await;
import chassis.testing.Launcher;
import chassis.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The manual's chassis on three hosts, which are network namespaces. Each has just the files that the manual gives it. */
class SeveralHostsTest {
    private static final String AUTHORITY = CertificateFolder.AUTHORITY + ".crt";

    private final String token = UUID.randomUUID().toString();

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @Test
    void aNodeJoinsOnlyWithACertificateOfThisChassis() throws IOException {
        Needs.root();
        Needs.program("curl", "curl");
        try (Namespace card = new Namespace();
                Namespace first = new Namespace();
                Namespace second = new Namespace()) {
            card.bridge("198.18.0.1");
            card.attach("re0", first, "198.18.0.2");
            card.attach("re1", second, "198.18.0.3");
            configure("office");
            String printed = card.run(command("office", "certificates"));
            Path ours = folder.resolve("office/certificates");

            start(card, "lc0", ours);
            start(first, "re0", ours);
            start(second, "re1", anotherChassisThatTrusts(ours));
            for (String node : List.of("lc0", "re0")) {
                Await.value(
                        node + " refuses it",
                        () -> Files.readString(folder.resolve(node + "/console")),
                        console -> console.contains("refused a fabric connection: the certificate of \"re1\""));
            }
            RedundancyStatus without = Await.value(
                    "the other two form a chassis",
                    () -> redundancy(card, "198.18.0.1"),
                    status -> "re0".equals(status.active()) && status.members().size() >= 2);
            assertThat(without.members()).containsExactlyInAnyOrder("lc0", "re0");
            assertThat(without.engines().get("re1").state()).isEqualTo(EngineState.DOWN);
            RedundancyStatus outside = Await.value("re1 answers", () -> redundancy(card, "198.18.0.3"), any -> true);
            assertThat(outside.active()).isNull();
            assertThat(outside.cards().get("lc0").up()).isFalse();

            second.killPrograms();
            start(second, "re1", ours);
            Await.value(
                    "it joins with the right certificate",
                    () -> redundancy(second, "198.18.0.1"),
                    status -> status.switchoverReady() && status.members().size() == 3);
            assertThat(second.run(command("re1", "switchover"))).contains("re1 is now active");
            assertNoSecretIn(printed + logs(), ours);
        }
    }

    private Path anotherChassisThatTrusts(Path ours) throws IOException {
        Path theirs = folder.resolve("theirs");
        Authority authority = new Authority(new CertificateFolder(theirs), Instant.now());
        authority.establish();
        authority.issue("re1");
        Files.write(theirs.resolve(AUTHORITY), Files.readAllBytes(ours.resolve(AUTHORITY)), StandardOpenOption.APPEND);
        return theirs;
    }

    private void configure(String host) throws IOException {
        String example = Files.readString(Path.of("docs", "several-hosts.md"))
                .split("```hocon")[1]
                .split("```")[0]
                .replace("/var/lib/chassis", "state, redundancy.failure-timeout = 3s");
        Path own = Files.createDirectories(folder.resolve(host));
        Files.writeString(own.resolve("chassis.conf"), example);
        Files.writeString(own.resolve("api.token"), token);
    }

    private void start(Namespace host, String node, Path certificates) throws IOException {
        configure(node);
        Path own = Files.createDirectories(folder.resolve(node + "/certificates"));
        for (String file : List.of(AUTHORITY, node + ".crt", node + ".key")) {
            Files.copy(certificates.resolve(file), own.resolve(file), StandardCopyOption.REPLACE_EXISTING);
        }
        host.spawn(folder.resolve(node + "/console"), command(node, "node", node));
    }

    private Object[] command(String host, String... words) {
        return Stream.concat(
                        Launcher.commandLine(words).stream(), Stream.of("-c", folder.resolve(host + "/chassis.conf")))
                .toArray();
    }

    private RedundancyStatus redundancy(Namespace from, String address) throws IOException {
        String url = "http://" + address + ":8520/api/v1/redundancy";
        return Json.MAPPER.readValue(
                from.run("curl", "-sSf", "--noproxy", "*", "-H", "Authorization: Bearer " + token, url),
                RedundancyStatus.class);
    }

    private String logs() throws IOException {
        StringBuilder logs = new StringBuilder();
        for (String node : List.of("lc0", "re0", "re1")) {
            String log = Files.readString(folder.resolve(node + "/state/" + node + ".log"));
            String console = Files.readString(folder.resolve(node + "/console"));
            assertThat(log).contains("is a member of the cluster");
            assertThat(console).doesNotContain("is a member of the cluster", "Exception");
            logs.append(log).append(console);
        }
        return logs.toString();
    }

    private void assertNoSecretIn(String output, Path certificates) throws IOException {
        assertThat(output).doesNotContain(token);
        for (String name : List.of(CertificateFolder.AUTHORITY, "lc0", "re0", "re1")) {
            assertThat(output)
                    .doesNotContain(Files.readAllLines(certificates.resolve(name + ".key"))
                            .get(1));
        }
    }
}
