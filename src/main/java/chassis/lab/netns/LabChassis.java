package chassis.lab.netns;

import chassis.api.ApiClient;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.lab.host.FreePorts;
import chassis.lab.host.LabException;
import chassis.lab.process.NodeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** A lab's nodes, each in a process of its own. */
public final class LabChassis {
    /** Stands in a configuration for a loopback endpoint that is free. */
    private static final Pattern FREE = Pattern.compile("\\bFREE\\b");

    private static final String UP = "up";

    private final Path file;
    private final ChassisConfig config;
    private final Crew crew;
    private boolean supervised;

    public LabChassis(Sandbox sandbox, String configuration) {
        FreePorts ports = new FreePorts();
        file = sandbox.write(
                "chassis.conf",
                FREE.matcher(configuration).replaceAll(any -> "\"127.0.0.1:" + ports.getAsInt() + "\""));
        config = Configuration.read(file).chassis();
        crew = new Crew(sandbox);
    }

    Path file() {
        return file;
    }

    /** The API of the first card. */
    public ApiClient api() {
        return api(config.cards().firstKey());
    }

    public ApiClient api(String node) {
        return new ApiClient(config.node(node));
    }

    public void startAll() throws IOException {
        for (String node : config.nodes().keySet()) {
            start(node);
        }
    }

    /** Leaves it to {@code chassis up} to start the nodes, now and after each kill. */
    public void startSupervised() throws IOException {
        supervised = true;
        crew.start(UP, new ProcessBuilder(NodeProcess.commandLine(UP, "-c", file.toString())));
    }

    public void start(String node) throws IOException {
        if (!supervised) {
            crew.startNode(node, file);
        }
    }

    /** SIGKILL. */
    public void kill(String node) {
        if (supervised) {
            supervisedProcess(node).destroyForcibly();
        } else {
            crew.kill(node);
        }
    }

    public long pid(String node) {
        return supervised ? supervisedProcess(node).pid() : crew.pid(node);
    }

    /** Gives up at once if a node ends by itself. */
    public void await(String what, Duration limit, BooleanSupplier condition) {
        crew.await(what, limit, condition);
    }

    private ProcessHandle supervisedProcess(String node) {
        try {
            String saved = Files.readString(config.stateDir().resolve(node + ".pid"));
            return ProcessHandle.of(crew.pid(UP)).stream()
                    .flatMap(ProcessHandle::descendants)
                    .filter(process -> saved.startsWith(process.pid() + " "))
                    .findAny()
                    .orElseThrow(() -> new LabException(node + " does not run under up"));
        } catch (IOException e) {
            throw new LabException(node + " has left no pid file");
        }
    }
}
