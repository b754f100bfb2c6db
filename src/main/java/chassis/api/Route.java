package chassis.api;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * One method on one path. The same declaration checks requests and makes the OpenAPI description.
 *
 * @param failures what each status means that is particular to this route
 */
record Route(
        String method,
        String path,
        String summary,
        List<Field> query,
        List<Field> body,
        Map<Integer, String> failures,
        Answer answer,
        Handler<?> handler) {
    static final String PREFIX = "/api/v1/";

    /** What a client gets with status 200. */
    record Answer(String mediaType, Function<Schemas, ObjectNode> schema) {}

    /** It may block. To refuse, it throws an InputException (400), an UnavailableException (503) or an ApiException. */
    interface Handler<T> {
        T handle(Request request) throws IOException;
    }

    /** A path that does not start with a slash lies below {@link #PREFIX}. */
    static Builder get(String path, String summary) {
        return new Builder("GET", path, summary);
    }

    static Builder post(String path, String summary) {
        return new Builder("POST", path, summary);
    }

    /** A route that has no answer yet. */
    static final class Builder {
        private final String method;
        private final String path;
        private final String summary;
        private final Map<Integer, String> failures = new TreeMap<>();
        private List<Field> query = List.of();
        private List<Field> body = List.of();

        private Builder(String method, String path, String summary) {
            this.method = method;
            this.path = path.startsWith("/") ? path : PREFIX + path;
            this.summary = summary;
        }

        Builder query(Field... parameters) {
            query = List.of(parameters);
            return this;
        }

        Builder body(Field... keys) {
            body = List.of(keys);
            return this;
        }

        Builder fails(int status, String when) {
            failures.put(status, when);
            return this;
        }

        <T> Route answers(Class<T> type, Handler<T> handler) {
            return route(new Answer(Json.MEDIA_TYPE, schemas -> schemas.of(type)), handler);
        }

        <T> Route answers(TypeReference<T> reference, Handler<T> handler) {
            AnnotatedType type = ((AnnotatedParameterizedType)
                            reference.getClass().getAnnotatedSuperclass())
                    .getAnnotatedActualTypeArguments()[0];
            return route(new Answer(Json.MEDIA_TYPE, schemas -> schemas.of(type)), handler);
        }

        /** For an answer that the handler has already written out. */
        Route answersText(String mediaType, Handler<String> handler) {
            String type = mediaType.equals(Json.MEDIA_TYPE) ? "object" : "string";
            return route(
                    new Answer(mediaType, schemas -> Schemas.typed(type)),
                    request -> new Document(mediaType, handler.handle(request)));
        }

        private Route route(Answer answer, Handler<?> handler) {
            return new Route(method, path, summary, query, body, failures, answer, handler);
        }
    }
}
