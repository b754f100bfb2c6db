package chassis.lab.report;

import chassis.fabric.status.Binding;
import chassis.fabric.status.Event;
import chassis.lab.model.Figures;
import chassis.lab.scenario.EventPattern;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended.
 *
 * @param divergence one way in which the tables differ from the model's; null if they converged
 * @param events each node's in its own order
 * @param search finds the events that count for a pattern
 */
public record Outcome(
        Figures figures,
        @Nullable String active,
        Map<String, Map<String, Binding>> bindings,
        @Nullable String divergence,
        List<Event> events,
        Function<EventPattern, List<Event>> search) {}
