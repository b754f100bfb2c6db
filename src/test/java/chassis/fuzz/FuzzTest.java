package chassis.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs Jazzer in a JVM of its own: briefly in CI, and on each parser for as long as {@code -Dfuzz=SECONDS} says. */
class FuzzTest {
    /** Null for a brief run. */
    private static final Integer SECONDS = Integer.getInteger("fuzz");

    private static final int BRIEF_RUNS = 20_000;

    static Set<String> targets() {
        if (SECONDS == null) {
            return Set.of(Harness.ALL);
        }
        String chosen = System.getProperty("fuzz.targets");
        return chosen == null ? Harness.TARGETS.keySet() : Set.of(chosen.split(","));
    }

    /** A seed that a parser turns away at once would leave its depths unexplored. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("targets")
    void everySeedIsAccepted(String name) {
        Target target = Harness.named(name);
        assertThat(target.seeds()).isNotEmpty().allMatch(target::read);
    }

    @Test
    void aParserThatTrustsALengthIsAFinding() {
        Target trusting = new Target() {
            @Override
            public boolean read(byte[] input) {
                return new byte[input[0] << 20].length > 0;
            }

            @Override
            public List<byte[]> seeds() {
                return List.of();
            }
        };
        Harness.check(trusting, new byte[] {1});
        assertThatThrownBy(() -> Harness.check(trusting, new byte[] {8})).hasMessageContaining("allocate more");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("targets")
    void jazzerFindsNothing(String name) throws IOException, InterruptedException {
        assumeTrue(SECONDS != null || "true".equals(System.getenv("CI")), "runs with CI=true or -Dfuzz=SECONDS");
        Path folder = Path.of("target", "fuzz", name).toAbsolutePath();
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        List<byte[]> seeds = Harness.named(name).seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        Path log = folder.resolve("log");
        Process jazzer = new ProcessBuilder(command(name, folder, corpus))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(jazzer.waitFor(Objects.requireNonNullElse(SECONDS, 0) + 600L, TimeUnit.SECONDS))
                    .as("Jazzer has ended; see %s", log)
                    .isTrue();
        } finally {
            jazzer.destroyForcibly();
        }
        List<String> lines = Files.readAllLines(log, StandardCharsets.ISO_8859_1);
        String end = String.join("\n", lines.subList(Math.max(0, lines.size() - 60), lines.size()));
        assertThat(jazzer.exitValue()).as("the exit status after%n%s", end).isZero();
        assertThat(end).containsPattern("Done [0-9]+ runs");
    }

    /** A brief run is seeded and counts inputs, not seconds, so that a busy machine does not make it an empty one. */
    private static List<String> command(String name, Path folder, Path corpus) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-Xss512k",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-OmitStackTraceInFastThrow",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Harness.class.getName(),
                "--target_args=" + name,
                "--instrumentation_includes=chassis.**",
                "--custom_hook_includes=chassis.**",
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                SECONDS == null ? "-runs=" + BRIEF_RUNS : "-max_total_time=" + SECONDS,
                "-seed=" + (SECONDS == null ? 1 : 0),
                "-max_len=8192",
                "-len_control=20",
                "-timeout=60",
                corpus.toString());
    }
}
