package chassis.fabric.status;

import java.util.List;

/**
 * What a reload did.
 *
 * @param changed false if every node that answered ran this configuration already
 * @param applied the nodes that run it now
 * @param missed the nodes that did not answer, and will fetch it when they are back
 * @param reset the peers whose established sessions ended meanwhile
 */
public record ReloadReport(
        boolean changed,
        long generation,
        List<String> changes,
        List<String> applied,
        List<String> missed,
        List<String> reset) {}
