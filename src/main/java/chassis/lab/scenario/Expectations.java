package chassis.lab.scenario;

import chassis.config.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What should be true when a run ends.
 *
 * @param resetReasons by peer, words in the reason for one of its resets
 * @param active the engine that should be active; null for any
 * @param oneMaster whether each card should have had one master at each epoch
 */
public record Expectations(
        List<Bound> bounds,
        Map<String, String> resetReasons,
        @Nullable String active,
        List<BindingPattern> bindings,
        List<EventPattern> events,
        List<EventPattern> noEvents,
        boolean converged,
        boolean oneMaster) {
    static Expectations read(Section section, Names names) {
        List<String> keys = new ArrayList<>(Bound.keys(null, names));
        keys.addAll(List.of("peers", "active", "bindings", "events", "no-events", "converged", "one-master"));
        List<Bound> bounds = new ArrayList<>(Bound.readAll(section.allow(keys), null));
        Map<String, String> resetReasons = new TreeMap<>();
        section.section("peers").allow(names.peers()).named().forEach((peer, block) -> {
            List<String> peerKeys = new ArrayList<>(Bound.keys(peer, names));
            if (!names.isNeighbour(peer)) {
                peerKeys.add("reset-reason");
            }
            bounds.addAll(Bound.readAll(block.allow(peerKeys), peer));
            block.find("reset-reason").ifPresent(reason -> resetReasons.put(peer, reason.text()));
        });
        return new Expectations(
                List.copyOf(bounds),
                resetReasons,
                section.find("active").map(names::engine).orElse(null),
                BindingPattern.readAll(section.section("bindings"), names),
                patterns(section, "events", names),
                patterns(section, "no-events", names),
                section.get("converged", "true").bool(),
                section.get("one-master", "true").bool());
    }

    private static List<EventPattern> patterns(Section section, String key, Names names) {
        return section.list(key).stream()
                .map(value -> EventPattern.read(value, names))
                .toList();
    }
}
