package chassis.config;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The settings that name a place on one host. They are no part of what the nodes agree on, and no node takes another's. */
public record HostPaths(
        Path stateDir, @Nullable Path tokenFile, @Nullable Path certificates) {
    static final String STATE_DIR = "state-dir";
    static final String TOKEN_FILE = "api.token-file";
    static final String CERTIFICATES = "fabric.certificates";
    static final List<String> KEYS = List.of(STATE_DIR, TOKEN_FILE, CERTIFICATES);

    public static HostPaths of(ChassisConfig chassis) {
        NodeConfig any = chassis.node(chassis.engines().firstKey());
        return new HostPaths(chassis.stateDir(), any.apiAccess().tokenFile(), chassis.certificates());
    }

    /** The {@code chassis} block with these in place of its own. */
    Section into(Section chassis) {
        return chassis.without(STATE_DIR, "api", "fabric")
                .withDefaults(Map.of(
                        STATE_DIR,
                        stateDir.toAbsolutePath().toString(),
                        "api",
                        replaced(chassis.section("api"), "token-file", tokenFile),
                        "fabric",
                        replaced(chassis.section("fabric"), "certificates", certificates)));
    }

    private static Map<String, Object> replaced(Section block, String key, @Nullable Path path) {
        Map<String, Object> values = new HashMap<>();
        for (String other : block.without(key).keys()) {
            Value value = block.get(other);
            values.put(
                    other,
                    value.isList() ? value.list().stream().map(Value::text).toList() : value.text());
        }
        if (path != null) {
            values.put(key, path.toAbsolutePath().toString());
        }
        return values;
    }
}
