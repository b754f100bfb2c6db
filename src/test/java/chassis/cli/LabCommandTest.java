package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.lab.netns.PacketLab.Check;
import chassis.testing.Needs;
import chassis.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** The lab with BIRD and FRR. Its runs take most of two minutes, so they are left to CI. */
class LabCommandTest {
    private static final String FULL_FEED = "data/updates/as3856.full-v4-feed.20151023.gz";

    @Test
    @EnabledIfEnvironmentVariable(named = "CI", matches = "true")
    void noPingAndNoConnectionIsLostWithTheEngineDuringAFullFeed() throws IOException {
        Map<String, String> seen = passes("--feed", Needs.shared(FULL_FEED).toString());
        assertThat(seen.get("feed")).startsWith("FRR has 577,");
        assertThat(seen.get("ping")).startsWith("0 of ");
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "CI", matches = "true")
    void theSessionsOutliveTheEngineOnLossyLinks() throws IOException {
        assertThat(passes("--loss", "5%", "--feed", Needs.shared(FULL_FEED).toString())
                        .get("ping"))
                .doesNotStartWith("0 of ");
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "CI", matches = "true")
    void theSessionsOutliveTheCard() throws IOException {
        assertThat(passes("--kill", "card", "--feed", Needs.shared(FULL_FEED).toString())
                        .get("ping"))
                .doesNotStartWith("0 of ");
    }

    @Test
    void refusesBadInputBeforeItMakesAnything(@TempDir Path folder) throws IOException {
        Path empty = Files.createFile(folder.resolve("empty.mrt"));
        Map.of(
                        List.of("--loss", "5"), "like 0.25 or 25%",
                        List.of("--loss", "50%"), "at most 20%",
                        List.of("--kill", "cards"), "card",
                        List.of("--routes", "1"), "from 100 to",
                        List.of("--feed", empty.toString()), empty.toString())
                .forEach((arguments, message) -> {
                    Output output = lab(arguments.get(0), arguments.get(1));
                    assertThat(output.status()).isEqualTo(Main.BAD_INPUT);
                    assertThat(output.err()).contains("error: ", message);
                });
    }

    /** What each check saw. */
    private static Map<String, String> passes(String... arguments) throws IOException {
        Needs.root();
        Output output = lab(arguments);
        LabCommand.Verdict verdict = Json.MAPPER.readValue(output.success(), LabCommand.Verdict.class);
        assertThat(verdict.checks()).hasSize(10).allMatch(Check::passed);
        assertThat(Output.of(List.of(Needs.program("ip", "iproute2").toString(), "netns"))
                        .success())
                .doesNotContain("chassis-" + ProcessHandle.current().pid() + "-");
        assertThat(ProcessHandle.current()
                        .children()
                        .map(child -> child.info().commandLine().orElse("")))
                .noneMatch(command -> command.contains("chassis-lab-"));
        return verdict.checks().stream().collect(Collectors.toMap(Check::name, Check::seen));
    }

    private static Output lab(String... arguments) {
        return Commands.run(
                Stream.concat(Stream.of("lab", "--json"), Stream.of(arguments)).toArray(String[]::new));
    }
}
