package chassis.config;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A configuration together with its texts, so that it can be sent to another node and compared with another. */
public final class Revision {
    private final Sources sources;
    private final Configuration configuration;
    private final SortedMap<String, String> written = new TreeMap<>();
    private final SortedMap<String, String> lists = new TreeMap<>();
    private final SortedMap<String, String> hostKeys = new TreeMap<>(Map.of(HostPaths.STATE_DIR, "state"));
    private final String fingerprint;

    private Revision(Sources sources, Path file, UnaryOperator<Section> local) {
        this.sources = sources;
        Section block = sources.around(() -> Configuration.block(file));
        int included = sources.files().size();
        configuration = sources.around(() -> Configuration.read(local.apply(block), file));
        sources.leaveOut(HostPaths.of(configuration.chassis()).tokenFile());
        flatten("", block);
        Hasher hasher = Hashing.sha256().newHasher();
        written.forEach((key, value) -> add(add(hasher, key), value));
        // Letter case counts in these names, though not in keys.
        add(
                hasher,
                configuration.chassis().nodes().keySet() + " "
                        + configuration.chassis().peers().keySet());
        for (Path list : sources.files().subList(included, sources.files().size())) {
            lists.merge(String.valueOf(list.getFileName()), sources.used(list), String::concat);
            add(hasher, sources.used(list));
        }
        fingerprint = hasher.hash().toString();
    }

    public static Revision read(Path file) {
        return new Revision(Sources.onDisk(), file, UnaryOperator.identity());
    }

    /** Reads what {@link #pack} gave, for a node with these paths. It opens no file that the sender names. */
    public static Revision unpack(byte[] packed, HostPaths paths) {
        Sources sources = Sources.unpack(packed);
        Path root = sources.root();
        sources.leaveOut(paths.tokenFile());
        return new Revision(sources, root, paths::into);
    }

    public byte[] pack() {
        return sources.pack();
    }

    public Configuration configuration() {
        return configuration;
    }

    public ChassisConfig chassis() {
        return configuration.chassis();
    }

    /** The configuration file, and then those that it refers to. */
    public List<Path> files() {
        return sources.files();
    }

    /** Ignores comments, layout, the order of keys and the division into includes. It covers passwords: never show it. */
    public String fingerprint() {
        return fingerprint;
    }

    /** The keys of {@link HostPaths} that the two files spell differently. */
    public List<String> hostKeysDifferingFrom(Revision other) {
        return HostPaths.KEYS.stream()
                .filter(key -> !Objects.equals(hostKeys.get(key), other.hostKeys.get(key)))
                .toList();
    }

    /** Whether the file, as its author wrote it, guards the API with a token. */
    public boolean asksForToken() {
        return hostKeys.containsKey(HostPaths.TOKEN_FILE);
    }

    /** Every other value by its dotted key, in lower case. */
    SortedMap<String, String> written() {
        return written;
    }

    /** The entries of each list that has a file of its own, by that file's name. */
    SortedMap<String, String> lists() {
        return lists;
    }

    private void flatten(String path, Section section) {
        section.keys().forEach(key -> flatten(path + key.toLowerCase(Locale.ROOT), section.get(key)));
    }

    private void flatten(String path, Value value) {
        if (value.isSection()) {
            flatten(path + ".", value.section());
        } else if (value.isList()) {
            List<Value> elements = value.list();
            if (elements.isEmpty()) {
                // An empty list matches no route, and an absent one matches all.
                written.put(path, "[]");
            }
            for (int i = 0; i < elements.size(); i++) {
                flatten(path + "[" + i + "]", elements.get(i));
            }
        } else {
            (HostPaths.KEYS.contains(path) ? hostKeys : written).put(path, value.text());
        }
    }

    private static Hasher add(Hasher hasher, String text) {
        return hasher.putInt(text.length()).putString(text, StandardCharsets.UTF_8);
    }
}
