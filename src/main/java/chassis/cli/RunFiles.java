package chassis.cli;

import chassis.config.Configuration;
import chassis.config.InputException;
import chassis.config.ScheduledFault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The small files through which the processes of a chassis find each other. They lie beside the nodes' own folders, and
 * cannot clash with them because a node's name has no dot.
 */
record RunFiles(Path stateDir) {
    PidFile pid(String node) {
        return new PidFile(stateDir.resolve(node + ".pid"));
    }

    PidFile supervisor() {
        return new PidFile(stateDir.resolve("up.supervisor"));
    }

    boolean supervised() {
        return supervisor().process().isPresent();
    }

    FaultClock faultClock(String node, Configuration configuration) {
        List<ScheduledFault> own = configuration.faults().stream()
                .filter(scheduled -> scheduled.fault().target().equals(node))
                .toList();
        return new FaultClock(stateDir.resolve(node + ".faults"), own);
    }

    Path log(String node) {
        return stateDir.resolve(node + ".log");
    }

    /** What a node that was started in the background prints. */
    Path console(String node) {
        return stateDir.resolve(node + ".out");
    }

    /** Asks {@code up} to start a dead node now. False if the chassis does not run under {@code up}. */
    boolean requestStart(String node) {
        if (!supervised()) {
            return false;
        }
        try {
            Files.writeString(startRequest(node), "");
            return true;
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    boolean takeStartRequest(String node) throws IOException {
        return Files.deleteIfExists(startRequest(node));
    }

    InputException unusable(IOException cause) {
        return new InputException("cannot write in the state folder " + stateDir + " ("
                + cause.getClass().getSimpleName().replace("Exception", "")
                + "); set state-dir to a folder that you own");
    }

    private Path startRequest(String node) {
        return stateDir.resolve(node + ".start");
    }
}
