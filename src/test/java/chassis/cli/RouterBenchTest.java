package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.api.Json;
import chassis.lab.bench.Measure;
import chassis.lab.bench.Results.Cell;
import chassis.lab.bench.Results.Figure;
import chassis.lab.bench.Results.Report;
import chassis.testing.Needs;
import chassis.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The benchmarks at tiny sizes. Their counts are checked, and never their times. */
class RouterBenchTest {
    @TempDir
    private Path folder;

    @Test
    void aTableOfBothFamiliesPassesTheChassisAndANewStandbyMirrorsIt() throws IOException {
        Path list =
                Files.writeString(folder.resolve("list"), "192.0.2.0/24\n198.51.100.0/24\n127.0.0.0/8\n3fff::/32\n");
        Report report = measure("scale --only table --routers chassis --every 1 --prefixes " + list);

        assertThat(report.figures()).extracting(Figure::title).containsOnly("3 prefixes from 1 peer");
        assertThat(report.notes()).containsExactly("Prefixes left out because they are reserved: 1");
        assertThat(cell(report, Measure.STANDBY_FROM_ANSWER, "chassis").value())
                .isPositive()
                .isLessThan(cell(report, Measure.STANDBY_FROM_START, "chassis").value());
        assertThat(cell(report, Measure.MEMORY, "chassis").runs().get(0).processes())
                .containsOnlyKeys("active", "standby", "card")
                .allSatisfy((role, megabytes) -> assertThat(megabytes).isPositive());
        assertThat(folder.resolve("table-chassis-1/chassis.conf")).exists();
        assertThat(folder.resolve("table-chassis-1/state")).isNotEmptyDirectory();
    }

    @Test
    void aKillUnderUpCostsNoSessionAndNoRoute() throws IOException {
        Report report = measure("switchover --only kill-under-up");

        assertThat(report.notes()).anyMatch(note -> note.contains("generated"));
        assertThat(cell(report, Measure.STALL, "chassis").value()).isPositive();
        assertThat(cell(report, Measure.RESETS, "chassis").value()).isZero();
        assertThat(cell(report, Measure.SENT_AGAIN, "chassis").value()).isZero();
    }

    @Test
    void thePeersSeeTheDamageOfARestart() throws IOException {
        Needs.program("bird", "bird2");
        Report report = measure("switchover --only kill --routers bird");

        assertThat(cell(report, Measure.RESETS, "bird").value()).isEqualTo(2);
        assertThat(cell(report, Measure.SENT_AGAIN, "bird").value()).isGreaterThan(5000);
    }

    @Test
    void bothDaemonsChooseTheRoutesThatTheSinkWantsOfFourFeeders() {
        Needs.program("bird", "bird2");
        Needs.program("bgpd", "frr");
        String table = Commands.run("bench scale --quick --every 1000 --only tables --routers bird,frr --keep", folder)
                .success();

        assertThat(table)
                .containsPattern("Work +Figure +BIRD +FRR\n")
                .containsPattern("1,288 prefixes from 4 peers +table at the sinks +[0-9.]+ s +[0-9.]+ s\n");
    }

    @Test
    void badInputIsRefusedBeforeAnythingStarts() throws IOException {
        Path bad = Files.writeString(folder.resolve("bad"), "192.0.2.0/24\n192.0.2.1/24\n");
        Map.of(
                        "relay --sinks 0",
                        "--sinks",
                        "saturation --for 10",
                        "--for",
                        "scale --only relay",
                        "tables",
                        "startup --for 1m",
                        "no effect",
                        "--only relay --runs 0",
                        "--runs",
                        "--routers birb",
                        "bird",
                        "--json relay",
                        "after \"relay\"",
                        "scale --prefixes " + bad,
                        bad + ":2: ",
                        "relay --feed " + folder.resolve("none"),
                        "none")
                .forEach((words, message) -> {
                    Output output = Commands.run("bench " + words + " --keep", folder.resolve("runs"));
                    assertThat(output.status()).as(words).isEqualTo(Main.BAD_INPUT);
                    assertThat(output.err()).startsWith("error: ").contains(message);
                });
        assertThat(folder.resolve("runs")).doesNotExist();
    }

    private Report measure(String words) throws IOException {
        String json = Commands.run("bench " + words + " --quick --json --keep", folder)
                .success();
        assertThat(ProcessHandle.current()
                        .descendants()
                        .map(child -> child.info().commandLine().orElse("")))
                .noneMatch(command -> command.contains(folder.toString()));
        return Json.MAPPER.readValue(json, Report.class);
    }

    private static Cell cell(Report report, Measure measure, String router) {
        return report.figures().stream()
                .filter(figure -> figure.measure() == measure)
                .findFirst()
                .orElseThrow()
                .routers()
                .get(router);
    }
}
