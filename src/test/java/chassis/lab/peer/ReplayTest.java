package chassis.lab.peer;

import static chassis.mrt.MrtRecords.at;
import static chassis.mrt.MrtRecords.join;
import static chassis.mrt.MrtRecords.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.config.Section;
import chassis.net.IpAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
    private final Feed feed = new Feed();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"recorded, 10000", "4x, 2500"})
    void aChangeWaitsForItsTime(String speed, long lastMillis) throws IOException {
        Replay replay = read(speed, "192.0.2.9");
        replay.start(500);
        assertThat(replay.duration()).isEqualTo(Duration.ofMillis(lastMillis));
        assertThat(replay.advance(feed, 500).attributes())
                .map(String::valueOf)
                .containsExactly("via 127.1.0.1 path 65001 64500", "via 127.1.0.1 path 65001 64500");
        assertThat(replay.due(500 + lastMillis - 1)).isFalse();
        assertThat(replay.progress()).isEqualTo("has replayed 2 of 3 changes");
        assertThat(replay.advance(feed, 500 + lastMillis).attributes())
                .singleElement()
                .isNull();
        assertThat(replay.done()).isTrue();
    }

    @Test
    void atFullSpeedNothingWaits() throws IOException {
        Replay replay = read("FULL", "192.0.2.9");
        assertThat(replay.advance(feed, 0).size()).isEqualTo(3);
        assertThat(feed.size()).isEqualTo(2);
    }

    @Test
    void saysWhatIsWrongWithThePlan() {
        assertThatThrownBy(() -> read("10", "192.0.2.9")).hasMessageContaining("a factor like 10x");
        assertThatThrownBy(() -> read("full", "192.0.2.7")).hasMessageContaining("no IPv4 change from 192.0.2.7");
    }

    private Replay read(String speed, String peer) throws IOException {
        Path file = Files.write(
                folder.resolve("updates"),
                join(
                        at(100, message(9, "", "08 0a 08 0b")),
                        at(105, message(8, "", "08 0c")),
                        at(110, message(9, "08 0a", ""))));
        ReplayPlan plan =
                ReplayPlan.read(Section.of(Map.of("replay", file.toString(), "replay-speed", speed, "mrt-peer", peer)));
        return Replay.read(plan, new PathGenerator(65001, IpAddress.parse("127.1.0.1"), 1), warning -> {});
    }
}
