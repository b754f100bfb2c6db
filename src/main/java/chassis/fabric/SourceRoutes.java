package chassis.fabric;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A node's ways to the others, for any thread. Each lists the nodes from the next hop to the end. */
public final class SourceRoutes {

    private final String self;
    private final boolean allNeighbours;
    private final Map<String, List<String>> lastKnown = new ConcurrentHashMap<>();
    private volatile Map<String, List<String>> live = Map.of();

    SourceRoutes(String self, boolean allNeighbours) {
        this.self = self;
        this.allNeighbours = allNeighbours;
    }

    /** Empty if the node cannot be reached. */
    public List<String> to(String node) {
        return allNeighbours || node.equals(self) ? List.of(node) : live.getOrDefault(node, List.of());
    }

    /** A route that has expired is still tried while there is no other: its neighbour may just have been late. */
    List<String> forSending(String node) {
        List<String> path = to(node);
        return path.isEmpty() ? lastKnown.getOrDefault(node, List.of()) : path;
    }

    void update(Map<String, List<String>> paths) {
        if (!paths.equals(live)) {
            lastKnown.putAll(paths);
            live = paths;
        }
    }
}
