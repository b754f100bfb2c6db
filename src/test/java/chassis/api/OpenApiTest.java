package chassis.api;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.EventKind;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the description that a node serves to what that node does. */
class OpenApiTest {
    private static final String JSON = "Content-Type: application/json";
    private static final String CONTENT = "/content/application~1json/schema";

    /** Requests that succeed, for routes where the empty one does not. */
    private static final Map<String, String> EXAMPLES = Map.of(
            "GET /api/v1/forwarding/lookup", "?address=10.0.0.1",
            "POST /api/v1/forwarding/lookup", "{\"addresses\": [\"10.0.0.1\", \"11.0.0.1\"]}",
            "POST /api/v1/switchover", "{\"to\": \"re1\"}",
            "POST /api/v1/sessions/clear", "{\"peer\": \"uplink\", \"hard\": true}",
            "POST /api/v1/faults", "{\"fault\": \"partition\", \"target\": \"lc0\", \"from\": [\"re0\"]}",
            "POST /api/v1/lab", "{\"sessionResets\": 0, \"routesWithdrawn\": 0, \"probesSent\": 9, \"probesLost\": 1}");

    private FakeChassis chassis;
    private JsonNode description;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        chassis = new FakeChassis(folder, "");
        chassis.node("lc0").record(EventKind.FAULT, "lc0", "an event");
        description = chassis.send("GET /api/v1/openapi.json", "").json();
    }

    @AfterEach
    void stop() {
        chassis.close();
    }

    @Test
    void itHasExactlyThePathsAndMethodsThatAreServed() throws IOException {
        String refusal = chassis.send("GET /nothing", "").json().get("error").asText();
        assertThat(description.get("paths").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder(refusal.split("choose from ", 2)[1].split(", ", -1));
        for (var path : description.get("paths").properties()) {
            String allowed = chassis.send("DELETE " + path.getKey(), "")
                    .json()
                    .get("error")
                    .asText();
            assertThat(path.getValue().fieldNames())
                    .toIterable()
                    .containsExactlyInAnyOrder(allowed.toLowerCase(Locale.ROOT)
                            .split(" takes ", 2)[1]
                            .split(", ", -1));
        }
        assertThat(description.findValuesAsText("operationId")).doesNotHaveDuplicates();
    }

    @Test
    void everyAnswerFitsItsSchema() throws IOException {
        List<String> succeeded = new ArrayList<>();
        for (var path : description.get("paths").properties()) {
            for (var method : path.getValue().properties()) {
                String request = method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey();
                if (checkedStatus(request, method.getValue()) == 200) {
                    succeeded.add(request);
                }
            }
        }
        assertThat(succeeded).containsAll(EXAMPLES.keySet()).contains("GET /api/v1/sessions", "GET /api/v1/events");
    }

    @Test
    void anAnswerOfAnotherShapeDoesNotFit() throws IOException {
        JsonNode schema = description.at("/paths/~1api~1v1~1redundancy/get/responses/200" + CONTENT);
        ObjectNode answer =
                (ObjectNode) chassis.send("GET /api/v1/redundancy", "").json();
        assertThat(misfits(schema, answer.putNull("active"))).isEmpty();
        assertThat(misfits(schema, answer.deepCopy().putNull("epoch"))).hasSize(1);
        answer.withObject("/engines/re0").put("state", "ACTIVE");
        assertThat(misfits(schema, answer)).hasSize(1);
    }

    private int checkedStatus(String request, JsonNode operation) throws IOException {
        FakeChassis.Response response;
        if (request.startsWith("GET")) {
            response = chassis.send(request + EXAMPLES.getOrDefault(request, ""), "");
        } else {
            String body = EXAMPLES.getOrDefault(request, "{}");
            response = chassis.send(request, body, JSON);
            if (response.status() == 200) {
                assertThat(misfits(operation.at("/requestBody" + CONTENT), Json.MAPPER.readTree(body)))
                        .as(request)
                        .isEmpty();
            }
        }
        JsonNode responses = operation.get("responses");
        String status = Integer.toString(response.status());
        JsonNode described = responses.get(responses.has(status) ? status : "default");
        String mediaType = described.get("content").fieldNames().next();
        assertThat(response.head()).as(request).containsIgnoringCase("Content-Type: " + mediaType);
        if (mediaType.equals(Json.MEDIA_TYPE)) {
            assertThat(misfits(described.at(CONTENT), response.json()))
                    .as(request)
                    .isEmpty();
        }
        return response.status();
    }

    private Set<ValidationMessage> misfits(JsonNode schema, JsonNode value) {
        ObjectNode whole = ((ObjectNode) schema).deepCopy().set("components", description.get("components"));
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(whole)
                .validate(value);
    }
}
