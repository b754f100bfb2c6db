package chassis.api;

import static java.net.HttpURLConnection.HTTP_ENTITY_TOO_LARGE;
import static java.net.HttpURLConnection.HTTP_UNSUPPORTED_TYPE;

import chassis.config.InputException;
import chassis.config.Section;
import chassis.config.Units;
import chassis.fabric.ChassisView;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a client sent. Its parameters and its body are read with the same checks as a file. */
final class Request {
    static final int MAX_BODY_BYTES = 64 << 10;

    static final Field LIMIT = Field.optional("limit", Integer.class, "The most rows, up to 1,000; by default 100.");

    private static final Pattern JSON_TYPE = Pattern.compile("(?i)application/json *(;.*)?");

    private final HttpExchange exchange;
    private final Route route;
    private Runnable afterAnswer = () -> {};
    private int maxBodyBytes = MAX_BODY_BYTES;

    Request(HttpExchange exchange, Route route) {
        this.exchange = exchange;
        this.route = route;
    }

    /** For the route that takes a larger body. */
    Request allowing(int bodyBytes) {
        maxBodyBytes = bodyBytes;
        return this;
    }

    /** For work that may end or stop this process. */
    void afterAnswer(Runnable work) {
        afterAnswer = work;
    }

    void answered() {
        afterAnswer.run();
    }

    @Nullable
    String header(String name) {
        return exchange.getRequestHeaders().getFirst(name);
    }

    /** The query, which may have the parameters that the route declares and no others. */
    Section query() {
        Map<String, String> parameters = new HashMap<>();
        String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
        for (String pair : query.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.split("=", 2);
                parameters.put(decode(parts[0]), parts.length == 2 ? decode(parts[1]) : "");
            }
        }
        return Section.of(parameters).allow(names(route.query()));
    }

    /** The parameter {@link #LIMIT}. */
    int limit() {
        return query().get(LIMIT.name(), "100").integer(0, ChassisView.MAX_ROWS);
    }

    /** The body, which may have the keys that the route declares and no others. */
    Section body() throws IOException {
        return Section.of(json()).allow(names(route.body()));
    }

    /** The body, a JSON object. An empty body counts as an empty object. */
    Map<String, Object> json() throws IOException {
        if (!JSON_TYPE.matcher(String.valueOf(header("Content-Type"))).matches()) {
            throw new ApiException(HTTP_UNSUPPORTED_TYPE, "a POST needs the header Content-Type: application/json");
        }
        byte[] bytes = exchange.getRequestBody().readNBytes(maxBodyBytes + 1);
        if (bytes.length > maxBodyBytes) {
            throw new ApiException(
                    HTTP_ENTITY_TOO_LARGE, "the body is larger than the limit of " + Units.size(maxBodyBytes));
        }
        try {
            JsonNode body = Json.MAPPER.readTree(bytes);
            if (body.isMissingNode()) {
                return Map.of();
            }
            if (!body.isObject()) {
                throw new InputException("the body must be a JSON object");
            }
            return Json.MAPPER.convertValue(body, new TypeReference<>() {});
        } catch (StreamConstraintsException e) {
            throw new InputException(
                    "the body is nested deeper than " + Json.MAX_DEPTH + " levels or has an overlong value");
        } catch (JsonProcessingException e) {
            throw new InputException("the body is not JSON: " + e.getOriginalMessage());
        } catch (IOException e) {
            throw new InputException("the body is not JSON in UTF-8");
        }
    }

    private static List<String> names(List<Field> fields) {
        return fields.stream().map(Field::name).toList();
    }

    private static String decode(String text) {
        return URLDecoder.decode(text, StandardCharsets.UTF_8);
    }
}
