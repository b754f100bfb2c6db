package chassis.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The checkout's {@code ./chassis}. Its class-data archive starts a JVM in less than half the time. */
public final class Launcher {
    private static final String SCRIPT =
            Path.of(System.getProperty("chassis.home"), "chassis").toString();
    private static boolean built;

    private Launcher() {}

    /** Any build happens here, since the command may run in a namespace that has no network. */
    public static synchronized List<String> commandLine(String... arguments) {
        if (!built) {
            try {
                assertThat(new ProcessBuilder(SCRIPT, "--version")
                                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                                .start()
                                .onExit()
                                .join()
                                .exitValue())
                        .as("the status of " + SCRIPT + " --version")
                        .isZero();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            built = true;
        }
        return Stream.concat(Stream.of(SCRIPT), Stream.of(arguments)).toList();
    }
}
