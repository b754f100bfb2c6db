package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.testing.Launcher;
import chassis.testing.Output;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChaosCommandTest {
    @Test
    void aShortSeedKeepsEveryPromise() throws IOException {
        Output output = Output.of(Launcher.commandLine("chaos", "--seed", "1", "--for", "20s", "--json"));

        JsonNode trial = Json.MAPPER.readTree(output.success()).at("/run/trial");
        assertThat(trial.get("promises").findValuesAsText("met")).hasSize(7).containsOnly("true");
        assertThat(trial.at("/faults/freeze").asInt()).isPositive();
        assertThat(trial.get("resources"))
                .hasSize(20)
                .allMatch(trend -> trend.get("late").asLong() > 0);
    }

    @Test
    void damageThatItsStretchDoesNotAllowBreaksAPromiseAndEndsTheRunAtTheAudit(@TempDir Path folder)
            throws IOException {
        Output output = Commands.run("run", Files.writeString(folder.resolve("trial.conf"), """
                hosting = one-jvm
                chassis { engines = 1, redundancy.failure-timeout = 2s }
                peers { a.routes = 100, b {} }
                steps = [
                  { tests = session-outranks-mirror, may-lose.sessions = [a] }
                  { fault = crash, target = lc0/transport }
                  { when { session-resets = 2 }, audit = on }
                  { fault = kill, target = lc0 }
                ]
                """));

        assertThat(output.status()).isOne();
        assertThat(output.out())
                .contains("NOT MET: promise 3, session outranks mirror; found: b was reset", "Faults: 1 (crash 1)")
                .containsOnlyOnce("BROKEN");
        MoreFiles.deleteRecursively(
                Path.of(output.out().split("logs are in |\nFAIL")[1]), RecursiveDeleteOption.ALLOW_INSECURE);
    }

    @ParameterizedTest
    @CsvSource({
        "--for, 5, write 5s for seconds",
        "--for, 2h, from 1s to 1h",
        "--seed, -1, from 0 to",
        "--transport, tun, socket or packet",
        "--topology, mesh, star or ring"
    })
    void aBadOptionSaysWhatIsAllowed(String option, String value, String advice) {
        Output output = Commands.run("chaos", option, value);

        assertThat(output.status()).isEqualTo(2);
        assertThat(output.err()).contains(option, advice);
    }
}
