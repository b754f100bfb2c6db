package chassis.api;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.EventKind;
import chassis.testing.Needs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsTest {
    private FakeChassis chassis;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        chassis = new FakeChassis(folder, """
                rip { line-card = lc0, interfaces = [eth1] }
                line-cards.lc0.ports.p0 { tun = ch0, addresses = ["198.51.100.1/24"] }
                """);
    }

    @AfterEach
    void stop() {
        chassis.close();
    }

    @Test
    void theyGiveWhatTheChassisSays() throws IOException {
        chassis.node("lc0").record(EventKind.NODE_LOST, "re1", "lost");
        scrape();
        chassis.node("lc0").record(EventKind.NODE_LOST, "re2", "lost");
        assertThat(scrape().lines())
                .contains(
                        "chassis_epoch 4.0",
                        "chassis_engine_state{engine=\"re0\",state=\"active\"} 1.0",
                        "chassis_engine_state{engine=\"re0\",state=\"down\"} 0.0",
                        "chassis_engine_lag_entries{engine=\"re2\"} 7.0",
                        "chassis_session_protection{peer=\"uplink\",protection=\"mirrored\"} 1.0",
                        "chassis_session_up_seconds{peer=\"uplink\"} 60.0",
                        "chassis_forwarding_entries{card=\"lc0\"} 1.0",
                        "chassis_port_dropped_packets_total{card=\"lc0\",port=\"p0\",reason=\"no-route\"} 3.0",
                        "chassis_rip_routes 12.0",
                        "chassis_node_events_total{kind=\"node-lost\",node=\"lc0\"} 2.0");
    }

    @Test
    void whatDoesNotAnswerIsLeftOutAndNamed() throws IOException {
        scrape();
        chassis.refuse("sessions", "no engine is active");
        assertThat(scrape())
                .doesNotContain("chassis_session_")
                .contains("chassis_source_answered{source=\"sessions\"} 0.0", "chassis_forwarding_entries");
    }

    @Test
    void promtoolAcceptsThemWhateverAPeerIsCalled() throws IOException, InterruptedException {
        Path promtool = Needs.program("promtool", "prometheus");
        chassis.answer("sessions", Map.of(FakeChassis.HOSTILE + "} 1\nforged 1", FakeChassis.session(Map.of())));
        String metrics = scrape();
        assertThat(metrics.lines()).noneMatch(line -> line.startsWith("forged"));
        Process check = new ProcessBuilder(promtool.toString(), "check", "metrics")
                .redirectErrorStream(true)
                .start();
        try (OutputStream in = check.getOutputStream()) {
            in.write(metrics.getBytes(StandardCharsets.UTF_8));
        }
        assertThat(check.getInputStream()).isEmpty();
        assertThat(check.waitFor()).isZero();
    }

    @Test
    void theManualListsEveryOne() throws IOException {
        String manual = Files.readString(Path.of("docs", "metrics.md"));
        assertThat(scrape().lines().filter(line -> line.startsWith("# TYPE chassis_")))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(manual).contains("`" + line.split(" chassis_| ", -1)[2] + "`"));
    }

    private String scrape() throws IOException {
        FakeChassis.Response response = chassis.send("GET /metrics", "");
        assertThat(response.status()).isEqualTo(200);
        return response.body();
    }
}
