package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.lab.scenario.Scenario;
import chassis.testing.Await;
import chassis.testing.Browser;
import chassis.testing.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** {@code demo --ui} with a process for each node, played with through Chromium. */
class LiveDemoTest {
    private static final Pattern ANNOUNCEMENT = Pattern.compile("Dashboard: (\\S+)\nCommands: .* -c (\\S+)\n");

    @Test
    void theShippedPlaygroundIsValid() {
        assertThat(Scenario.read(Path.of("conf", "playground.conf")).warnings()).isEmpty();
    }

    @Test
    void aShippedScenarioIsLookedUpByItsName() {
        assertThat(Commands.run("demo --ui", Path.of("life-suport")).err()).contains("did you mean \"life-support\"?");
    }

    @Test
    @EnabledIfEnvironmentVariable(
            named = "CI",
            matches = "true",
            disabledReason = "it takes half a minute; set CI=true")
    void theActiveEngineIsKilledFromTheDashboardAndNoSessionResets(@TempDir Path folder) throws Exception {
        Path scenario = Files.writeString(folder.resolve("small.conf"), """
                chassis.redundancy.failure-timeout = 2s
                peers { upstream { routes = 2000, churn = 100 }, customer {} }
                traffic.rate = 200
                """);
        Path output = folder.resolve("output");
        Path configuration;
        List<ProcessHandle> nodes;
        try (Browser browser = new Browser()) {
            Process demo = new ProcessBuilder(Launcher.commandLine("demo", "--ui", scenario.toString()))
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile())
                    .start();
            try {
                Matcher announced = announcement(output);
                configuration = Path.of(announced.group(2));
                browser.open(announced.group(1));
                play(browser);
                assertThat(browser.errors()).isEmpty();
            } finally {
                nodes = demo.children().toList();
                demo.destroy();
                demo.waitFor();
            }
        }
        Await.until("no node outlives the demo", () -> nodes.stream().noneMatch(ProcessHandle::isAlive));
        assertThat(configuration.getParent()).doesNotExist();
    }

    private static void play(Browser browser) {
        browser.awaitText("#health", "Switchover ready");
        browser.awaitText("#mirrored .figure", "2");
        String first = browser.text("#active-engine .figure");
        String second = first.equals("re0") ? "re1" : "re0";

        browser.click("[data-node=" + first + "]");
        browser.click("[data-fault=kill]");
        browser.awaitText("#active-engine .figure", second);
        browser.awaitText("[data-node=" + first + "]", "DOWN");
        browser.awaitText("#event-list", "session continued");

        browser.click("[data-fault=restart]");
        browser.awaitText("[data-node=" + first + "]", "STANDBY");
        browser.awaitText("#health", "Switchover ready");
        browser.click("#switchover");
        browser.awaitText("#active-engine .figure", first);
        browser.awaitText("#mirrored .figure", "2");
        assertThat(browser.text("#resets").lines()).containsExactly("Session resets", "0", "counted by the peers");
        assertThat(browser.text("#lost")).matches("Probes lost\n0\nof [1-9][0-9,]* sent");

        // The control: the same figure does show a reset.
        browser.click("#reset-session");
        browser.awaitText("#resets .figure", "1");
    }

    private static Matcher announcement(Path output) throws IOException {
        Await.value("the demo prints its address", () -> Files.readString(output), ANNOUNCEMENT.asPredicate());
        Matcher matcher = ANNOUNCEMENT.matcher(Files.readString(output));
        assertThat(matcher.find()).isTrue();
        return matcher;
    }
}
