package chassis.api;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;

import chassis.config.Sources;
import chassis.fabric.status.ConfigurationStatus;
import chassis.fabric.status.ReloadReport;
import java.io.IOException;
import java.util.Base64;
import java.util.List;

/** Reloading, and which configuration each node runs. No route gives a configuration back, since it holds passwords. */
record ConfigurationRoutes(ServedNode node) {
    private static final int MAX_BODY_BYTES = Sources.MAX_PACKED_BYTES / 3 * 4 + Request.MAX_BODY_BYTES;

    List<Route> routes() {
        return List.of(
                Route.get("configuration", "Whether each node runs the chassis's configuration, and its file agrees.")
                        .answers(
                                ConfigurationStatus.class,
                                request -> node.view().configuration().status()),
                Route.post("reload", "Applies a configuration to every node, or to none.")
                        .body(Field.optional(
                                "packed",
                                String.class,
                                "The files as ./chassis reload sends them. Without it the node reads its own again."))
                        .fails(HTTP_BAD_REQUEST, "The file is wrong, or a change needs a restart. Nothing was changed.")
                        .answers(ReloadReport.class, this::reload));
    }

    private ReloadReport reload(Request request) throws IOException {
        byte[] packed = request.allowing(MAX_BODY_BYTES)
                .body()
                .find("packed")
                .map(value -> value.parse(Base64.getDecoder()::decode))
                .orElse(null);
        return node.view().configuration().reload(packed);
    }
}
