package chassis.cli;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.InputException;
import chassis.lab.process.NodeProcess;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Keeps every node of a chassis running as a child process. */
final class Supervisor {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(2);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
    private static final int KILLED = 128 + 9;

    private final Path file;
    private final Configuration configuration;
    private final RunFiles files;
    private final PrintWriter out;
    private final List<String> warnings;
    private final int nameWidth;
    private final List<Child> children = new ArrayList<>();
    private volatile boolean stopping;

    Supervisor(Path file, Configuration configuration, PrintWriter out) {
        this.file = file;
        this.configuration = configuration;
        this.files = new RunFiles(configuration.chassis().stateDir());
        this.out = out;
        this.warnings = ConfigOption.warningLines(configuration.warnings());
        this.nameWidth = configuration.chassis().nodes().keySet().stream()
                .mapToInt(String::length)
                .max()
                .orElse(0);
    }

    /** Returns when this process is stopping, and throws if a node refuses its first start. */
    void run() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stopping = true));
        configuration.chassis().nodes().keySet().forEach(name -> children.add(new Child(name)));
        try {
            Files.createDirectories(files.stateDir());
            files.supervisor().claim();
            for (Child child : children) {
                child.clock.reset();
            }
        } catch (IOException e) {
            throw files.unusable(e);
        }
        while (!stopping) {
            for (Child child : children) {
                child.tend(Instant.now());
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
    }

    void say(String source, String line) {
        out.println(source + " ".repeat(Math.max(0, nameWidth - source.length())) + " | " + line);
    }

    /** One node, running or waiting to be started. */
    private final class Child {
        private final String name;
        private final FaultClock clock;
        private @Nullable NodeProcess process;
        private Instant startAt = Instant.EPOCH;
        private Duration pause = FIRST_PAUSE;
        private int starts;

        Child(String name) {
            this.name = name;
            this.clock = files.faultClock(name, configuration);
        }

        void tend(Instant now) throws IOException {
            if (process == null) {
                if (files.takeStartRequest(name) || !now.isBefore(startAt)) {
                    process = NodeProcess.start(name, options(), this::log);
                    startAt = now;
                    starts++;
                }
            } else if (!process.alive() && !stopping) {
                int status = process.exited().join();
                process = null;
                died(status, now);
            }
        }

        /** A mistake that was made in the file since the start must not keep a node down while an engine can help. */
        private List<String> options() {
            ChassisConfig chassis = configuration.chassis();
            boolean engineRuns = children.stream()
                    .anyMatch(
                            other -> other.process != null && chassis.engines().containsKey(other.name));
            if (starts > 0 && engineRuns) {
                try {
                    Configuration.read(file);
                } catch (InputException e) {
                    say("up", name + " gets its configuration from an engine, as the file is wrong: " + e.getMessage());
                    return BootOptions.forNode(chassis, name);
                }
            }
            return List.of("-c", file.toString());
        }

        private void died(int status, Instant now) {
            if (status == Main.BAD_INPUT && starts == 1) {
                throw new InputException(name + " could not start, so the chassis stops");
            }
            // A node that keeps failing by itself is retried ever more slowly.
            boolean failsAtOnce = status != KILLED && starts > 1 && now.isBefore(startAt.plus(LONGEST_PAUSE));
            pause = failsAtOnce ? Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE)) : FIRST_PAUSE;
            Duration wait = clock.untilRestart(now).orElse(pause);
            startAt = now.plus(wait);
            String how = status == KILLED ? "was killed" : "ended with status " + status;
            say("up", name + " " + how + "; it starts again in " + Math.round(wait.toMillis() / 1000.0) + "s");
        }

        private void log(String line) {
            if (!warnings.contains(line)) {
                say(name, line);
            }
        }
    }
}
