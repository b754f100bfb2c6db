package chassis.lab.netns;

import static java.nio.charset.StandardCharsets.UTF_8;

import chassis.config.InputException;
import chassis.fabric.StateFolder;
import chassis.lab.host.LabException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A lab's network namespaces and its folder. They go, with every program in them, however this process ends. */
public final class Sandbox implements AutoCloseable {
    /** Waits for the end of a pipe from this JVM, which the kernel closes even after SIGKILL. */
    private static final String CLEANER = """
            trap '' INT TERM HUP
            read -r keep
            ip=$1 folder=$2
            shift 2
            for namespace; do
              for pid in $("$ip" netns pids "$namespace"); do kill -s KILL "$pid"; done
              "$ip" netns delete "$namespace"
            done
            [ "$folder" ] || exit 0
            if [ "$keep" ]; then rm -rf "$folder/state"; else rm -rf "$folder"; fi
            """;

    private final Path folder;
    private final String prefix = "chassis-" + ProcessHandle.current().pid() + "-";
    private final Process cleaner;
    private final Thread atExit = new Thread(this::exit, "clean-lab");
    private final List<Runnable> stoppers = new ArrayList<>();
    private volatile boolean keep;
    private volatile boolean exiting;
    private boolean cleaned;

    /** Makes a namespace for each role, with its loopback up. */
    public Sandbox(String... roles) throws IOException {
        this(temporaryFolder(), true, roles);
    }

    private Sandbox(Path folder, boolean temporary, String... roles) throws IOException {
        this.folder = folder;
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", CLEANER, "chassis"));
        command.addAll(List.of(Program.IP.path(), temporary ? folder.toString() : ""));
        List.of(roles).forEach(role -> command.add(prefix + role));
        cleaner = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        Runtime.getRuntime().addShutdownHook(atExit);
        try {
            List.of(roles).forEach(role -> host(role).create());
        } catch (LabException e) {
            close();
            throw new InputException("making network namespaces needs root, so try sudo (" + e.getMessage() + ")");
        }
    }

    /** One without namespaces, in a folder that stays with all that is in it. */
    public static Sandbox in(Path folder) throws IOException {
        return new Sandbox(folder.toAbsolutePath(), false);
    }

    private static Path temporaryFolder() {
        try {
            return Files.createTempDirectory("chassis-lab-");
        } catch (IOException e) {
            throw new InputException("cannot make a folder: " + StateFolder.describe(e)
                    + "; name another temporary folder with CHASSIS_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
        }
    }

    public Host host(String role) {
        return new Host(this, role, prefix + role);
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    public Path write(String name, String text) {
        try {
            return Files.writeString(file(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Leaves the configurations, logs and captures behind, and gives their folder. */
    public Path keep() {
        haltIfExiting();
        keep = true;
        return folder;
    }

    /** For what runs outside the namespaces. */
    synchronized void stopFirst(Runnable stopper) {
        stoppers.add(stopper);
    }

    @Override
    public void close() {
        clean();
        haltIfExiting();
        Runtime.getRuntime().removeShutdownHook(atExit);
    }

    private void exit() {
        exiting = true;
        clean();
    }

    /** After Ctrl-C the lab's own thread finds its programs gone, which is no failure to report. */
    private void haltIfExiting() {
        while (exiting) {
            LockSupport.park();
        }
    }

    private synchronized void clean() {
        if (cleaned) {
            return;
        }
        cleaned = true;
        stoppers.forEach(Runnable::run);
        try (OutputStream pipe = cleaner.getOutputStream()) {
            pipe.write((keep ? "keep\n" : "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        cleaner.onExit().join();
    }
}
