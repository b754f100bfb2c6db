package chassis.api;

import chassis.config.ChassisConfig;
import chassis.config.Text;
import chassis.fabric.ChassisView;
import chassis.fabric.status.Event;
import chassis.fabric.status.UnavailableException;
import chassis.redundancy.EventKind;
import io.prometheus.metrics.model.snapshots.Labels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * {@code /metrics}. A scrape asks the nodes that know, all at once. What one of them does not answer is left out, and
 * never repeated from an earlier scrape.
 */
final class Metrics {
    private final ServedNode node;
    private final Map<EventKind, Long> eventCounts = new EnumMap<>(EventKind.class);
    private long lastEvent;

    /** One question that is under way, and what to make of its answer. */
    private record Source<T>(String name, CompletionStage<T> answer, Consumer<T> sampler) {
        boolean sample() {
            try {
                sampler.accept(ServedNode.await(answer));
                return true;
            } catch (UnavailableException e) {
                return false;
            }
        }
    }

    Metrics(ServedNode node) {
        this.node = node;
    }

    List<Route> routes() {
        return List.of(Route.get("/metrics", "The whole chassis in Prometheus's text format.")
                .answersText(Samples.MEDIA_TYPE, request -> scrape()));
    }

    private String scrape() throws IOException {
        Samples samples = new Samples();
        for (Source<?> source : sources(new StatusSamples(samples))) {
            samples.flag(
                    "source_answered",
                    "Whether this part of the chassis answered the scrape.",
                    Labels.of("source", source.name()),
                    source.sample());
        }
        sampleThisNode(samples);
        return samples.text();
    }

    private List<Source<?>> sources(StatusSamples status) {
        ChassisView view = node.view();
        ChassisConfig chassis = node.chassis();
        status.limits(chassis.redundancy().buffer().watermarks());
        List<Source<?>> sources = new ArrayList<>();
        sources.add(new Source<>("redundancy", view.redundancy(), status::redundancy));
        sources.add(new Source<>("bindings", view.bindings(), status::bindings));
        sources.add(new Source<>("sessions", view.sessions(), sessions -> sessions.forEach(status::session)));
        sources.add(new Source<>("routes", view.routes(0), status::routes));
        if (chassis.cards().values().stream().anyMatch(card -> !card.ports().isEmpty())) {
            sources.add(new Source<>("ports", view.ports(), status::ports));
            sources.add(new Source<>("tcp", view.tcp(), status::tcp));
        }
        if (chassis.rip() != null) {
            sources.add(new Source<>("rip", view.cards().rip(0), status::rip));
        }
        for (String card : chassis.cards().keySet()) {
            sources.add(new Source<>("forwarding/" + card, view.forwarding(card, 0), status::forwarding));
        }
        return sources;
    }

    private synchronized void sampleThisNode(Samples samples) {
        for (Event event : node.view().localEvents(lastEvent)) {
            eventCounts.merge(event.kind(), 1L, Long::sum);
            lastEvent = event.number();
        }
        Labels own = Labels.of("node", node.name());
        for (EventKind kind : EventKind.values()) {
            samples.counter(
                    "node_events",
                    "Events that the scraped node has recorded.",
                    own.add("kind", Text.keyword(kind)),
                    eventCounts.getOrDefault(kind, 0L));
        }
        Runtime jvm = Runtime.getRuntime();
        long usedBytes = jvm.totalMemory() - jvm.freeMemory();
        samples.gauge("node_heap_used_bytes", "The scraped node's heap, garbage included.", own, usedBytes);
        samples.gauge("node_heap_limit_bytes", "The most that its heap may grow to.", own, jvm.maxMemory());
    }
}
