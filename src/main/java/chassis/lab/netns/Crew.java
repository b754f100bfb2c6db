package chassis.lab.netns;

import static java.util.Objects.requireNonNull;

import chassis.lab.host.LabException;
import chassis.lab.process.NodeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/** The processes of a lab that run outside its namespaces. Each has a log in the sandbox, and ends with it. */
public final class Crew {
    private final Sandbox sandbox;
    private final Map<String, NodeProcess> processes = new ConcurrentHashMap<>();

    public Crew(Sandbox sandbox) {
        this.sandbox = sandbox;
        sandbox.stopFirst(() -> processes.keySet().forEach(this::kill));
    }

    public void start(String name, ProcessBuilder command) throws IOException {
        processes.put(name, NodeProcess.start(name, command, log(name)));
    }

    void startNode(String name, Path configuration) throws IOException {
        processes.put(name, NodeProcess.start(name, configuration, log(name)));
    }

    public long pid(String name) {
        return requireNonNull(processes.get(name)).pid();
    }

    /** Sends SIGKILL to the process and to its children. */
    public void kill(String name) {
        NodeProcess process = processes.remove(name);
        if (process != null) {
            List<ProcessHandle> children = ProcessHandle.of(process.pid()).stream()
                    .flatMap(ProcessHandle::children)
                    .toList();
            process.kill();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** Gives up at once if a process ends by itself. */
    public void await(String what, Duration limit, BooleanSupplier condition) {
        Patience.until(what, limit, () -> {
            processes.values().stream().filter(process -> !process.alive()).forEach(this::ended);
            return condition.getAsBoolean();
        });
    }

    private Path log(String name) {
        return sandbox.file(name + ".log");
    }

    private void ended(NodeProcess process) {
        String lastLine;
        try {
            lastLine = Files.readString(log(process.name())).lines().reduce("", (earlier, later) -> later);
        } catch (IOException e) {
            lastLine = "its log cannot be read";
        }
        throw new LabException(
                process.name() + " has ended with status " + process.exited().join() + ": " + lastLine);
    }
}
