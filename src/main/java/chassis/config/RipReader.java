package chassis.config;

import static java.util.Objects.requireNonNull;

import chassis.fib.Application;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.rip.CircuitSettings;
import chassis.rip.CircuitSettings.SplitHorizon;
import chassis.rip.Key;
import chassis.rip.Key.Algorithm;
import chassis.rip.RipSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the {@code rip} block. */
final class RipReader {
    private static final int MAX_CIRCUITS = 64;
    private static final int MAX_BGP_PREFIXES = 256;
    private static final Pattern INTERFACE = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");
    private static final Duration SHORTEST_TIMER = Duration.ofMillis(100);
    private static final Duration LONGEST_TIMER = Duration.ofDays(1);

    /** What an interface or a neighbour can set for itself, and otherwise takes from the block. */
    private static final List<String> CIRCUIT_KEYS = List.of("cost", "passive", "split-horizon", "authentication");

    private final Section rip;
    private final List<String> warnings;

    private RipReader(Section rip, List<String> warnings) {
        this.rip = rip;
        this.warnings = warnings;
    }

    static RipConfig read(Section rip, Set<String> cards, List<String> warnings) {
        return new RipReader(rip, warnings).config(cards);
    }

    private RipConfig config(Set<String> cards) {
        rip.allow(withCircuitKeys(
                "line-card",
                "interfaces",
                "neighbours",
                "listen",
                "timers",
                "redistribute",
                "redistribute-metric",
                "redistribute-tag",
                "bgp-prefixes"));
        Value card = cards.size() == 1 ? rip.get("line-card", cards.iterator().next()) : rip.get("line-card");
        Endpoint listen = endpoint(rip.get("listen", "0.0.0.0"));
        if (!listen.address().unspecified() && !listen.address().unicast()) {
            throw rip.get("listen").error(listen.address() + " is not the address of a host");
        }
        Set<Application> redistribute = EnumSet.noneOf(Application.class);
        for (Value source : rip.list("redistribute")) {
            redistribute.add(source.oneOf(List.of(Application.CONNECTED, Application.STATIC, Application.BGP)));
        }
        return new RipConfig(
                card.reference("line card", cards),
                listen,
                settings(listen),
                Collections.unmodifiableSet(redistribute),
                bgpPrefixes(redistribute.contains(Application.BGP)));
    }

    private RipSettings settings(Endpoint listen) {
        Section timers = rip.section("timers").allow("update", "timeout", "garbage");
        Duration update = timers.get("update", "30s").duration(SHORTEST_TIMER, Duration.ofHours(1));
        Duration timeout = timers.find("timeout")
                .map(value -> value.duration(SHORTEST_TIMER, LONGEST_TIMER))
                .orElse(update.multipliedBy(6));
        if (timeout.compareTo(update) <= 0) {
            throw timers.get("timeout")
                    .error("must be longer than the update time of " + Units.duration(update) + "; six times is usual");
        }
        Duration garbage = timers.find("garbage")
                .map(value -> value.duration(SHORTEST_TIMER, LONGEST_TIMER))
                .orElse(update.multipliedBy(4));
        return new RipSettings(
                listen.port(),
                update,
                timeout,
                garbage,
                rip.get("redistribute-metric", "1").integer(1, RipSettings.INFINITY - 1),
                rip.get("redistribute-tag", "0").integer(0, 65535),
                circuits(listen));
    }

    private List<CircuitSettings> circuits(Endpoint listen) {
        int count = rip.list("interfaces").size() + rip.list("neighbours").size();
        if (count == 0) {
            throw rip.error("RIP has nowhere to run; add interfaces = [eth1] or neighbours = [192.0.2.2]");
        }
        if (count > MAX_CIRCUITS) {
            throw rip.error(count + " interfaces and neighbours are more than the limit of " + MAX_CIRCUITS);
        }
        Map<String, CircuitSettings> circuits = new LinkedHashMap<>();
        for (Value entry : rip.list("interfaces")) {
            Value name = identity(entry, "name");
            if (!INTERFACE.matcher(name.text()).matches()) {
                throw name.error(Text.quoted(name.text()) + " is not the name of an interface; write one like eth1");
            }
            add(circuits, entry, name.text(), null);
        }
        for (Value entry : rip.list("neighbours")) {
            Value address = identity(entry, "address");
            Endpoint neighbour = endpoint(address);
            if (!neighbour.address().unicast()) {
                throw address.error(neighbour.address() + " is not the address of a host");
            }
            if (neighbour.equals(listen)) {
                throw address.error(neighbour + " is where the chassis itself listens");
            }
            add(circuits, entry, neighbour.toString(), neighbour);
        }
        return List.copyOf(circuits.values());
    }

