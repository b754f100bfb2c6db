package chassis.lab.scenario;

import static java.util.Objects.requireNonNull;

import chassis.config.Section;
import chassis.config.Value;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.Protection;
import chassis.net.Family;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the conditions of a step. */
final class ConditionReader {
    private static final Map<String, Condition> BY_KEYWORD = new TreeMap<>(Map.of(
            "table-loaded",
            new Condition.TableLoaded(),
            "replayed",
            new Condition.Replayed(),
            "switchover-ready",
            new Condition.SwitchoverReady(),
            "all-mirrored",
            new Condition.AllMirrored(),
            "caught-up",
            new Condition.CaughtUp(),
            "settled",
            new Condition.Settled(),
            "recovered",
            new Condition.Recovered()));

    private ConditionReader() {}

    /** One block may hold several conditions about a peer. */
    static List<Condition> read(Value value, Names names) {
        if (!value.isSection()) {
            return List.of(requireNonNull(BY_KEYWORD.get(value.keyword(BY_KEYWORD.keySet()))));
        }
        Section block = value.section();
        if (block.has("event")) {
            return List.of(new Condition.EventOccurred(EventPattern.read(value, names)));
        }
        if (block.has("bindings")) {
            return BindingPattern.readAll(block.allow("bindings").section("bindings"), names).stream()
                    .<Condition>map(Condition.BindingIs::new)
                    .toList();
        }
        if (block.has("mirrors")) {
            return List.of(
                    new Condition.Mirrors(names.engine(block.allow("mirrors").get("mirrors"))));
        }
        if (block.has("engine")) {
            block.allow("engine", "state");
            return List.of(new Condition.EngineIs(
                    names.engine(block.get("engine")), block.get("state").keyword(EngineState.class)));
        }
        if (block.has("session")) {
            block.allow("session", "protection");
            return List.of(new Condition.SessionIs(
                    names.session(block.get("session")), block.get("protection").keyword(Protection.class)));
        }
        List<Condition> conditions = measured(block, names);
        if (conditions.isEmpty()) {
            throw value.error(
                    "this waits for nothing; give event, engine, session, bindings, a figure, or a peer with holds or lacks");
        }
        return conditions;
    }

    static List<Prefix> prefixes(Section block, String key) {
        List<Prefix> prefixes = new ArrayList<>();
        for (Value value : block.list(key)) {
            if (value.prefix().family() != Family.IPV4) {
                throw value.error("emulated peers have IPv4 routes only");
            }
            prefixes.add(value.prefix());
        }
        return prefixes;
    }

    private static List<Condition> measured(Section block, Names names) {
        String peer = block.find("peer").map(names::peer).orElse(null);
        List<String> keys = new ArrayList<>(Bound.keys(peer, names));
        keys.addAll(
                peer == null
                        ? List.of("event", "engine", "mirrors", "session", "bindings", "peer")
                        : List.of("peer", "holds", "lacks"));
        List<Condition> conditions = new ArrayList<>();
        Bound.readAll(block.allow(keys), peer).forEach(bound -> conditions.add(new Condition.FigureIs(bound)));
        if (peer != null) {
            prefixes(block, "holds").forEach(prefix -> conditions.add(new Condition.PeerHolds(peer, prefix, true)));
            prefixes(block, "lacks").forEach(prefix -> conditions.add(new Condition.PeerHolds(peer, prefix, false)));
        }
        return conditions;
    }
}
