package chassis.config;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * How two configurations differ. It names keys and never gives a value, since that might be a password.
 *
 * @param changes what a reload would do, each in a few words
 * @param needRestart the keys that a running node cannot change
 */
public record Differences(List<String> changes, List<String> needRestart) {
    private static final int MAX_NAMED = 5;
    private static final String PEERS = "bgp.peers.";

    /** The blocks that a reload applies. Any other key needs a restart. */
    private static final Set<String> RELOADABLE = Set.of("bgp", "rip", "static-routes", "binding");

    private static final Pattern CARD_BINDINGS = Pattern.compile("line-cards\\.[^.]+\\.bindings\\..*");

    /** What a block means, so that another spelling, or a default that is now written out, asks for no restart. */
    private static final Map<String, Function<Configuration, Object>> MEANINGS = Map.of(
            "asn", file -> file.chassis().asn(),
            "router-id", file -> file.chassis().routerId(),
            "engines", file -> file.chassis().engines(),
            "line-cards", file -> file.chassis().cards(),
            "redundancy", file -> file.chassis().redundancy(),
            "forwarding",
                    file -> List.of(
                            file.chassis().convergenceTimer(), file.chassis().tableRecovery()),
            "api", file -> file.chassis().engines(),
            "fabric", file -> Optional.ofNullable(file.chassis().certificates()),
            "links", file -> file.chassis().binding().links(),
            "faults", Configuration::faults);

    public static Differences between(Revision old, Revision next) {
        Set<String> changes = new LinkedHashSet<>();
        Set<String> needRestart = new LinkedHashSet<>();
        List<String> keys = differingKeys(old.written(), next.written());
        peers(old.chassis().peers(), next.chassis().peers(), keys, changes);
        boolean sameMeaning = old.chassis().equals(next.chassis());
        for (String key : keys) {
            String block = key.split("[.\\[]", 2)[0];
            Function<Configuration, Object> meaning = MEANINGS.getOrDefault(block, Configuration::chassis);
            if (!RELOADABLE.contains(block) && !CARD_BINDINGS.matcher(key).matches()) {
                if (!meaning.apply(old.configuration()).equals(meaning.apply(next.configuration()))) {
                    needRestart.add(withoutIndex(key));
                }
            } else if (!key.startsWith(PEERS) && !sameMeaning) {
                changes.add(withoutIndex(key) + " changed");
            }
        }
        if (!sameMeaning) {
            differingKeys(old.lists(), next.lists())
                    .forEach(file -> changes.add("the list in " + Text.printable(file) + " changed"));
        }
        return new Differences(List.copyOf(changes), List.copyOf(needRestart));
    }

    public boolean none() {
        return changes.isEmpty() && needRestart.isEmpty();
    }

    /** The first few, for one line. */
    public String summary() {
        List<String> all = new ArrayList<>();
        needRestart.forEach(key -> all.add(key + " changed"));
        all.addAll(changes);
        return all.isEmpty() ? "no setting changed" : few(all, "; ");
    }

    /** The first few of the keys that need a restart. */
    public String restartKeys() {
        return few(needRestart, ", ");
    }

    private static void peers(
            SortedMap<String, PeerConfig> old,
            SortedMap<String, PeerConfig> next,
            List<String> keys,
            Set<String> changes) {
        TreeSet<String> sorted = new TreeSet<>(keys);
        for (String name : union(old, next)) {
            if (!old.containsKey(name)) {
                changes.add("peer " + name + " added");
            } else if (!next.containsKey(name)) {
                changes.add("peer " + name + " removed");
            } else if (!Objects.equals(old.get(name), next.get(name))) {
                String stem = PEERS + name.toLowerCase(Locale.ROOT) + ".";
                List<String> own = sorted.subSet(stem, stem + Character.MAX_VALUE).stream()
                        .map(key -> withoutIndex(key.substring(stem.length())))
                        .distinct()
                        .toList();
                String how = own.isEmpty() ? "through its group or a policy" : "in " + String.join(", ", own);
                changes.add("peer " + name + " changed " + how);
            }
        }
    }

    private static List<String> differingKeys(Map<String, String> old, Map<String, String> next) {
        return union(old, next).stream()
                .filter(key -> !Objects.equals(old.get(key), next.get(key)))
                .toList();
    }

    private static Set<String> union(Map<String, ?> one, Map<String, ?> other) {
        Set<String> keys = new TreeSet<>(one.keySet());
        keys.addAll(other.keySet());
        return keys;
    }

    /** One insertion moves every later element, so a list is named as a whole. */
    private static String withoutIndex(String key) {
        return Text.printable(key.split("\\[", 2)[0]);
    }

    private static String few(List<String> all, String separator) {
        String named = String.join(separator, all.subList(0, Math.min(MAX_NAMED, all.size())));
        return all.size() > MAX_NAMED ? named + separator + "and " + (all.size() - MAX_NAMED) + " more" : named;
    }
}
