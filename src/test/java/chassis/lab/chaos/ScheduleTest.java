package chassis.lab.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.config.Fault;
import chassis.config.FaultReader;
import chassis.config.RedundancyConfig.Topology;
import chassis.lab.scenario.Promise;
import chassis.lab.scenario.Scenario;
import chassis.lab.scenario.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleTest {
    private static final Stage STAGE = new Stage(Stage.Transport.SOCKET, Topology.STAR);

    @TempDir
    Path folder;

    @Test
    void aSeedHasOneScheduleAndALongerRunBeginsAsAShorterOne() {
        String shorter = new Schedule(1, STAGE).rounds(20);

        assertThat(new Schedule(1, STAGE).rounds(40)).startsWith(shorter.substring(0, shorter.lastIndexOf(']')));
        assertThat(new Schedule(2, STAGE).rounds(20).split("steps")[1]).isNotEqualTo(shorter.split("steps")[1]);
    }

    @Test
    void theLongestScheduleIsAScenario() throws IOException {
        Stage stage = new Stage(Stage.Transport.PACKET, Topology.RING);

        assertThat(read(new Schedule(1, stage).lasting(Duration.ofHours(1))).timeLimit())
                .hasHours(1);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void everyFaultAndEveryPromiseComesUpAndMostStretchesAllowNoDamage(long seed) throws IOException {
        List<Step.Action> actions = actions(seed);

        assertThat(faults(actions)).map(Fault::keyword).containsAll(FaultReader.KEYWORDS);
        List<Step.Stretch> stretches = actions.stream()
                .filter(Step.Stretch.class::isInstance)
                .map(Step.Stretch.class::cast)
                .toList();
        assertThat(stretches).map(Step.Stretch::tests).contains(Promise.values());
        assertThat(stretches).filteredOn(Step.Stretch::allowsDamage).hasSizeLessThan(stretches.size() / 5);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void anEngineAndACardKeepTheirProcesses(long seed) throws IOException {
        assertThat(faults(actions(seed)).stream()
                        .filter(fault ->
                                Set.of("kill", "restart", "crash", "hang").contains(fault.keyword()))
                        .filter(fault -> !fault.describe().contains("/tcp"))
                        .map(fault -> fault.target())
                        .distinct()
                        .map(node -> node.substring(0, 2)))
                .containsExactlyInAnyOrder("re", "re", "lc");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aNodeThatIsDeadOrFrozenGetsJustItsCureAndEveryFaultEndsBeforeTheAudit(long seed) throws IOException {
        Set<String> owed = new HashSet<>();
        for (Step.Action action : actions(seed)) {
            if (action instanceof Step.Audit) {
                assertThat(owed).isEmpty();
            }
            for (Fault fault : faults(List.of(action))) {
                String node = fault.target();
                owed.remove(fault.keyword() + " " + node);
                assertThat(owed).as(fault.describe()).doesNotContain("restart " + node, "thaw " + node);
                switch (fault.keyword()) {
                    case "kill", "restart" -> owed.removeIf(cure -> cure.endsWith(node));
                    case "freeze" -> owed.add("thaw " + node);
                    case "partition" -> owed.add("heal " + node);
                    case "slow", "drop", "delay", "hang" -> owed.add("clear " + node);
                    default -> {}
                }
                if (fault instanceof Fault.Kill) {
                    owed.add("restart " + node);
                }
            }
        }
    }

    private List<Step.Action> actions(long seed) throws IOException {
        return read(new Schedule(seed, STAGE).rounds(160)).steps().stream()
                .map(Step::action)
                .filter(Objects::nonNull)
                .toList();
    }

    private static List<Fault> faults(List<Step.Action> actions) {
        return actions.stream()
                .filter(Step.Inject.class::isInstance)
                .flatMap(action -> ((Step.Inject) action).faults().stream())
                .toList();
    }

    private Scenario read(String text) throws IOException {
        return Scenario.read(Files.writeString(folder.resolve("chaos.conf"), text));
    }
}
