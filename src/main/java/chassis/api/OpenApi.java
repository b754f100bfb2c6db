package chassis.api;

import static java.net.HttpURLConnection.HTTP_OK;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.CaseFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The OpenAPI 3.1 description, made from the routes' own declarations. */
final class OpenApi {
    private static final String REFUSED = "400: a bad parameter or body. 401: no token or a wrong one. 403: a foreign"
            + " Host or Origin. 413: a body that is too large. 415: a POST that is not JSON. 503: the node that knows"
            + " does not answer.";

    private final Schemas schemas = new Schemas();

    private OpenApi() {}

    /** The route that serves the description. It reads the list when it is asked, so it may itself be added to it. */
    static Route route(List<Route> routes) {
        return Route.get("openapi.json", "This description.")
                .answersText(Json.MEDIA_TYPE, request -> Json.pretty(new OpenApi().describe(routes)));
    }

    private JsonNode describe(List<Route> routes) {
        ObjectNode root = Json.MAPPER.createObjectNode().put("openapi", "3.1.0");
        root.putObject("info")
                .put("title", "Chassis")
                .put("description", "Every node serves this API, and answers for the whole chassis.")
                .put(
                        "version",
                        Objects.requireNonNullElse(OpenApi.class.getPackage().getImplementationVersion(), "1"));
        // The empty alternative is for a chassis that has no token.
        ArrayNode security = root.putArray("security");
        security.addObject();
        security.addObject().putArray("token");
        ObjectNode paths = root.putObject("paths");
        for (Route route : routes) {
            paths.withObjectProperty(route.path()).set(route.method().toLowerCase(Locale.ROOT), operation(route));
        }
        ObjectNode components = root.putObject("components");
        components.putObject("schemas").setAll(schemas.named());
        components
                .putObject("securitySchemes")
                .putObject("token")
                .put("type", "http")
                .put("scheme", "bearer")
                .put("description", "The content of api.token-file, if the configuration has one.");
        return root;
    }

    private ObjectNode operation(Route route) {
        ObjectNode operation =
                Json.MAPPER.createObjectNode().put("operationId", id(route)).put("summary", route.summary());
        for (Field field : route.query()) {
            operation
                    .withArrayProperty("parameters")
                    .addObject()
                    .put("name", field.name())
                    .put("in", "query")
                    .put("required", field.required())
                    .put("description", field.description())
                    .set("schema", schemas.of(field.type()));
        }
        if (route.method().equals("POST")) {
            content(operation.putObject("requestBody").put("required", true), Json.MEDIA_TYPE, body(route.body()));
        }
        ObjectNode responses = operation.putObject("responses");
        content(
                responses.putObject(Integer.toString(HTTP_OK)).put("description", route.summary()),
                route.answer().mediaType(),
                route.answer().schema().apply(schemas));
        route.failures().forEach((status, when) -> failure(responses.putObject(status.toString()), when));
        failure(responses.putObject("default"), REFUSED);
        return operation;
    }

    private ObjectNode body(List<Field> fields) {
        ObjectNode schema = Schemas.typed("object").put("additionalProperties", false);
        ObjectNode properties = schema.putObject("properties");
        for (Field field : fields) {
            properties.set(field.name(), schemas.of(field.type()).put("description", field.description()));
            if (field.required()) {
                schema.withArrayProperty("required").add(field.name());
            }
        }
        return schema;
    }

    private void failure(ObjectNode response, String when) {
        content(response.put("description", when), Json.MEDIA_TYPE, schemas.of(ApiServer.Failure.class));
    }

    private static void content(ObjectNode holder, String mediaType, ObjectNode schema) {
        holder.putObject("content").putObject(mediaType).set("schema", schema);
    }

    private static String id(Route route) {
        String words = route.method() + "/" + route.path().replace(Route.PREFIX, "");
        return CaseFormat.LOWER_HYPHEN.to(
                CaseFormat.LOWER_CAMEL, words.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-"));
    }
}
