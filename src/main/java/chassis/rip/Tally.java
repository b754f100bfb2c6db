package chassis.rip;

import java.util.EnumMap;
import java.util.Map;

/** The counters, and the latest thing that went wrong. */
final class Tally {
    private final Map<Counter, Long> counts = new EnumMap<>(Counter.class);
    private String lastProblem = "";

    Tally() {
        for (Counter counter : Counter.values()) {
            counts.put(counter, 0L);
        }
    }

    void count(Counter counter) {
        counts.merge(counter, 1L, Long::sum);
    }

    void problem(Counter counter, String text) {
        count(counter);
        lastProblem = text;
    }

    Map<Counter, Long> counts() {
        return new EnumMap<>(counts);
    }

    String lastProblem() {
        return lastProblem;
    }

    void restore(Map<Counter, Long> saved, String problem) {
        counts.putAll(saved);
        lastProblem = problem;
    }
}
