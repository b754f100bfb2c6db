package chassis.config;

import chassis.redundancy.overlay.Preference;
import chassis.redundancy.overlay.Protocol;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads {@code links}, {@code binding}, and each card's {@code bindings}. */
final class BindingReader {

    private BindingReader() {}

    static BindingConfig read(Section chassis, Set<String> engines, Set<String> cards) {
        Map<String, Map<Protocol, Preference>> preferences = new TreeMap<>();
        chassis.section("line-cards").named().forEach((card, section) -> {
            Section bindings = section.section("bindings")
                    .allow(Stream.of(Protocol.values()).map(Protocol::keyword).toList());
            Map<Protocol, Preference> own = new EnumMap<>(Protocol.class);
            for (Protocol protocol : Protocol.values()) {
                own.put(protocol, preference(bindings.find(protocol.keyword()), protocol, engines));
            }
            preferences.put(card, own);
        });
        Set<String> nodes = new TreeSet<>(engines);
        nodes.addAll(cards);
        Section timers = chassis.section("binding").allow("hold-down", "checkpoint-interval");
        return new BindingConfig(
                links(chassis, nodes),
                preferences,
                timers.get("hold-down", "10s").duration(Duration.ZERO, Duration.ofDays(1)),
                timers.get("checkpoint-interval", "30s").duration(Duration.ofMillis(100), Duration.ofDays(1)));
    }

    private static Preference preference(Optional<Value> written, Protocol protocol, Set<String> engines) {
        if (written.isEmpty()) {
            return new Preference(Preference.Rule.WITH_BGP, List.copyOf(engines));
        }
        Value value = written.get();
        if (!value.isList() && value.text().equalsIgnoreCase("any") && !engines.contains(value.text())) {
            return new Preference(Preference.Rule.BY_LOAD, List.copyOf(engines));
        }
        Set<String> listed = new LinkedHashSet<>();
        for (Value engine : value.list()) {
            if (!listed.add(engine.reference("engine", engines))) {
                throw engine.error(engine.text() + " is listed twice; remove one");
            }
        }
        if (listed.isEmpty()) {
            throw value.error("name an engine, write any, or leave the key out to follow BGP");
        }
        if (protocol == Protocol.RTM) {
            // Each engine's RTM needs the routes of every card, for the cards that it serves and for its own BGP.
            listed.addAll(engines);
        }
        return new Preference(Preference.Rule.LISTED, List.copyOf(listed));
    }

    private static Map<String, Set<String>> links(Section chassis, Set<String> nodes) {
        Map<String, Set<String>> links = new TreeMap<>();
        for (Value link : chassis.list("links")) {
            List<String> ends = link.isList()
                    ? link.list().stream()
                            .map(end -> end.reference("node", nodes))
                            .toList()
                    : List.of();
            if (ends.size() != 2 || ends.get(0).equals(ends.get(1))) {
                throw link.error("a link joins two different nodes; write links = [[lc0, re0], [lc0, re1]]");
            }
            links.computeIfAbsent(ends.get(0), node -> new TreeSet<>()).add(ends.get(1));
            links.computeIfAbsent(ends.get(1), node -> new TreeSet<>()).add(ends.get(0));
        }
        if (!links.isEmpty()) {
            String start = links.keySet().iterator().next();
            Set<String> apart = new TreeSet<>(nodes);
            reach(start, links, apart);
            if (!apart.isEmpty()) {
                throw chassis.get("links")
                        .error("no links lead from " + start + " to " + String.join(" or ", apart)
                                + "; add one, or remove the key to make all nodes neighbours");
            }
        }
        return links;
    }

    private static void reach(String node, Map<String, Set<String>> links, Set<String> apart) {
        if (apart.remove(node)) {
            links.getOrDefault(node, Set.of()).forEach(next -> reach(next, links, apart));
        }
    }
}
