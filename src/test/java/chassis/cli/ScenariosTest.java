package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import chassis.api.Json;
import chassis.lab.process.NodeProcess;
import chassis.testing.Output;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The shipped scenarios, through the commands that a user would type. Every file is checked, and one for each mechanism
 * is run. {@code -Dscenarios=all} runs them all, and {@code -Dscenarios=log-gap,checkpoint} just those.
 */
class ScenariosTest {
    private static final String DEMO = "kill-active";
    private static final String COMPARISON = "compare";
    private static final List<String> ONE_FOR_EACH_MECHANISM = List.of(
            DEMO,
            "life-support",
            "nomination-denied",
            "ring-active-dies",
            "mixed-peers",
            "transport-crash",
            "rip-engine-dies",
            "redirection",
            "path-repair",
            "checkpoint",
            "table-sweep",
            "packet-kill-under-loss");

    static List<String> shipped() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("scenarios"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".conf"))
                    .map(name -> name.replaceFirst("\\.conf$", ""))
                    .sorted()
                    .toList();
        }
    }

    private static List<String> chosen() throws IOException {
        String choice = System.getProperty("scenarios", "");
        return switch (choice) {
            case "" -> ONE_FOR_EACH_MECHANISM;
            case "all" ->
                Stream.concat(shipped().stream(), Stream.of(COMPARISON)).toList();
            default -> List.of(choice.split(","));
        };
    }

    static List<String> withNoTestOfTheirOwn() throws IOException {
        return chosen().stream()
                .filter(name -> !name.equals(DEMO) && !name.equals(COMPARISON))
                .toList();
    }

    @ParameterizedTest(name = "{0}", allowZeroInvocations = true)
    @MethodSource("withNoTestOfTheirOwn")
    void passes(String scenario) {
        assertThat(Commands.run("run", file(scenario)).success()).contains("Timeline", "Verdict", "PASS");
    }

    @Test
    void eachRungCostsMoreThanTheOneAbove(@TempDir Path folder) throws IOException {
        assumeChosen(COMPARISON);
        Path scenario = Files.writeString(folder.resolve("kill.conf"), """
                hosting = one-jvm
                chassis.redundancy.failure-timeout = 1s
                peers { upstream.routes = 2000, customer {} }
                steps = [{ when = all-mirrored, fault = kill, target = active }]
                """);
        JsonNode results =
                Json.MAPPER.readTree(Commands.run("compare --json", scenario).success());
        assertThat(column(results, "sessionResets")).containsExactly(0L, 2L, 2L, 2L, 2L);
        assertThat(column(results, "routesWithdrawn")).containsExactly(0L, 0L, 0L, 2000L, 2000L);
        assertThat(column(results, "routesSentAgain")).containsExactly(0L, 0L, 2000L, 2000L, 2000L);
        assertThat(column(results, "probesLost"))
                .startsWith(0L, 0L, 0L, 0L)
                .last()
                .isNotEqualTo(0L);
        assertThat(column(results, "bytesSentAgain").subList(0, 3)).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void thereIsNothingToCompareWithoutAFault() {
        Output output = Commands.run("compare", Path.of("scenarios", "peer-restarts.conf"));
        assertThat(output.status()).isEqualTo(Main.BAD_INPUT);
        assertThat(output.err()).contains("has no fault to compare");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("shipped")
    void isValidAndSaysWhatItShowsAndIsListedInTheManual(String name) throws IOException {
        Path scenario = file(name);
        assertThat(Commands.run("check", scenario).success()).contains("valid scenario");
        assertThat(Files.readString(scenario)).startsWith("# ");
        assertThat(Files.readString(Path.of("docs", "scenarios.md"))).contains("(../" + scenario + ")");
    }

    @Test
    void theDemoIsHitlessAndPrintsNothingButJson() throws IOException {
        assumeChosen(DEMO);
        JsonNode results = Json.MAPPER.readTree(
                Output.of(NodeProcess.commandLine("demo", "--json")).success());
        JsonNode run = results.at("/runs/0");
        assertThat(List.of("sessionResets", "routesWithdrawn", "routesSentAgain", "probesLost"))
                .allSatisfy(figure ->
                        assertThat(run.at("/totals/" + figure).asLong(-1)).isZero());
        assertThat(run.at("/totals/probesSent").asLong()).isPositive();
        assertThat(run.at("/peers/customer/routes").asLong()).isGreaterThan(90_000);
    }

    private static void assumeChosen(String name) throws IOException {
        assumeTrue(chosen().contains(name), "runs with -Dscenarios=all or -Dscenarios=" + name);
    }

    private static Path file(String scenario) {
        return Path.of("scenarios", scenario + ".conf");
    }

    private static List<Long> column(JsonNode comparison, String figure) {
        List<Long> values = new ArrayList<>();
        comparison
                .get("rows")
                .forEach(row -> values.add(row.at("/run/totals/" + figure).asLong(-1)));
        return values;
    }
}
