package chassis.lab.report;

import chassis.config.Text;
import chassis.lab.host.Footprint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The nodes' footprints over a run, and whether they stay flat. */
public final class Footprints {
    /** With fewer samples, warming up cannot be told from growth. */
    private static final int FEWEST_SAMPLES = 6;

    private static final int MIB = 1 << 20;

    /** What is watched, each with the growth that caches, pools and bounded logs explain. */
    public enum Resource {
        HEAP(Footprint::heapBytes, 8 * MIB),
        THREADS(Footprint::threads, 8),
        DESCRIPTORS(Footprint::descriptors, 8),
        DISK(Footprint::diskBytes, 8 * MIB);

        @SuppressWarnings("ImmutableEnumChecker") // An accessor.
        private final ToLongFunction<Footprint> measure;

        private final long slack;

        Resource(ToLongFunction<Footprint> measure, long slack) {
            this.measure = measure;
            this.slack = slack;
        }

        String format(long value) {
            return this == HEAP || this == DISK
                    ? String.format(Locale.ROOT, "%.1f MiB", (double) value / MIB)
                    : Long.toString(value);
        }
    }

    /**
     * One resource of one node, in the node's longest life; the disk outlives a process, so it is of the whole run.
     *
     * @param early the highest sample of the first third
     * @param late the lowest of the last third, since a leak raises the floor
     * @param judged whether there are enough samples
     */
    public record Trend(
            String node, Resource resource, List<Long> samples, long early, long late, boolean judged, boolean grows) {
        static Trend of(String node, Resource resource, List<Footprint> footprints) {
            List<Long> samples =
                    footprints.stream().map(resource.measure::applyAsLong).toList();
            int third = Math.max(1, samples.size() / 3);
            long early = Collections.max(samples.subList(0, third));
            long late = Collections.min(samples.subList(samples.size() - third, samples.size()));
            boolean judged = samples.size() >= FEWEST_SAMPLES;
            return new Trend(node, resource, samples, early, late, judged, judged && late > early + resource.slack);
        }

        String span() {
            return resource.format(early) + " to " + resource.format(late);
        }

        String describe() {
            return Text.keyword(resource) + " of " + node + ": grown from " + span();
        }
    }

    private final Map<String, List<Footprint>> byNode = new TreeMap<>();

    public void add(Footprint footprint) {
        byNode.computeIfAbsent(footprint.node(), node -> new ArrayList<>()).add(footprint);
    }

    /** By node, and then by resource. */
    public List<Trend> trends() {
        List<Trend> trends = new ArrayList<>();
        byNode.forEach((node, all) -> {
            List<Footprint> longestLife = Collections.max(
                    all.stream().collect(Collectors.groupingBy(Footprint::pid)).values(),
                    Comparator.comparingInt(List::size));
            for (Resource resource : Resource.values()) {
                trends.add(Trend.of(node, resource, resource == Resource.DISK ? all : longestLife));
            }
        });
        return trends;
    }
}
