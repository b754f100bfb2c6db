package chassis.config;

import chassis.redundancy.overlay.Protocol;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads a {@link Fault} and checks its names against a chassis. */
public final class FaultReader {
    public static final List<String> KEYWORDS = List.of(
            "kill",
            "freeze",
            "thaw",
            "restart",
            "crash",
            "hang",
            "partition",
            "heal",
            "slow",
            "drop",
            "delay",
            "clear");

    private static final Set<String> FOR_ENGINES = Set.of("slow", "drop", "delay");
    private static final List<String> ENGINE_PROCESSES = List.of("bgp", "rip", "rtm", "tcp");
    private static final List<String> CARD_PROCESSES = List.of("transport", "np");

    private FaultReader() {}

    /** Reads a block of a file, which may also have the caller's own keys, such as {@code at}. */
    public static Fault read(Section section, ChassisConfig chassis, String... otherKeys) {
        return read(section, chassis, "bytes-per-second", List.of(otherKeys));
    }

    /** Reads the body of a request. */
    public static Fault readJson(Map<String, ?> body, ChassisConfig chassis) {
        return read(Section.of(body), chassis, "bytesPerSecond", List.of());
    }

    private static Fault read(Section section, ChassisConfig chassis, String rateKey, List<String> otherKeys) {
        Map<String, String> settingKeys =
                Map.of("freeze", "for", "partition", "from", "slow", rateKey, "drop", "share", "delay", "duration");
        List<String> keys = new ArrayList<>(List.of("fault", "target"));
        keys.addAll(otherKeys);
        if (!section.has("fault")) {
            keys.addAll(new TreeSet<>(settingKeys.values()));
            section.allow(keys);
        }
        String keyword = section.get("fault").keyword(KEYWORDS);
        Optional.ofNullable(settingKeys.get(keyword)).ifPresent(keys::add);
        section.allow(keys);
        if (keyword.equals("crash") || keyword.equals("hang")) {
            return onProcess(keyword, section.get("target"), chassis);
        }
        if (section.get("target").text().contains("/")) {
            throw section.get("target").error(keyword + " acts on a whole node; the fault for one process is crash");
        }
        String target = section.get("target").reference("node", chassis.nodes().keySet());
        if (FOR_ENGINES.contains(keyword) && !chassis.engines().containsKey(target)) {
            throw section.get("target").error(keyword + " acts on an engine, and " + target + " is a line card");
        }
        return switch (keyword) {
            case "kill" -> new Fault.Kill(target);
            case "freeze" ->
                new Fault.Freeze(
                        target, section.find("for").map(Value::duration).orElse(null));
            case "thaw" -> new Fault.Thaw(target);
            case "restart" -> new Fault.Restart(target);
            case "partition" ->
                new Fault.Partition(
                        target, others(section, target, chassis.nodes().keySet()));
            case "heal" -> new Fault.Heal(target);
            case "slow" -> new Fault.Slow(target, section.get(rateKey).bytes(0, 1L << 30));
            case "drop" -> new Fault.Drop(target, section.get("share").share());
            case "delay" ->
                new Fault.Delay(target, section.get("duration").duration(Duration.ZERO, Duration.ofMinutes(10)));
            case "clear" -> new Fault.Clear(target);
            default -> throw new IllegalStateException(keyword);
        };
    }

    /** The processes of a node, each of which can be crashed. */
    public static List<String> processes(ChassisConfig chassis, String node) {
        return chassis.engines().containsKey(node) ? ENGINE_PROCESSES : CARD_PROCESSES;
    }

    private static Fault onProcess(String keyword, Value target, ChassisConfig chassis) {
        String[] parts = target.text().split("/", 2);
        String node = parts[0];
        Set<String> nodes = chassis.nodes().keySet();
        if (!nodes.contains(node)) {
            throw target.error("no node is named " + Text.quoted(node) + "; " + Text.suggestion(node, nodes));
        }
        List<String> processes = processes(chassis, node);
        if (keyword.equals("hang")) {
            if (!chassis.engines().containsKey(node)) {
                throw target.error("hang acts on an engine's rip or rtm, and " + node + " is a line card");
            }
            processes = Stream.of(Protocol.values()).map(Protocol::keyword).toList();
        }
        if (parts.length == 1) {
            throw target.error(keyword + " acts on one process; write " + node + "/"
                    + String.join(" or " + node + "/", processes));
        }
        String process = parts[1].toLowerCase(Locale.ROOT);
        if (!processes.contains(process)) {
            throw target.error(node + " has no process " + Text.quoted(parts[1])
                    + (keyword.equals("hang") ? " that can hang; " : "; ") + Text.suggestion(process, processes));
        }
        return keyword.equals("hang") ? new Fault.Hang(node, process) : new Fault.Crash(node, process);
    }

    private static Set<String> others(Section section, String target, Set<String> nodes) {
        Set<String> others = new TreeSet<>();
        for (Value node : section.list("from")) {
            if (node.text().equals(target)) {
                throw node.error(target + " cannot be cut off from itself");
            }
            others.add(node.reference("node", nodes));
        }
        if (!section.has("from")) {
            others.addAll(nodes);
            others.remove(target);
        } else if (others.isEmpty()) {
            throw section.get("from").error("name a node, or leave the key out to mean all the others");
        }
        return Collections.unmodifiableSet(others);
    }
}
