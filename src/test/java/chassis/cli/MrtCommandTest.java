package chassis.cli;

import static chassis.mrt.MrtRecords.join;
import static chassis.mrt.MrtRecords.message;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.testing.Needs;
import chassis.testing.Output;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MrtCommandTest {
    @TempDir
    Path folder;

    @Test
    void aSummaryCountsWhatIsWholeAndWarnsOfTheRest() throws IOException {
        byte[] records = join(message(9, "", "08 0a 08 0b"), message(8, "08 0c", "08 0a"), new byte[] {1});
        Output output = Commands.run("mrt summary --json", Files.write(folder.resolve("cut.gz"), records));
        JsonNode summary = Json.MAPPER.readTree(output.success());
        assertThat(Stream.of("announcements", "withdrawals", "prefixes", "peers")
                        .map(key -> summary.get(key).asInt()))
                .containsExactly(3, 1, 2, 2);
        assertThat(output.err()).startsWith("warning: ").contains("cut.gz is truncated");
    }

    @Test
    void whatIsNoMrtFileIsBadInput() throws IOException {
        Output output = Commands.run("mrt summary", Files.writeString(folder.resolve("rib"), "<html>Not Found</html>"));
        assertThat(output.status()).isEqualTo(Main.BAD_INPUT);
        assertThat(output.err()).contains("rib: this is not an MRT file");
    }

    @Test
    void aCollectorsUpdatesAreReplayedAcrossAKill() throws IOException {
        Path updates = Needs.shared("data/updates/ris.updates.20100722.2015.gz").toAbsolutePath();
        Path scenario = Files.writeString(folder.resolve("replay.conf"), """
                hosting = one-jvm
                chassis.redundancy.failure-timeout = 2s
                peers { upstream { replay = "%s", replay-speed = 100x }, customer {} }
                steps = [{ when = [all-mirrored, { peer = customer, changes-received.at-least = 1 }], fault = kill, target = active }]
                expect { session-resets = 0, routes-withdrawn = 0, routes-sent-again = 0, probes-lost = 0, active = re1 }
                """.formatted(updates));
        assertThat(Commands.run("run", scenario).success()).containsPattern("has replayed ([0-9,]+) of \\1 changes");
    }
}
