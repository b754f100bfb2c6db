package chassis.lab.host;

import chassis.lab.process.NodeProcess;
import java.io.IOException;
import java.util.Optional;

/** A node in a JVM of its own. */
record ChildNode(NodeProcess process) implements HostedNode {
    static ChildNode start(String name, Workspace workspace) throws IOException {
        return new ChildNode(NodeProcess.start(name, workspace.configuration(), workspace.log(name), Scales.JVM_FLAG));
    }

    @Override
    public void kill() {
        process.kill();
        Scales.forget(process.pid());
    }

    @Override
    public void setFrozen(boolean frozen) {
        if (frozen) {
            process.freeze();
        } else {
            process.thaw();
        }
    }

    @Override
    public Optional<String> ending() {
        return process.alive()
                ? Optional.empty()
                : Optional.of("exit status " + process.exited().join());
    }
}
