package chassis.lab.scenario;

import chassis.config.Configuration;
import chassis.config.HoconFile;
import chassis.config.Section;
import chassis.config.Text;
import chassis.config.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chassis, its peers, what happens to them and what should come of it.
 *
 * @param oneJvm whether the nodes run inside the lab's process instead of one each
 * @param convergenceTimeout how long the tables may take to converge after the last step
 * @param timeLimit an audit that ends this long after time 0 is the last step taken
 * @param warnings each with its file and line
 */
public record Scenario(
        String name,
        long seed,
        boolean oneJvm,
        ChassisPlan chassis,
        List<PeerPlan> peers,
        Traffic traffic,
        List<Step> steps,
        Duration convergenceTimeout,
        @Nullable Duration timeLimit,
        Expectations expectations,
        List<String> warnings) {
    public static final long MAX_SEED = 999_999_999_999_999_999L;

    private static final int MAX_PROBES_PER_SECOND = 20_000;

    /**
     * The probes through each card.
     *
     * @param timeout how long a card may take to answer
     */
    public record Traffic(int probesPerSecond, Duration timeout) {}

    /** Reads and checks a file, or throws an {@link InputException} with the line. */
    public static Scenario read(Path file) {
        Section top = HoconFile.read(file)
                .allow(
                        "seed",
                        "hosting",
                        "chassis",
                        "peers",
                        "traffic",
                        "steps",
                        "convergence-timeout",
                        "time-limit",
                        "expect");
        boolean oneJvm = top.get("hosting", "processes")
                .keyword(List.of("processes", "one-jvm"))
                .equals("one-jvm");
        List<NeighbourPlan> neighbours = NeighbourPlan.readAll(top.get("peers").section());
        List<PeerPlan> peers = PeerPlan.readAll(top.section("peers"), neighbours, file);
        ChassisPlan chassis = new ChassisPlan(top.section("chassis"), peers, neighbours, file);
        Configuration sample = chassis.sample();
        Names names = new Names(sample.chassis(), neighbours);
        Section traffic = top.section("traffic").allow("rate", "timeout");
        StepReader steps = new StepReader(
                names, peers, new Origins(top.section("chassis").list("static-routes"), neighbours), oneJvm);
        return new Scenario(
                Text.printable(String.valueOf(file.getFileName()).replaceFirst("\\.conf$", "")),
                top.get("seed", "1").number(0, MAX_SEED),
                oneJvm,
                chassis,
                peers,
                new Traffic(
                        traffic.get("rate", "1000").integer(0, MAX_PROBES_PER_SECOND),
                        traffic.get("timeout", "10s").duration(Duration.ofMillis(10), Duration.ofMinutes(1))),
                top.list("steps").stream()
                        .map(step -> steps.read(step.section()))
                        .toList(),
                top.get("convergence-timeout", "60s").duration(Duration.ZERO, Duration.ofHours(1)),
                top.find("time-limit").map(Value::duration).orElse(null),
                Expectations.read(top.section("expect"), names),
                sample.warnings());
    }
}
