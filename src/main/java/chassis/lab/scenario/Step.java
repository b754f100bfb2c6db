package chassis.lab.scenario;

import chassis.config.Fault;
import chassis.config.Location;
import chassis.lab.peer.PeerOrder;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One step. It waits until {@code at}, then until all its conditions hold at once, then for {@code after}, and acts.
 *
 * @param at counted from the start of the peers
 * @param action null if it just waits
 */
public record Step(
        Location location,
        @Nullable String name,
        Duration at,
        List<Condition> when,
        Duration timeout,
        Duration after,
        @Nullable Action action) {
    /** What a step does. A {@link Role} may stand for a node. */
    public sealed interface Action {}

    /** Faults that strike together. */
    public record Inject(List<Fault> faults) implements Action {}

    /** A planned switchover. */
    public record Switchover(String to) implements Action {}

    /** A planned switchover unless the engine is active already, which is asked for again if it is refused. */
    public record MakeActive(String engine) implements Action {}

    /**
     * Begins a stretch of the run, which lasts until the next. Any damage in it that is not listed breaks a promise.
     *
     * @param tests the promise that its faults put to the test
     * @param sessions the peers that may be reset, and be sent routes again
     * @param routes the peers and RIP neighbours that may lose routes
     * @param probes the cards that may lose probes
     */
    public record Stretch(Promise tests, Set<String> sessions, Set<String> routes, Set<String> probes)
            implements Action {
        public boolean allowsDamage() {
            return !(sessions.isEmpty() && routes.isEmpty() && probes.isEmpty());
        }
    }

    /**
     * Says that the fault before it is harmless just because this standby mirrored when it struck. A busy machine may
     * have had the standby suspended by then, and what the peers see up to the next audit then breaks no promise.
     */
    public record ReliedOn(String standby) implements Action {}

    /** Stops the churn until every table equals the model's. A run ends here if a promise has been broken. */
    public record Audit() implements Action {}

    /** Orders for one peer. */
    public record Instruct(String peer, List<PeerOrder> orders) implements Action {}
}
