package chassis.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.primitives.Primitives;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The JSON Schemas of what {@link Json} writes. A record becomes a named schema, and {@link Nullable} admits null. */
final class Schemas {
    private static final Set<Class<?>> INTEGERS = Set.of(Byte.class, Short.class, Integer.class, Long.class);

    private final Map<String, Class<?>> records = new TreeMap<>();
    private final Map<String, ObjectNode> named = new TreeMap<>();

    /** Those that the schemas made so far refer to. */
    Map<String, ObjectNode> named() {
        return named;
    }

    ObjectNode of(AnnotatedType type) {
        ObjectNode schema =
                type instanceof AnnotatedParameterizedType generic ? container(generic) : of((Class<?>) type.getType());
        if (!type.isAnnotationPresent(Nullable.class)) {
            return schema;
        }
        ObjectNode either = Json.MAPPER.createObjectNode();
        either.putArray("anyOf").add(schema).add(typed("null"));
        return either;
    }

    ObjectNode of(Class<?> type) {
        Class<?> boxed = Primitives.wrap(type);
        if (type == String.class || type == byte[].class || writtenAsText(type)) {
            return typed("string");
        }
        if (boxed == Boolean.class) {
            return typed("boolean");
        }
        if (INTEGERS.contains(boxed)) {
            return typed("integer").put("format", boxed == Long.class ? "int64" : "int32");
        }
        if (Number.class.isAssignableFrom(boxed)) {
            return typed("number");
        }
        if (type.isEnum()) {
            return typed("string").set("enum", Json.MAPPER.<JsonNode>valueToTree(type.getEnumConstants()));
        }
        if (type.isArray()) {
            return typed("array").set("items", of(type.getComponentType()));
        }
        if (type.isRecord()) {
            return reference(type);
        }
        throw new IllegalArgumentException(type + " has no schema; answer with records, lists and maps");
    }

    static ObjectNode typed(String type) {
        return Json.MAPPER.createObjectNode().put("type", type);
    }

    private ObjectNode container(AnnotatedParameterizedType type) {
        Class<?> raw = (Class<?>) ((ParameterizedType) type.getType()).getRawType();
        AnnotatedType[] arguments = type.getAnnotatedActualTypeArguments();
        if (Map.class.isAssignableFrom(raw)) {
            return typed("object").set("additionalProperties", of(arguments[1]));
        }
        return Collection.class.isAssignableFrom(raw) ? typed("array").set("items", of(arguments[0])) : of(raw);
    }

    private ObjectNode reference(Class<?> type) {
        String name = name(type);
        Class<?> earlier = records.putIfAbsent(name, type);
        if (earlier == null) {
            ObjectNode schema = typed("object");
            ObjectNode properties = schema.putObject("properties");
            ArrayNode required = schema.putArray("required");
            for (RecordComponent component : type.getRecordComponents()) {
                properties.set(component.getName(), of(component.getAnnotatedType()));
                required.add(component.getName());
            }
            named.put(name, schema);
        } else if (earlier != type) {
            throw new IllegalArgumentException(earlier + " and " + type + " would both be the schema " + name);
        }
        return Json.MAPPER.createObjectNode().put("$ref", "#/components/schemas/" + name);
    }

    /** A record within a record is named after both. A class of routes lends its records no name. */
    private static String name(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        boolean part =
                outer != null && outer.isRecord() && !outer.getSimpleName().endsWith("Routes");
        return part ? name(outer) + type.getSimpleName() : type.getSimpleName();
    }

    private static boolean writtenAsText(Class<?> type) {
        return !type.isEnum()
                && Json.MAPPER
                                .getSerializationConfig()
                                .introspect(Json.MAPPER.constructType(type))
                                .findJsonValueAccessor()
                        != null;
    }
}
