package chassis.config;

import static java.util.Objects.requireNonNull;

import chassis.redundancy.overlay.Preference;
import chassis.redundancy.overlay.Protocol;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/**
 * How cards reach and choose their engines.
 *
 * @param links each node's neighbours; empty if all are neighbours
 * @param preferences for every card and protocol
 * @param holdDown how long an engine that was dropped must be a backup before a card returns to it
 */
public record BindingConfig(
        Map<String, Set<String>> links,
        Map<String, Map<Protocol, Preference>> preferences,
        Duration holdDown,
        Duration checkpointInterval) {

    public Set<String> neighbours(String node) {
        return links.getOrDefault(node, Set.of());
    }

    public Preference preference(String card, Protocol protocol) {
        return requireNonNull(requireNonNull(preferences.get(card)).get(protocol));
    }
}
