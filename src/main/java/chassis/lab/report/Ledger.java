package chassis.lab.report;

import static java.util.Objects.requireNonNull;

import chassis.fabric.status.Event;
import chassis.lab.model.Figures;
import chassis.lab.model.NeighbourFigures;
import chassis.lab.model.PeerFigures;
import chassis.lab.scenario.Promise;
import chassis.lab.scenario.Step.Stretch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sets the damage that the peers and probes have seen against what each stretch allows, and lays the rest to a promise.
 * A reset looks the same whatever caused it, so it counts against the promise that the stretch tests.
 */
public final class Ledger {
    /** Beyond a first one, just one round in this many may be excused. */
    private static final int ROUNDS_PER_EXCUSE = 10;

    private final Consumer<String> alarm;
    private final List<Stretch> stretches = new ArrayList<>();
    private final Map<Promise, String> breaches = new EnumMap<>(Promise.class);
    private final Map<Promise, String> suspected = new EnumMap<>(Promise.class);
    private @Nullable Figures last;
    private int excused;
    /** After a session has been lost against a promise, the routes that go with it say nothing more. */
    private boolean sessionLost;

    /** The alarm is told of each promise when it is found broken. */
    public Ledger(Consumer<String> alarm) {
        this.alarm = alarm;
    }

    /** Call {@link #read} just before. */
    public void begin(Stretch stretch) {
        stretches.add(stretch);
    }

    /** Ends a round. What its BGP peers saw counts just if the standbys that it relied on did mirror. */
    public void conclude(boolean premisesHeld) {
        if (premisesHeld) {
            suspected.forEach(this::broken);
        } else if (!suspected.isEmpty()) {
            excused++;
            alarm.accept("the damage is excused, since the standby had been suspended before the fault");
        }
        suspected.clear();
        sessionLost = false;
    }

    /**
     * Judges what has happened since the last reading.
     *
     * @param examples by peer and by card, the latest damage in words
     */
    public void read(Figures figures, Map<String, String> examples) {
        Figures before = last;
        last = figures;
        if (before == null || stretches.isEmpty()) {
            return;
        }
        figures.peers()
                .forEach((name, peer) ->
                        judgeSession(name, requireNonNull(before.peers().get(name)), peer));
        if (!sessionLost) {
            figures.peers()
                    .forEach((name, peer) ->
                            judgeRoutes(name, requireNonNull(before.peers().get(name)), peer, examples.get(name)));
        }
        figures.neighbours().forEach((name, neighbour) -> {
            long lost =
                    lost(neighbour) - lost(requireNonNull(before.neighbours().get(name)));
            if (lost > 0 && !current().routes().contains(name)) {
                broken(Promise.FORWARDING_OUTLIVES_CONTROL, "RIP routes lost at " + name + ": " + lost);
            }
        });
        figures.cards().forEach((name, card) -> {
            long lost = card.lost() - requireNonNull(before.cards().get(name)).lost();
            if (lost > 0 && !current().probes().contains(name)) {
                broken(Promise.FORWARDING_OUTLIVES_CONTROL, "probes lost: " + lost + "; " + examples.get(name));
            }
        });
    }

    /** Just the earliest breach of each promise is kept. */
    public void broken(Promise promise, String how) {
        if (breaches.putIfAbsent(promise, how) == null) {
            alarm.accept(promise.title() + ", is broken: " + how);
        }
    }

    /** Breaks the promise that the stretch tests. */
    public void failedTest(String how) {
        if (!stretches.isEmpty()) {
            broken(current().tests(), how);
        }
    }

    public boolean begun() {
        return !stretches.isEmpty();
    }

    public boolean anyBroken() {
        return !breaches.isEmpty();
    }

    /** Null if no stretch was begun. */
    public @Nullable Trial close(
            Map<String, Integer> faults, int audits, List<Footprints.Trend> resources, List<Event> events) {
        if (stretches.isEmpty()) {
            return null;
        }
        String twoMasters = Check.twoMasters(events);
        if (twoMasters != null) {
            broken(Promise.ONE_MASTER, twoMasters);
        }
        resources.stream().filter(Footprints.Trend::grows).forEach(trend -> broken(Promise.BOUNDED, trend.describe()));
        if (excused > 1 + audits / ROUNDS_PER_EXCUSE) {
            broken(
                    Promise.MIRROR_FIRST,
                    excused + " of " + audits
                            + " rounds did damage after a standby had been suspended; try a machine that is less busy");
        }
        int strict = (int)
                stretches.stream().filter(stretch -> !stretch.allowsDamage()).count();
        List<Check> verdicts =
                Arrays.stream(Promise.values()).map(this::verdict).toList();
        List<String> untested = Arrays.stream(Promise.values())
                .filter(promise -> aimedAt(promise) == 0
                        && !breaches.containsKey(promise)
                        && (promise != Promise.CONVERGENCE || audits == 0))
                .map(Promise::title)
                .toList();
        return new Trial(faults, stretches.size(), strict, audits, excused, verdicts, untested, resources);
    }

    private Check verdict(Promise promise) {
        String breach = breaches.get(promise);

        return new Check(
                promise.title(),
                breach == null,
                breach == null ? "stretches aimed at it: " + aimedAt(promise) : breach);
    }

    private long aimedAt(Promise promise) {
        return stretches.stream().filter(stretch -> stretch.tests() == promise).count();
    }

    private void judgeSession(String name, PeerFigures before, PeerFigures now) {
        if (now.resets().size() > before.resets().size()
                && !current().sessions().contains(name)) {
            sessionLost = true;
            Promise promise = switch (current().tests()) {
                case FORWARDING_OUTLIVES_CONTROL, CONVERGENCE -> Promise.EXACTLY_ONCE;
                default -> current().tests();
            };
            suspect(
                    promise,
                    name + " was reset: " + now.resets().get(before.resets().size()));
        }
    }

    private void judgeRoutes(String name, PeerFigures before, PeerFigures now, @Nullable String example) {
        Promise promise = current().tests() == Promise.ONE_MASTER ? Promise.ONE_MASTER : Promise.EXACTLY_ONCE;
        long withdrawn = now.routesWithdrawn() - before.routesWithdrawn();
        long sentAgain = now.routesSentAgain() - before.routesSentAgain();
        if (withdrawn > 0 && !current().routes().contains(name)) {
            suspect(promise, "routes withdrawn from " + name + ": " + withdrawn + "; " + example);
        } else if (sentAgain > 0 && !current().sessions().contains(name)) {
            suspect(promise, "routes sent again to " + name + ": " + sentAgain + "; " + example);
        }
    }

    private void suspect(Promise promise, String how) {
        if (suspected.putIfAbsent(promise, how) == null) {
            alarm.accept("damage that the stretch does not allow: " + how);
        }
    }

    private Stretch current() {
        return stretches.get(stretches.size() - 1);
    }

    private static long lost(NeighbourFigures neighbour) {
        return neighbour.routesExpired() + neighbour.routesPoisoned();
    }
}
