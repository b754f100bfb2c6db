package chassis.fabric.status;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which configuration each node runs, as the node that was asked has last heard.
 *
 * @param generation how many reloads lie behind the chassis's configuration
 * @param agreed whether every node that is heard runs it
 * @param nodes those that are heard
 */
public record ConfigurationStatus(long generation, boolean agreed, Map<String, Node> nodes) {
    /**
     * One node.
     *
     * @param agrees whether it runs the chassis's configuration
     * @param disagreement why it does not
     * @param file where it read its configuration; null if it got that from an engine
     * @param fileDiffers how that file now differs from what the node runs
     */
    public record Node(
            long generation,
            boolean agrees,
            @Nullable String disagreement,
            @Nullable String file,
            @Nullable String fileDiffers) {}
}
