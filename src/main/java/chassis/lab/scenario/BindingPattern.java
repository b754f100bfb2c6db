package chassis.lab.scenario;

import chassis.config.RipConfig;
import chassis.config.Section;
import chassis.config.Text;
import chassis.config.Value;
import chassis.fabric.status.Binding;
import chassis.redundancy.overlay.AssociationState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * One thing that should be true of a card's binding for a protocol.
 *
 * @param aspect what is looked at, such as "the active engine"
 * @param reading gives that, in the words of {@code wanted}
 */
public record BindingPattern(
        String card, String protocol, String aspect, String wanted, Function<Binding, String> reading) {
    private static final String NONE = "none";

    /** Reads {@code CARD.PROTOCOL { ... }} blocks. */
    static List<BindingPattern> readAll(Section bindings, Names names) {
        List<BindingPattern> patterns = new ArrayList<>();
        bindings.allow(names.chassis().cards().keySet())
                .named()
                .forEach((card, protocols) -> protocols
                        .allow("bgp", "rip", "rtm")
                        .named()
                        .forEach((protocol, block) -> patterns.addAll(read(card, protocol, block, names))));
        return List.copyOf(patterns);
    }

    /** Given the bindings by card and protocol. */
    public String found(Map<String, Map<String, Binding>> bindings) {
        Binding binding = bindings.getOrDefault(card, Map.of()).get(protocol);
        return binding == null ? "unknown" : reading.apply(binding);
    }

    public String describe() {
        return describe(wanted);
    }

    public String describe(String value) {
        return aspect + " for " + protocol + " on " + card + " is " + value;
    }

    private static List<BindingPattern> read(String card, String protocol, Section block, Names names) {
        RipConfig rip = names.chassis().rip();
        if (protocol.equals("rip") && (rip == null || !rip.card().equals(card))) {
            throw block.error("RIP does not run on " + card + "; add a peer with protocol = rip, or name RIP's card");
        }
        if (block.allow("active", "backups", "states", "path").keys().isEmpty()) {
            throw block.error("give active, backups, states or path");
        }
        List<BindingPattern> patterns = new ArrayList<>();
        block.find("active")
                .map(active -> active.text().equals(NONE) ? NONE : names.engine(active))
                .ifPresent(active -> patterns.add(new BindingPattern(
                        card,
                        protocol,
                        "the active engine",
                        active,
                        binding -> Objects.toString(binding.active(), NONE))));
        if (block.has("backups")) {
            String backups =
                    set(block.list("backups").stream().map(names::engine).toList());
            patterns.add(new BindingPattern(
                    card, protocol, "the set of backups", backups, binding -> set(binding.backups())));
        }
        Section states = block.section("states").allow(names.chassis().engines().keySet());
        for (String engine : states.keys()) {
            String state = Text.keyword(states.get(engine).keyword(AssociationState.class));
            patterns.add(new BindingPattern(
                    card, protocol, "the state of " + engine, state, of(engine, found -> Text.keyword(found.state()))));
        }
        block.find("path").ifPresent(path -> patterns.add(path(card, protocol, path, names)));
        return patterns;
    }

    private static BindingPattern path(String card, String protocol, Value path, Names names) {
        List<String> nodes = path.list().stream().map(names::node).toList();
        if (nodes.size() < 2 || !nodes.get(0).equals(card)) {
            throw path.error("a path lists the nodes from " + card + " to an engine");
        }
        String engine = names.engine(path.list().get(nodes.size() - 1));
        return new BindingPattern(
                card,
                protocol,
                "the path to " + engine,
                nodes.toString(),
                of(engine, found -> found.path().toString()));
    }

    private static Function<Binding, String> of(String engine, Function<Binding.Engine, String> reading) {
        return binding ->
                Optional.ofNullable(binding.engines().get(engine)).map(reading).orElse(NONE);
    }

    private static String set(List<String> engines) {
        return engines.stream().sorted().toList().toString();
    }
}
