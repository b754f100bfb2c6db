package chassis.redundancy.discovery;

import chassis.redundancy.EventKind;
import chassis.redundancy.Interval;
import chassis.redundancy.Signal;
import chassis.redundancy.Surroundings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One node's source routes to the others. */
public final class Discovery {

    private record Heard(List<List<String>> paths, long expiresAtMillis) {}

    private final Surroundings context;
    private final Set<String> neighbours;
    private final SortedMap<String, Heard> heard = new TreeMap<>();
    private final Interval advertisements;
    private Map<String, List<String>> paths = Map.of();
    private boolean changed;

    public Discovery(Surroundings context, Set<String> neighbours) {
        this.context = context;
        this.neighbours = neighbours;
        advertisements = context.every(context.failureTimeoutMillis() / 10);
    }

    /** For each node that can be reached, the nodes from the next hop to it. The map is replaced, and never changed. */
    public Map<String, List<String>> paths() {
        return paths;
    }

    public void receive(String from, Signal.Advertisement advertisement) {
        if (neighbours.contains(from)) {
            Heard next = new Heard(advertisement.paths(), context.awakeMillis() + advertisement.timeToLiveMillis());
            Heard earlier = heard.put(from, next);
            if (earlier == null || !earlier.paths.equals(next.paths)) {
                choose();
            }
        }
    }

    /** A route lives for a third of the failure timeout, so that it is repaired before anybody is given up. */
    public void tick() {
        if (heard.values().removeIf(entry -> context.awakeMillis() >= entry.expiresAtMillis)) {
            choose();
        }
        if (advertisements.due() || changed) {
            changed = false;
            Signal advertisement =
                    new Signal.Advertisement(List.copyOf(paths.values()), context.failureTimeoutMillis() / 3);
            neighbours.forEach(neighbour -> context.send(neighbour, advertisement));
        }
    }

    private void choose() {
        Map<String, List<String>> best = new TreeMap<>();
        heard.forEach((neighbour, entry) -> {
            best.put(neighbour, List.of(neighbour));
            for (List<String> onward : entry.paths) {
                if (!onward.contains(context.self())) {
                    List<String> path =
                            Stream.concat(Stream.of(neighbour), onward.stream()).toList();
                    best.merge(path.get(path.size() - 1), path, this::better);
                }
            }
        });
        if (!best.equals(paths)) {
            report(best);
            paths = Collections.unmodifiableMap(best);
            changed = true;
        }
    }

    /** Among equals the route in use stays, since a change can reorder messages. */
    private List<String> better(List<String> one, List<String> other) {
        if (one.size() != other.size()) {
            return one.size() < other.size() ? one : other;
        }
        return paths.containsValue(other) ? other : one;
    }

    private void report(Map<String, List<String>> next) {
        String self = context.self();
        next.forEach((node, path) -> {
            List<String> earlier = paths.get(node);
            String route = self + " > " + String.join(" > ", path);
            if (earlier == null) {
                context.record(EventKind.PATH_FOUND, node, self + " has found " + node + ": " + route);
            } else if (!earlier.equals(path)) {
                context.record(EventKind.PATH_REPAIRED, node, self + " has another path to " + node + ": " + route);
            }
        });
        paths.keySet().stream()
                .filter(node -> !next.containsKey(node))
                .forEach(node -> context.record(EventKind.PATH_LOST, node, self + " has no path to " + node));
    }
}
