package chassis.lab.chaos;

import chassis.config.Text;
import chassis.lab.scenario.Promise;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/** Writes steps, and knows which faults are in force, so that it can end them all. */
final class Script {
    private static final int LONGEST_GAP_MILLIS = 400;

    private final Random random;
    private final StringBuilder text = new StringBuilder();
    private final Set<String> dead = new TreeSet<>();
    private final Set<String> frozen = new TreeSet<>();
    private final Set<String> cut = new TreeSet<>();
    private final Set<String> impaired = new TreeSet<>();
    private final List<String> conditions = new ArrayList<>();
    private int pauseMillis = -1;

    /** One fault, with its settings as a file has them. */
    record Blow(String fault, String target, String settings) {
        Blow(String fault, String target) {
            this(fault, target, "");
        }

        static Blow partition(String target, Collection<String> from) {
            return new Blow("partition", target, "from = " + from);
        }

        String text() {
            return "fault = " + fault + ", target = " + target + (settings.isEmpty() ? "" : ", " + settings);
        }
    }

    Script(Random random) {
        this.random = random;
    }

    boolean awake(String node) {
        return !dead.contains(node) && !frozen.contains(node);
    }

    /** The next step waits for this too. */
    Script when(String condition) {
        conditions.add(condition);
        return this;
    }

    /** The next step waits this long. Otherwise a fault waits for a short time that is drawn, and other steps do not. */
    Script after(int millis) {
        pauseMillis = millis;
        return this;
    }

    void comment(String words) {
        text.append("\n  # ").append(words).append('\n');
    }

    void step(String action) {
        List<String> parts = new ArrayList<>();
        if (!conditions.isEmpty()) {
            parts.add("when = " + conditions);
        }
        if (pauseMillis > 0) {
            parts.add("after = " + pauseMillis + "ms");
        }
        if (!action.isEmpty()) {
            parts.add(action);
        }
        text.append("  { ").append(String.join(", ", parts)).append(" }\n");
        conditions.clear();
        pauseMillis = -1;
    }

    /** Begins a stretch that allows no damage. */
    void tests(Promise promise) {
        step("tests = " + Text.keyword(promise));
    }

    void tests(Promise promise, List<String> sessions, List<String> routes, List<String> probes) {
        step("tests = " + Text.keyword(promise) + ", may-lose { sessions = " + sessions + ", routes = " + routes
                + ", probes = " + probes + " }");
    }

    /** The blows fall together. */
    void strike(Blow... blows) {
        pauseMillis = pauseMillis < 0 ? random.nextInt(LONGEST_GAP_MILLIS) : pauseMillis;
        List<String> all =
                List.of(blows).stream().map(blow -> "{ " + blow.text() + " }").toList();
        step(blows.length == 1 ? blows[0].text() : "faults = " + all);
        List.of(blows).forEach(this::note);
    }

    /** Ends every fault on these nodes, in an order that is drawn. Those that are dead start together. */
    void mend(Collection<String> nodes) {
        for (List<Blow[]> cures = cures(nodes); !cures.isEmpty(); cures = cures(nodes)) {
            strike(cures.get(random.nextInt(cures.size())));
        }
    }

    String text() {
        return text.toString();
    }

    private List<Blow[]> cures(Collection<String> nodes) {
        List<Blow[]> cures = new ArrayList<>();
        List<Blow> restarts = new ArrayList<>();
        for (String node : nodes) {
            if (dead.contains(node)) {
                restarts.add(new Blow("restart", node));
            } else if (frozen.contains(node)) {
                cures.add(new Blow[] {new Blow("thaw", node)});
            } else if (cut.contains(node)) {
                cures.add(new Blow[] {new Blow("heal", node)});
            } else if (impaired.contains(node)) {
                cures.add(new Blow[] {new Blow("clear", node)});
            }
        }
        // A restart takes as long as the machine needs, and a frozen or cut-off node must not wait for that.
        if (!restarts.isEmpty() && nodes.stream().noneMatch(node -> frozen.contains(node) || cut.contains(node))) {
            cures.add(restarts.toArray(Blow[]::new));
        }
        return cures;
    }

    private void note(Blow blow) {
        String node = blow.target.split("/", -1)[0];
        switch (blow.fault) {
            case "kill", "restart" -> {
                List.of(dead, frozen, cut, impaired).forEach(nodes -> nodes.remove(node));
                if (blow.fault.equals("kill")) {
                    dead.add(node);
                }
            }
            case "freeze" -> frozen.add(node);
            case "thaw" -> frozen.remove(node);
            case "partition" -> cut.add(node);
            case "heal" -> cut.remove(node);
            case "slow", "drop", "delay", "hang" -> impaired.add(node);
            case "clear" -> impaired.remove(node);
            default -> {} // A crashed process comes back by itself.
        }
    }
}
