package chassis.lab.netns;

import static java.nio.charset.StandardCharsets.UTF_8;

import chassis.lab.host.LabException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One namespace of a {@link Sandbox}. Values reach its programs as arguments, never as script. */
public record Host(Sandbox sandbox, String role, String namespace) {
    private static final long PATIENCE_SECONDS = 120;

    /** A program that runs on, and the file that takes its output. */
    record Running(Process process, Path log) {

        String output() {
            try {
                return new String(Files.readAllBytes(log), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** Sends SIGTERM, and gives all the output. */
        String stop() {
            process.destroy();
            process.onExit().join();
            return output();
        }
    }

    void create() {
        finish(List.of(Program.IP.path(), "netns", "add", namespace), true);
        ip("link set lo up");
    }

    /** Runs each line, whose words are split at spaces. */
    public void ip(String... lines) {
        for (String line : lines) {
            finish(
                    Stream.concat(Stream.of(Program.IP.path(), "-n", namespace), Stream.of(line.split(" ", -1)))
                            .toList(),
                    true);
        }
    }

    /** The output of a program that must succeed. */
    String run(Program program, Object... arguments) {
        return finish(inside(program, arguments), true);
    }

    /** The output of a program, whatever its status. */
    String attempt(Program program, Object... arguments) {
        return finish(inside(program, arguments), false);
    }

    Running start(Program program, Object... arguments) {
        Path log = sandbox.file(role + "-" + program.file() + ".log");
        return new Running(launch(new ProcessBuilder(inside(program, arguments)).redirectOutput(log.toFile())), log);
    }

    private List<String> inside(Program program, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(Program.IP.path(), "netns", "exec", namespace, program.path()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        return command;
    }

    private static String finish(List<String> command, boolean mustSucceed) {
        Process process = launch(new ProcessBuilder(command));
        var unused = process.onExit()
                .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                .exceptionally(late -> process.destroyForcibly());
        try (var stream = process.getInputStream()) {
            String output = new String(stream.readAllBytes(), UTF_8);
            if (process.onExit().join().exitValue() != 0 && mustSucceed) {
                throw new LabException(String.join(" ", command) + " failed: " + output.strip());
            }
            return output;
        } catch (IOException e) {
            throw new LabException(String.join(" ", command) + " did not end: " + e.getMessage());
        }
    }

    private static Process launch(ProcessBuilder builder) {
        builder.environment().put("LC_ALL", "C");
        try {
            return builder.redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new LabException("cannot run " + builder.command().get(0) + ": " + e.getMessage());
        }
    }
}
