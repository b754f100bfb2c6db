package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.testing.Needs;
import chassis.testing.Output;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

/** The files of one run with a takeover, a reset, a secret, markup in its texts, and an expectation that is not met. */
class ResultFilesTest {
    private static final String SCENARIO = """
            # Shows <script>alert(1)</script> & more.
            seed = 4711
            hosting = one-jvm
            chassis {
              redundancy.failure-timeout = 2s
              rip.authentication { type = password, key = sesame }
            }
            peers {
              upstream { routes = 500, churn = 50 }
              customer {}
              east { protocol = rip, routes = 3 }
            }
            steps = [
              { when = table-loaded, peer = customer, restart.down = 100ms }
              { when { peer = customer, routes-sent-again.at-least = 1 } }
              { when = all-mirrored, switchover = re1 }
              { when = all-mirrored }
            ]
            expect { session-resets = 1, events = [{ event = fault, text = "<b>" }] }
            """;

    @TempDir
    static Path folder;

    private static Output output;

    @BeforeAll
    static void run() throws IOException {
        Path scenarios = Files.createDirectory(folder.resolve("scenarios"));
        Files.writeString(scenarios.resolve("trial.conf"), SCENARIO);
        Files.writeString(scenarios.resolve("notes.txt"), "not a scenario");
        output = Commands.run(
                "run --html %1$s/r.html --junit %1$s/r.xml --pcap %1$s/r.pcap".formatted(folder.resolve("out")),
                scenarios);
        assertThat(output.status()).as(output.err()).isOne();
        Path logs = Path.of(output.out().split("logs are in |\nFAIL")[1]);
        assertThat(logs.resolve("_lab.log")).content().doesNotContain("sesame");
        MoreFiles.deleteRecursively(logs, RecursiveDeleteOption.ALLOW_INSECURE);
    }

    @Test
    void theReportTellsTheRunAndNeedsNothingElse() throws IOException {
        assertThat(result("r.html"))
                .contains("FAIL", "not met", "seed 4711", "routes = 500", "switch over to re1", "Close-up")
                .contains("re0: active, from 0.000", "re1: active", "re0: standby", "lc0: obeys re1", "lc0/rip: on")
                .contains("customer: no session", "upstream: mirrored", "east: RIP neighbour")
                .doesNotContain("upstream: no session")
                .contains("high watermark", "Updates a second", "Lost packets")
                .containsPattern("customer <small>peak [45]\\d\\d")
                .contains("&lt;script&gt;", "&lt;b&gt;")
                .doesNotContain("<script", "src=", "url(", "http:", "https:", "NaN");
    }

    @Test
    void theXmlHasACaseForEachExpectation() throws Exception {
        Element suites = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("out/r.xml").toFile())
                .getDocumentElement();
        assertThat(Stream.of("tests", "failures", "errors").map(suites::getAttribute))
                .containsExactly("5", "1", "0");
        assertThat(suites.getElementsByTagName("testcase").getLength()).isEqualTo(5);
        Element failed =
                (Element) suites.getElementsByTagName("failure").item(0).getParentNode();
        assertThat(failed.getAttribute("name")).contains("<b>");
    }

    @Test
    void wiresharkDecodesTheCapture() throws IOException {
        String tshark = Needs.program("tshark", "tshark").toString();
        String capture = folder.resolve("out/r.pcap").toString();
        List<String> frames = Output.of(Stream.concat(
                                Stream.of(tshark, "-n", "-r", capture),
                                Stream.of(("-o tcp.check_checksum:TRUE -o udp.check_checksum:TRUE -T fields"
                                                + " -e _ws.col.Info -e _ws.expert.severity -e _ws.expert.message")
                                        .split(" ")))
                        .toList())
                .success()
                .lines()
                .toList();
        assertThat(frames).filteredOn(frame -> frame.contains("OPEN Message")).hasSize(6);
        assertThat(String.join("\n", frames))
                .contains("UPDATE Message", "KEEPALIVE Message", "Response", "FIN")
                .doesNotContainIgnoringCase("malformed", "checksum", "unknown", "retransmission", "not captured");
    }

    @Test
    void theSecretIsInNoneOfThem() throws IOException {
        assertThat(List.of(output.out(), output.err(), result("r.html"), result("r.xml"), result("r.pcap")))
                .noneMatch(text -> text.contains("sesame"));
    }

    @Test
    void aBadFileIsRefusedBeforeAnyNodeStarts() {
        Path scenario = folder.resolve("scenarios/trial.conf");
        for (String option : List.of(
                "--html " + scenario,
                "--junit " + folder,
                "--pcap " + scenario + "/x",
                "--html %1$s/x --pcap %1$s/x".formatted(folder))) {
            Output refused = Commands.run("run " + option, scenario);
            assertThat(refused.status()).isEqualTo(Main.BAD_INPUT);
            assertThat(refused.err()).startsWith("error: ").hasLineCount(1);
        }
        assertThat(scenario).hasContent(SCENARIO);
    }

    @Test
    void scenariosAreListedAndFoundByName() throws IOException {
        assertThat(Commands.run("run --list", Path.of("scenarios"))
                        .success()
                        .lines()
                        .skip(1))
                .hasSameSizeAs(ScenariosTest.shipped())
                .allMatch(line -> line.matches("[-a-z0-9]+  +\\S.*"));
        assertThat(Commands.run("run --list", Path.of("log-gap")).success()).hasLineCount(2);
        assertThat(Commands.run("run", Path.of("log-gapp")).err()).contains("did you mean \"log-gap\"");
        assertThat(Commands.run("run", folder.resolve("out")).err()).contains("has no scenario");
    }

    private static String result(String name) throws IOException {
        return Files.readString(folder.resolve("out").resolve(name), StandardCharsets.ISO_8859_1);
    }
}
