package chassis.api;

import static chassis.api.FakeChassis.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.config.FaultReader;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.Event;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.SessionStatus;
import chassis.redundancy.EventKind;
import chassis.testing.Await;
import chassis.testing.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page in Chromium, against fake nodes. */
class DashboardTest {
    private static final String SLOW = "it waits for many of the page's polls; set CI=true";

    private static Browser browser;

    @TempDir
    private Path folder;

    private FakeChassis chassis;

    @BeforeAll
    static void startBrowser() {
        browser = new Browser();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void stop() {
        browser.open("about:blank");
        chassis.close();
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aThousandSessionsArePagedAndHostileTextStaysText() throws IOException {
        chassis = new FakeChassis(folder, "");
        Map<String, SessionStatus> sessions = new HashMap<>();
        for (int i = 1; i < 999; i++) {
            sessions.put("peer" + i, FakeChassis.session(Map.of()));
        }
        sessions.put("__proto__", FakeChassis.session(Map.of()));
        sessions.put(
                HOSTILE,
                FakeChassis.session(
                        Map.of("protection", "life-support", "bufferedBytes", 3 << 20, "lastError", HOSTILE)));
        chassis.answer("sessions", sessions);
        chassis.answer("routes", FakeChassis.routes(HOSTILE));
        chassis.node("lc0").record(EventKind.SESSION_LOST, HOSTILE, HOSTILE);
        browser.open(chassis.address("lc0"));

        browser.awaitText("#session-range", "1–10 of 1,000");
        assertThat(browser.text("#mirrored")).contains("999", "1 on life support");
        assertThat(browser.findAll("#drawing .peer")).hasSize(1000);
        browser.click("#next-sessions");
        assertThat(browser.text("#session-range")).startsWith("11–20");
        browser.find("#session-filter").sendKeys("peer99");
        assertThat(browser.text("#session-range")).isEqualTo("1–10 of 10");
        browser.press(Keys.ESCAPE, Keys.TAB, "Not m", Keys.TAB, Keys.ENTER);

        assertThat(browser.text("#session-title")).endsWith(HOSTILE);
        assertThat(browser.text("#session-rows")).contains("life support", "3 MiB");
        assertThat(browser.text("#session-facts")).endsWith(HOSTILE);
        assertThat(browser.text("#buffer-plot")).contains("4 MiB", "high watermark", "low watermark");
        browser.awaitText("#event-list", HOSTILE);
        browser.find("#route-query").sendKeys("10.1.2.3", Keys.ENTER);
        browser.awaitText("#route-results", HOSTILE);
        assertThat(browser.text("#route-summary")).contains("lc0 forwards 10.1.2.3 by 10.0.0.0/8 to 192.0.2.2");
        assertThat(browser.findAll("main img, main script")).isEmpty();
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "CI", matches = "true", disabledReason = SLOW)
    void everyFaultHasAButtonThatTheKeyboardReaches() throws IOException {
        chassis = new FakeChassis(folder, "");
        chassis.start("re1");
        browser.open(chassis.address("lc0"));
        browser.awaitText("#drawing", "lag 7");
        browser.awaitText("#binding-rows", "re1 backup via re0");
        tabTo("data-node", "re1");
        browser.press(Keys.ENTER);
        for (String fault : List.of("kill", "restart", "freeze", "thaw")) {
            tabTo("data-fault", fault);
            browser.press(Keys.ENTER);
            browser.awaitText("#outcome", "Injected: " + fault + " re1");
        }
        for (String fault : List.of("crash", "hang", "partition", "heal", "slow", "drop", "delay", "clear")) {
            tabTo("data-fault", fault);
            browser.press(Keys.SPACE);
            browser.awaitText("#outcome", "Injected: " + fault + " re1");
        }
        assertThat(chassis.node("re1").log.stream().map(Event::text))
                .map(text -> text.split(" ", -1)[2])
                .containsExactlyInAnyOrderElementsOf(FaultReader.KEYWORDS);
        assertThat(chassis.node("re1").calls)
                .contains("freeze PT3S", "crash bgp", "partition [lc0, re0, re2]", "slow 500", "drop 0.2", "delay 200");

        browser.click("#make-active");
        browser.awaitText("#outcome", "re1 is now active");
        browser.click("#switchover");
        browser.awaitText("#outcome", "Switchover failed: no standby is ready");

        String light = theme("light");
        assertThat(theme("dark")).isNotEqualTo(light);
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "CI", matches = "true", disabledReason = SLOW)
    void itAsksForTheTokenAndShowsWhatFails() throws IOException {
        Files.writeString(folder.resolve("api.token"), "a+token/of=some-length");
        chassis = new FakeChassis(folder, "api.token-file = api.token");
        browser.open(chassis.address("lc0"));
        browser.awaitText("#sign-in", "needs its token");
        browser.press("a+token/of=some-length", Keys.ENTER);
        browser.awaitText("#established .figure", "1");
        browser.awaitText("#lost .figure", "3");
        assertThat(browser.findAll("#drawing .repair")).isEmpty();

        chassis.answer("redundancy", FakeChassis.ring(EngineState.DOWN, "re0"));
        chassis.answer("sessions", Map.of("uplink", FakeChassis.session(Map.of("upMillis", 5))));
        browser.awaitText("#drawing .repair", "re1");
        browser.awaitText("#resets .figure", "1");

        Map<String, RedundancyStatus.Card> masterless = Map.of("lc0", new RedundancyStatus.Card(true, null, 4));
        RedundancyStatus ring = FakeChassis.ring(EngineState.DOWN, "re0");
        chassis.answer(
                "redundancy", new RedundancyStatus(null, 4, false, "", ring.engines(), masterless, List.of("lc0")));
        chassis.refuse("sessions", "no engine is active");
        browser.awaitText("#health", "No engine is active");
        assertThat(browser.text("[data-node=lc0]")).contains("NO MASTER");
        browser.awaitText("#sessions-note", "no engine is active");
        assertThat(browser.text("#established .figure")).isEqualTo("–");

        chassis.stop("lc0");
        browser.awaitText("#banner", "lc0, which serves this page, does not answer");
        assertThat(browser.find("#banner a").getAttribute("href")).isEqualTo(chassis.address("re0"));
        chassis.start("lc0");
        Await.until("the warning goes", () -> browser.text("#banner").isEmpty());
    }

    private static void tabTo(String attribute, String value) {
        Await.until("Tab reaches " + value, () -> {
            browser.press(Keys.TAB);
            return value.equals(browser.focused().getDomAttribute(attribute));
        });
    }

    /** Chooses it, and gives the page's colour. */
    private static String theme(String name) {
        browser.click("#theme [value=" + name + "]");
        return browser.find("body").getCssValue("background-color");
    }
}
