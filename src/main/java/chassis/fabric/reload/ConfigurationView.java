package chassis.fabric.reload;

import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.config.Revision;
import chassis.fabric.status.ConfigurationStatus;
import chassis.fabric.status.ReloadReport;
import chassis.fabric.status.UnavailableException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The chassis's configuration, from any of its nodes. */
public interface ConfigurationView {
    /** What this node runs now. */
    ChassisConfig current();

    /**
     * Gives the texts that this node was started with. Until then it takes no part in reloads.
     *
     * @param file null if they came from an engine
     */
    void startedFrom(Revision revision, @Nullable Path file);

    ConfigurationStatus status();

    /**
     * Applies a configuration to every node. It blocks for up to a few seconds.
     *
     * @param packed from {@link Revision#pack}; null to read this node's file again
     * @throws InputException if it is wrong or a node refuses it, and then nothing has changed
     * @throws UnavailableException if no engine answers
     */
    ReloadReport reload(byte @Nullable [] packed);
}
