package chassis.fabric.reload;

import chassis.fabric.status.ConfigurationStatus;
import org.jspecify.annotations.Nullable;

/** What a node tells the others of its configuration. The last three are as in {@link ConfigurationStatus.Node}. */
record Stamp(
        String node,
        long generation,
        String fingerprint,
        boolean active,
        @Nullable String disagreement,
        @Nullable String file,
        @Nullable String fileDiffers) {

    boolean outranks(Stamp other) {
        return generation > other.generation || (generation == other.generation && active && !other.active);
    }
}
