package chassis.lab.host;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.Section;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A run's temporary folder. While it is open, this JVM logs to a file in it. */
public final class Workspace implements AutoCloseable {
    private final Path folder;
    private final LogDiversion logging;
    private volatile boolean keep;

    public Workspace() throws IOException {
        folder = Files.createTempDirectory("chassis-");
        logging = new LogDiversion(log("_lab"));
    }

    public Path stateDir() {
        return folder.resolve("state");
    }

    public Path configuration() {
        return folder.resolve("chassis.conf");
    }

    /** Writes the {@code chassis} block as the nodes' configuration, and gives what they will read from it. */
    public ChassisConfig configure(Section block) throws IOException {
        Files.writeString(configuration(), "chassis " + block.render());
        return Configuration.read(block, configuration()).chassis();
    }

    Path log(String node) {
        return folder.resolve(node + ".log");
    }

    /** Leaves the logs and the configuration behind, and gives their folder. */
    public Path keep() {
        keep = true;
        return folder;
    }

    @Override
    public synchronized void close() throws IOException {
        logging.close();
        Path unwanted = keep ? stateDir() : folder;
        if (Files.exists(unwanted)) {
            MoreFiles.deleteRecursively(unwanted, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }
}
