package chassis.api;

import chassis.config.Fault;
import chassis.config.FaultReader;
import chassis.fabric.status.UnavailableException;
import java.io.IOException;
import java.util.List;

/** Breaking and mending. */
record FaultRoutes(ServedNode node) {
    record Injected(String fault, String target) {}

    List<Route> routes() {
        return List.of(Route.post("faults", "Injects a fault into any node, or ends one.")
                .body(
                        Field.required(
                                "fault", String.class, "One of " + String.join(", ", FaultReader.KEYWORDS) + "."),
                        Field.required("target", String.class, "A node, or NODE/PROCESS for a fault of one process."),
                        Field.optional("for", String.class, "How long a freeze lasts, such as 3s."),
                        Field.optional("from", String[].class, "The other side of a partition; by default all."),
                        Field.optional("bytesPerSecond", Long.class, "How fast a slow standby drains each buffer."),
                        Field.optional("share", Double.class, "The share of the sync log that drop loses."),
                        Field.optional("duration", String.class, "What delay adds, such as 200ms."))
                .answers(Injected.class, this::inject));
    }

    private Injected inject(Request request) throws IOException {
        // The keys that are allowed depend on the fault, so its reader checks them.
        Fault fault = FaultReader.readJson(request.json(), node.chassis());
        if (request.header(ApiClient.RELAYED) != null && !fault.target().equals(node.name())) {
            throw new UnavailableException("the node at the api address of " + fault.target() + " is " + node.name()
                    + "; start every node from the same configuration");
        }
        request.afterAnswer(node.faults().inject(fault));
        return new Injected(fault.keyword(), fault.writtenTarget());
    }
}