    /** An entry is that one value, or a block that has it under the key. */
    private static Value identity(Value entry, String key) {
        return entry.isSection() ? entry.section().allow(withCircuitKeys(key)).get(key) : entry;
    }

    private void add(Map<String, CircuitSettings> circuits, Value entry, String name, @Nullable Endpoint neighbour) {
        CircuitSettings circuit = new CircuitSettings(
                name,
                neighbour,
                setting(entry, "cost", "1").integer(1, RipSettings.INFINITY - 1),
                setting(entry, "passive", "off").bool(),
                setting(entry, "split-horizon", "poisoned-reverse").keyword(SplitHorizon.class),
                keys(setting(entry, "authentication", "none")));
        if (circuits.putIfAbsent(name, circuit) != null) {
            throw entry.error(name + " is listed twice");
        }
    }

    private Value setting(Value entry, String key, String otherwise) {
        Optional<Value> own = entry.isSection() ? entry.section().find(key) : Optional.empty();
        return own.orElseGet(() -> rip.get(key, otherwise));
    }

    /** No error quotes a value that may be a secret in the wrong place. */
    private static List<Key> keys(Value authentication) {
        if (!authentication.isSection()
                && !authentication.isList()
                && authentication.text().equalsIgnoreCase("none")) {
            return List.of();
        }
        List<Key> keys = new ArrayList<>();
        for (Value entry : authentication.list()) {
            if (!entry.isSection()) {
                throw entry.error("must be none, or a block like { type = hmac-sha-256, key-id = 1, key = \"...\" }");
            }
            Key key = key(entry.section().allow("type", "key-id", "key"));
            for (Key other : keys) {
                if ((other.algorithm() == Algorithm.PASSWORD) != (key.algorithm() == Algorithm.PASSWORD)) {
                    throw entry.error("a password would undo the other keys; list only passwords, or none");
                }
                if (key.algorithm() != Algorithm.PASSWORD && other.id() == key.id()) {
                    throw entry.error("two keys have the key-id " + key.id() + "; give each its own");
                }
            }
            keys.add(key);
        }
        if (keys.isEmpty()) {
            throw authentication.error("lists no key; add one, or write authentication = none");
        }
        return List.copyOf(keys);
    }

    private static Key key(Section block) {
        Map<String, Algorithm> algorithms = new LinkedHashMap<>();
        Stream.of(Algorithm.values()).forEach(algorithm -> algorithms.put(algorithm.keyword(), algorithm));
        Algorithm algorithm = requireNonNull(algorithms.get(block.get("type").keyword(algorithms.keySet())));
        int id = block.get("key-id", "1").integer(0, 255);
        return block.get("key").parse(secret -> new Key(algorithm, id, secret));
    }

    private List<Prefix> bgpPrefixes(boolean redistributed) {
        if (!rip.has("bgp-prefixes")) {
            if (redistributed) {
                warnings.add(rip.get("redistribute")
                        .describe("RIP takes at most " + RipSettings.MAX_REDISTRIBUTED
                                + " of BGP's routes; choose them with bgp-prefixes = [\"198.18.0.0/15\"]"));
            }
            return List.of(new Prefix(IpAddress.ipv4(0), 0));
        }
        if (!redistributed) {
            throw rip.get("bgp-prefixes").error("has no effect; add bgp to redistribute");
        }
        if (rip.list("bgp-prefixes").size() > MAX_BGP_PREFIXES) {
            throw rip.get("bgp-prefixes").error("has more prefixes than the limit of " + MAX_BGP_PREFIXES);
        }
        List<Prefix> prefixes = new ArrayList<>();
        for (Value value : rip.list("bgp-prefixes")) {
            requireIpv4(value, value.prefix().address());
            prefixes.add(value.prefix());
        }
        return List.copyOf(prefixes);
    }

    /** An address, with or without a port. */
    private static Endpoint endpoint(Value value) {
        boolean hasPort = value.text().matches("[^:]*:[^:]*|\\[.*");
        Endpoint endpoint = hasPort ? value.endpoint() : new Endpoint(value.address(), RipSettings.PORT);
        requireIpv4(value, endpoint.address());
        return endpoint;
    }

    private static void requireIpv4(Value value, IpAddress address) {
        if (address.family() != Family.IPV4) {
            throw value.error("RIP version 2 is for IPv4 only");
        }
    }

    private static List<String> withCircuitKeys(String... keys) {
        return Stream.concat(Stream.of(keys), CIRCUIT_KEYS.stream()).toList();
    }
}
