package chassis.api;

import chassis.config.Section;
import chassis.fabric.SteadyTime;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Passes a lab's figures on to the dashboard, which may talk to no one but its node. */
final class LabRoutes {
    /** Figures that are not renewed are dropped, so that a lab that has ended does not seem to measure no loss. */
    static final Duration LIFETIME = Duration.ofSeconds(5);

    record LabReport(@Nullable LabFigures figures) {}

    private final LongSupplier nowMillis;
    private @Nullable LabFigures latest;
    private long receivedMillis;

    LabRoutes() {
        this(SteadyTime::nowMillis);
    }

    LabRoutes(LongSupplier nowMillis) {
        this.nowMillis = nowMillis;
    }

    List<Route> routes() {
        return List.of(
                Route.get("lab", "What a lab's peers and probes have measured; null if none has reported lately.")
                        .answers(LabReport.class, request -> report()),
                Route.post("lab", "Gives this node a lab's figures, which it shows for five seconds.")
                        .body(
                                Field.required("sessionResets", Long.class, "Established sessions that peers saw end."),
                                Field.required("routesWithdrawn", Long.class, "Routes that peers lost wrongly."),
                                Field.required("probesSent", Long.class, "Lookups in the cards' tables."),
                                Field.required("probesLost", Long.class, "Those dropped, misrouted or unanswered."))
                        .answers(LabReport.class, request -> accept(figures(request))));
    }

    synchronized LabReport accept(LabFigures figures) {
        latest = figures;
        receivedMillis = nowMillis.getAsLong();
        return report();
    }

    synchronized LabReport report() {
        return new LabReport(nowMillis.getAsLong() - receivedMillis > LIFETIME.toMillis() ? null : latest);
    }

    private static LabFigures figures(Request request) throws IOException {
        Section body = request.body();
        return new LabFigures(
                count(body, "sessionResets"),
                count(body, "routesWithdrawn"),
                count(body, "probesSent"),
                count(body, "probesLost"));
    }

    private static long count(Section body, String key) {
        return body.get(key).number(0, Long.MAX_VALUE);
    }
}
