package chassis.redundancy.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.Events;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Outbox;
import chassis.redundancy.Signal;
import chassis.redundancy.Surroundings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class DiscoveryTest {
    private static final long FAILURE_TIMEOUT_MILLIS = 500;

    private record Place(String self, NodeClock clock, Outbox outbox, Events events, Random random)
            implements Surroundings {
        @Override
        public long failureTimeoutMillis() {
            return FAILURE_TIMEOUT_MILLIS;
        }
    }

    private final NodeClock clock = new NodeClock(0);
    private final Map<String, Set<String>> links = new TreeMap<>();
    private final Set<Set<String>> failed = new HashSet<>();
    private final Map<String, Discovery> nodes = new TreeMap<>();
    private final List<Runnable> underWay = new ArrayList<>();

    @Test
    void aFailedLinkIsRepairedWellWithinTheFailureTimeout() {
        start("lc0 lc1", "lc1 re0", "lc0 lc2", "lc2 lc3", "lc3 re0");
        assertThat(path("lc0", "re0")).containsExactly("lc1", "re0");

        failed.add(Set.of("lc1", "re0"));
        run(FAILURE_TIMEOUT_MILLIS / 2);
        assertThat(path("lc0", "re0")).containsExactly("lc2", "lc3", "re0");
        assertThat(path("re0", "lc0")).containsExactly("lc3", "lc2", "lc0");

        failed.clear();
        run(FAILURE_TIMEOUT_MILLIS / 2);
        assertThat(path("lc0", "re0")).containsExactly("lc1", "re0");
    }

    @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
    void everyPathEndsUpShortestAndOverLiveLinks(@ForAll long seed) {
        Random random = new Random(seed);
        nodes.clear();
        links.clear();
        failed.clear();
        underWay.clear();
        String[] pairs = new String[12];
        Arrays.setAll(pairs, i -> "n" + i % 8 + " n" + (i % 8 + 1 + random.nextInt(7)) % 8);
        start(pairs);
        Stream.of(pairs).filter(pair -> random.nextInt(3) == 0).forEach(pair -> failed.add(Set.of(pair.split(" "))));
        run(1000);

        for (String from : nodes.keySet()) {
            Map<String, Integer> distances = distances(from);
            assertThat(nodes.get(from).paths().keySet()).isEqualTo(distances.keySet());
            nodes.get(from).paths().forEach((to, path) -> {
                assertThat(path).hasSize(distances.get(to)).endsWith(to);
                for (int i = 0; i < path.size(); i++) {
                    assertThat(live(i == 0 ? from : path.get(i - 1), path.get(i)))
                            .isTrue();
                }
            });
        }
    }

    private Map<String, Integer> distances(String from) {
        Map<String, Integer> distances = new HashMap<>(Map.of(from, 0));
        Deque<String> open = new ArrayDeque<>(List.of(from));
        while (!open.isEmpty()) {
            String node = open.remove();
            for (String next : links.get(node)) {
                if (live(node, next) && distances.putIfAbsent(next, distances.get(node) + 1) == null) {
                    open.add(next);
                }
            }
        }
        distances.remove(from);
        return distances;
    }

    private boolean live(String one, String other) {
        return links.get(one).contains(other) && !failed.contains(Set.of(one, other));
    }

    private List<String> path(String from, String to) {
        return nodes.get(from).paths().get(to);
    }

    private void start(String... pairs) {
        for (String pair : pairs) {
            String[] ends = pair.split(" ");
            links.computeIfAbsent(ends[0], name -> new TreeSet<>()).add(ends[1]);
            links.computeIfAbsent(ends[1], name -> new TreeSet<>()).add(ends[0]);
        }
        links.forEach((name, neighbours) -> {
            Outbox outbox = (to, signal) -> {
                if (live(name, to)) {
                    underWay.add(() -> nodes.get(to).receive(name, (Signal.Advertisement) signal));
                }
            };
            nodes.put(
                    name,
                    new Discovery(
                            new Place(name, clock, outbox, (kind, subject, text) -> {}, new Random(1)), neighbours));
        });
        run(500);
    }

    private void run(long millis) {
        for (long done = 0; done < millis; done += Surroundings.TICK_MILLIS) {
            clock.advanceTo(clock.nowMillis() + Surroundings.TICK_MILLIS);
            nodes.values().forEach(Discovery::tick);
            underWay.forEach(Runnable::run);
            underWay.clear();
        }
    }
}
