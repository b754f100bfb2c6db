package chassis.lab.process;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A node in a JVM of its own, which never outlives this one. It has this JVM's java, flags and class path. */
public final class NodeProcess implements AutoCloseable {
    private static final String MAIN_CLASS = "chassis.cli.Main";
    private static final Duration GRACE = Duration.ofSeconds(3);

    /**
     * A shell that waits for the end of a pipe from this JVM. The kernel closes the pipe however this JVM ends, and
     * unlike a thread in the child the shell also acts when the child is frozen.
     */
    private static final String WATCHDOG = "trap '' INT TERM HUP; read -r _; kill -KILL \"$1\"";

    private static final Set<NodeProcess> RUNNING = new HashSet<>();
    private static boolean exiting;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(NodeProcess::stopAll, "stop-nodes"));
    }

    private final String name;
    private final Process process;

    private NodeProcess(String name, Process process) {
        this.name = name;
        this.process = process;
    }

    /** Starts the node and appends its output, with its whole log, to a file. */
    public static NodeProcess start(String name, Path configuration, Path log, String... jvmFlags) throws IOException {
        ProcessBuilder command = command(name, List.of("-c", configuration.toString()));
        command.command().addAll(1, List.of(jvmFlags));
        command.environment().put("CHASSIS_CONSOLE_LOG", "ALL");
        return start(name, command, log);
    }

    /** Starts {@code chassis node} with these options, and gives each line of its output to the consumer, on a thread of its own. */
    public static NodeProcess start(String name, List<String> options, Consumer<String> log) throws IOException {
        NodeProcess node = launch(name, command(name, options));
        Thread reader = new Thread(() -> node.copyOutput(log), name + "-output");
        reader.setDaemon(true);
        reader.start();
        return node;
    }

    /** Starts any other program that must not outlive this JVM, and appends its output to a file. */
    public static NodeProcess start(String name, ProcessBuilder command, Path log) throws IOException {
        return launch(
                name, command.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile())));
    }

    /** The command line that runs {@code chassis} with these arguments in a JVM like this one. */
    public static List<String> commandLine(String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // An agent such as a debugger holds a port or a file that two JVMs cannot share.
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> !flag.startsWith("-agentlib") && !flag.startsWith("-javaagent"))
                .forEach(command::add);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), MAIN_CLASS));
        command.addAll(List.of(arguments));
        return command;
    }

    public String name() {
        return name;
    }

    public long pid() {
        return process.pid();
    }

    public boolean alive() {
        return process.isAlive();
    }

    /** Completes with the exit status: 2 if the node refused to start, 137 after SIGKILL. */
    public CompletableFuture<Integer> exited() {
        return process.onExit().thenApply(Process::exitValue);
    }

    /** Sends SIGKILL, and returns when the process is gone. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    /** Sends SIGSTOP. */
    public void freeze() {
        Signals.freeze(process.toHandle());
    }

    /** Sends SIGCONT. */
    public void thaw() {
        Signals.thaw(process.toHandle());
    }

    /** The same as {@link #kill}. */
    @Override
    public void close() {
        kill();
    }

    private static ProcessBuilder command(String name, List<String> options) {
        List<String> command = commandLine("node", name);
        command.addAll(options);
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    private static synchronized NodeProcess launch(String name, ProcessBuilder command) throws IOException {
        if (exiting) {
            throw new IOException("this process is stopping");
        }
        NodeProcess node = new NodeProcess(name, command.start());
        RUNNING.add(node);
        Process watchdog = Signals.shell(WATCHDOG, Long.toString(node.pid()));
        CompletableFuture<?> unused = node.process.onExit().thenRun(() -> {
            watchdog.toHandle().destroyForcibly();
            forget(node);
        });
        return node;
    }

    private static synchronized void forget(NodeProcess node) {
        RUNNING.remove(node);
    }

    private static void stopAll() {
        List<NodeProcess> nodes;
        synchronized (NodeProcess.class) {
            exiting = true;
            nodes = List.copyOf(RUNNING);
        }
        nodes.forEach(node -> node.process.toHandle().destroy());
        nodes.forEach(NodeProcess::thaw);
        CompletableFuture.allOf(nodes.stream().map(NodeProcess::exited).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, GRACE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        nodes.forEach(NodeProcess::kill);
    }

    private void copyOutput(Consumer<String> log) {
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                log.accept(line);
            }
        } catch (IOException e) {
            log.accept("the output of " + name + " was lost: " + e.getMessage());
        }
    }
}
