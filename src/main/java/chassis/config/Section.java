package chassis.config;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A block of keys that knows where it was written. Call {@link #allow} before reading, so that a misspelt key is
 * reported as such and not as a missing one. Letter case does not count in keys.
 */
public final class Section {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

    private final ConfigObject object;
    private final String path;
    private final Location location;
    private final Set<String> templates;

    /** The ways in which each key was written, by its lower-case form. */
    private final Map<String, List<String>> spellings;

    /** Templates are keys that substitutions refer to, which are therefore not unknown. */
    Section(ConfigObject object, String path, Location location, Set<String> templates) {
        this.object = object;
        this.path = path;
        this.location = location;
        this.templates = templates;
        spellings = object.keySet().stream().sorted().collect(Collectors.groupingBy(Section::folded));
    }

    /** Input from no file, as strings, numbers, lists and maps. */
    public static Section of(Map<String, ?> values) {
        return new Section(ConfigValueFactory.fromMap(values), "", Location.NOWHERE, Set.of());
    }

    public Location location() {
        return location;
    }

    public InputException error(String message) {
        return new InputException(location, path.isEmpty() ? message : path + ": " + message);
    }

    /** Refuses any other key, and suggests the nearest of these. */
    public Section allow(String... keys) {
        return allow(List.of(keys));
    }

    /** The result spells its keys as the given ones are spelled. */
    public Section allow(Collection<String> keys) {
        Map<String, String> known = new HashMap<>();
        keys.forEach(key -> known.put(folded(key), key));
        for (String key : keys()) {
            if (!known.containsKey(folded(key)) && !templates.contains(key)) {
                throw new InputException(
                        get(key).location(),
                        "unknown key " + Text.quoted(key) + (path.isEmpty() ? "" : " in " + path) + "; "
                                + Text.suggestion(key, keys));
            }
        }
        return new Section(respelled(keys), path, location, templates);
    }

    /** In order of name. */
    public List<String> keys() {
        return object.keySet().stream()
                .filter(key -> requireNonNull(object.get(key)).valueType() != ConfigValueType.NULL)
                .sorted()
                .toList();
    }

    /** A key that is set to null counts as absent. */
    public boolean has(String key) {
        ConfigValue value = lookUp(key);
        return value != null && value.valueType() != ConfigValueType.NULL;
    }

    public Optional<Value> find(String key) {
        return has(key) ? Optional.of(value(key, requireNonNull(lookUp(key)))) : Optional.empty();
    }

    public Value get(String key) {
        return find(key).orElseThrow(() -> error("the key " + Text.quoted(key) + " is missing"));
    }

    /** The key's value, or else a default spelled as a user would. */
    public Value get(String key, String otherwise) {
        return find(key).orElseGet(() -> value(key, ConfigValueFactory.fromAnyRef(otherwise)));
    }

    /** The block under the key, which is empty if there is none. */
    public Section section(String key) {
        return find(key)
                .orElseGet(() -> value(key, ConfigValueFactory.fromMap(Map.of())))
                .section();
    }

    /** The list under the key, which is empty if there is none. */
    public List<Value> list(String key) {
        return find(key).map(Value::list).orElse(List.of());
    }

    /** Reads every key as the name of a block. */
    public SortedMap<String, Section> named() {
        SortedMap<String, Section> sections = new TreeMap<>();
        names().forEach(name -> sections.put(name, get(name).section()));
        return sections;
    }

    /** The keys, as names. Names become file names and arguments, hence their alphabet. */
    public List<String> names() {
        for (String name : keys()) {
            if (!NAME.matcher(name).matches()) {
                throw new InputException(
                        get(name).location(),
                        Text.quoted(name) + " cannot be a name; use up to 64 letters, digits, - and _,"
                                + " and start with a letter or digit");
            }
            List<String> alike = requireNonNull(spellings.get(folded(name)));
            if (alike.size() > 1) {
                throw error("the names " + String.join(" and ", alike)
                        + " differ in letter case alone; write one name in one way, and give two different names");
            }
        }
        return keys();
    }

    /** Fills in what is absent from nested maps. What the user wrote keeps its file and line. */
    public Section withDefaults(Map<String, ?> defaults) {
        return new Section(fill(ConfigValueFactory.fromMap(defaults)), path, location, templates);
    }

    /** The same block with these keys taken out. */
    public Section without(String... keys) {
        ConfigObject rest = respelled(List.of(keys));
        for (String key : keys) {
            rest = rest.withoutKey(key);
        }
        return new Section(rest, path, location, templates);
    }

    /** The block as HOCON, to be read again by another process. */
    public String render() {
        return asTyped(object).render(ConfigRenderOptions.concise().setFormatted(true));
    }

    /** Rendering a number would turn the AS 1.10 into 1.1. */
    private static ConfigValue asTyped(ConfigValue value) {
        if (value instanceof ConfigObject block) {
            return ConfigValueFactory.fromMap(new TreeMap<>(Maps.transformValues(block, Section::asTyped)));
        }
        if (value instanceof ConfigList list) {
            return ConfigValueFactory.fromIterable(
                    list.stream().map(Section::asTyped).toList());
        }
        if (value.valueType() != ConfigValueType.NUMBER) {
            return value;
        }
        String typed = value.atKey("value").getString("value");
        return typed.equals(value.render()) ? value : ConfigValueFactory.fromAnyRef(typed);
    }

    private ConfigObject fill(ConfigObject defaults) {
        ConfigObject filled = respelled(defaults.keySet());
        for (Map.Entry<String, ConfigValue> entry : defaults.entrySet()) {
            ConfigValue own = filled.get(entry.getKey());
            if (own == null) {
                filled = filled.withValue(entry.getKey(), entry.getValue());
            } else if (own instanceof ConfigObject && entry.getValue() instanceof ConfigObject more) {
                filled =
                        filled.withValue(entry.getKey(), section(entry.getKey()).fill(more));
            }
        }
        return filled;
    }

    /** The block with those of the keys that it has under exactly these spellings. */
    private ConfigObject respelled(Collection<String> keys) {
        ConfigObject result = object;
        for (String key : keys) {
            List<String> written = spellings.get(folded(key));
            if (written != null && !written.equals(List.of(key))) {
                for (String spelling : written) {
                    result = result.withoutKey(spelling);
                }
                result = result.withValue(key, requireNonNull(lookUp(key)));
            }
        }
        return result;
    }

    private @Nullable ConfigValue lookUp(String key) {
        List<String> written = spellings.getOrDefault(folded(key), List.of());
        ConfigValue found = null;
        for (String spelling : written) {
            ConfigValue next = requireNonNull(object.get(spelling));
            if (found != null && clash(found, next)) {
                throw value(key, next).error("is set twice, under " + String.join(" and ", written) + "; keep one");
            }
            found = found == null ? next : found.withFallback(next);
        }
        return found;
    }

    /** Whether joining them would need their order in the file, which the parser does not keep. */
    private static boolean clash(ConfigValue one, ConfigValue other) {
        if (one instanceof ConfigObject left && other instanceof ConfigObject right) {
            return left.entrySet().stream()
                    .anyMatch(entry -> right.containsKey(entry.getKey())
                            && clash(entry.getValue(), requireNonNull(right.get(entry.getKey()))));
        }
        return !one.equals(other);
    }

    private static String folded(String key) {
        return key.toLowerCase(Locale.ROOT);
    }

    private Value value(String key, ConfigValue value) {
        return new Value(value, path.isEmpty() ? key : path + "." + key, location);
    }
}
