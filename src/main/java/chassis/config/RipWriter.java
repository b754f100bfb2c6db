package chassis.config;

import chassis.fib.Application;
import chassis.net.Prefix;
import chassis.rip.CircuitSettings;
import chassis.rip.Key;
import chassis.rip.RipSettings;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValueFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The inverse of {@link RipReader}. Equal settings give equal texts, however the user wrote them. */
final class RipWriter {
    private RipWriter() {}

    static String write(RipConfig config) {
        RipSettings settings = config.settings();
        Map<String, Object> block = new HashMap<>();
        block.put("line-card", config.card());
        block.put("listen", config.listen().toString());
        block.put("interfaces", circuits(settings, false));
        block.put("neighbours", circuits(settings, true));
        block.put(
                "timers",
                Map.of(
                        "update", Units.duration(settings.update()),
                        "timeout", Units.duration(settings.timeout()),
                        "garbage", Units.duration(settings.garbage())));
        block.put(
                "redistribute",
                config.redistribute().stream().sorted().map(Text::keyword).toList());
        block.put("redistribute-metric", settings.redistributeMetric());
        block.put("redistribute-tag", settings.redistributeTag());
        if (config.redistribute().contains(Application.BGP)) {
            block.put(
                    "bgp-prefixes",
                    config.bgpPrefixes().stream().map(Prefix::toString).toList());
        }
        return ConfigValueFactory.fromMap(block).render(ConfigRenderOptions.concise());
    }

    private static List<Map<String, Object>> circuits(RipSettings settings, boolean neighbours) {
        return settings.circuits().stream()
                .filter(circuit -> (circuit.neighbour() != null) == neighbours)
                .map(circuit -> circuit(neighbours ? "address" : "name", circuit))
                .toList();
    }

    private static Map<String, Object> circuit(String nameKey, CircuitSettings circuit) {
        Map<String, Object> block = new HashMap<>();
        block.put(nameKey, circuit.name());
        block.put("cost", circuit.cost());
        block.put("passive", circuit.passive());
        block.put("split-horizon", Text.keyword(circuit.splitHorizon()));
        if (!circuit.keys().isEmpty()) {
            block.put(
                    "authentication",
                    circuit.keys().stream().map(RipWriter::key).toList());
        }
        return block;
    }

    private static Map<String, Object> key(Key key) {
        return Map.of("type", key.algorithm().keyword(), "key-id", key.id(), "key", key.secret());
    }
}
