package chassis.lab.bench;

import chassis.lab.bench.router.Contender;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to measure, and how large.
 *
 * @param feed an MRT file; null for a generated feed
 * @param prefixLists empty for generated prefixes
 * @param every takes every nth UPDATE of the feed and every nth prefix of the lists
 * @param runs null for each benchmark's own number
 * @param sinks null for the relay's three usual shapes
 * @param sessions the most that any benchmark has
 * @param pause how long a router rests before a feed, and how long the churn runs before and after a fault
 * @param keep where each run leaves its folder
 */
public record Plan(
        Set<Work> works,
        Set<Contender> contenders,
        @Nullable Path feed,
        List<Path> prefixLists,
        int every,
        @Nullable Integer runs,
        @Nullable Integer sinks,
        int sessions,
        Duration saturation,
        Duration pause,
        @Nullable Path keep) {

    int runsOr(int usual) {
        return runs == null ? usual : runs;
    }
}
