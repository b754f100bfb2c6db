package chassis.config;

import chassis.bgp.policy.AsNumber;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What one key or list element holds. Each reader gives a checked value or throws an {@link InputException}. */
public final class Value {
    private static final long AS_TRANS = 23456;
    private static final long LAST_AS = 4_294_967_294L;

    private final ConfigValue value;
    private final String path;
    private final Location location;

    Value(ConfigValue value, String path, Location enclosing) {
        this.value = value;
        this.path = path;
        this.location = locate(value).orElse(enclosing);
    }

    /** A word from no file, such as an option's, to be read with the checks of a file. The label names it in an error. */
    public static Value of(String label, String text) {
        return Section.of(Map.of(label, text)).get(label);
    }

    public Location location() {
        return location;
    }

    /** The message, after this value's file, line and key. */
    public String describe(String message) {
        return location.describe(path + ": " + message);
    }

    public InputException error(String message) {
        return new InputException(describe(message));
    }

    public boolean isSection() {
        return value instanceof ConfigObject;
    }

    public boolean isList() {
        return value instanceof ConfigList;
    }

    public Section section() {
        if (value instanceof ConfigObject object) {
            return new Section(object, path, location, Set.of());
        }
        throw error("must be a block in braces: { ... }");
    }

    /** The elements. A single value counts as a list of one. */
    public List<Value> list() {
        if (!(value instanceof ConfigList list)) {
            return List.of(this);
        }
        return IntStream.range(0, list.size())
                .mapToObj(i -> new Value(list.get(i), path + "[" + i + "]", location))
                .toList();
    }

    /** As it was typed: 1.10 stays 1.10. */
    public String text() {
        if (isSection() || isList() || value.valueType() == ConfigValueType.NULL) {
            throw error("must be a single value");
        }
        return value.atKey("value").getString("value").strip();
    }

    /** Applies a parser whose {@link IllegalArgumentException} explains what is wrong. */
    public <T> T parse(Function<String, T> parser) {
        String text = text();
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    public boolean bool() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "on", "true", "yes" -> true;
            case "off", "false", "no" -> false;
            default -> throw error(Text.quoted(text()) + " must be on or off");
        };
    }

    public long number(long min, long max) {
        String text = text();
        if (!text.matches("-?[0-9]{1,18}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
            throw error(Text.quoted(text) + " must be a whole number from " + min + " to " + max);
        }
        return Long.parseLong(text);
    }

    public int integer(int min, int max) {
        return (int) number(min, max);
    }

    /** From 0 to 1, written as 0.25 or 25%. */
    public double share() {
        String text = text();
        if (text.matches("[0-9]*\\.?[0-9]+([eE]-?[0-9]+)? ?%?")) {
            double share = Double.parseDouble(text.replace("%", "")) / (text.endsWith("%") ? 100 : 1);
            if (share <= 1) {
                return share;
            }
        }
        throw error(Text.quoted(text) + " must be a share from 0 to 1, like 0.25 or 25%");
    }

    public Duration duration() {
        return parse(Units::parseDuration);
    }

    public Duration duration(Duration min, Duration max) {
        Duration duration = duration();
        if (duration.compareTo(min) < 0 || duration.compareTo(max) > 0) {
            throw error(text() + " must be from " + Units.duration(min) + " to " + Units.duration(max));
        }
        return duration;
    }

    public long bytes(long min, long max) {
        long bytes = parse(Units::parseSize);
        if (bytes < min || bytes > max) {
            throw error(text() + " must be from " + Units.size(min) + " to " + Units.size(max));
        }
        return bytes;
    }

    /** One of the keywords, in any letter case. */
    public String keyword(Collection<String> keywords) {
        String word = text().toLowerCase(Locale.ROOT);
        if (!keywords.contains(word)) {
            throw error(Text.quoted(text()) + " is not known; " + Text.suggestion(word, keywords));
        }
        return word;
    }

    /** A constant, spelled in lower case with dashes. */
    public <E extends Enum<E>> E keyword(Class<E> type) {
        return oneOf(List.of(type.getEnumConstants()));
    }

    /** One of just these constants. */
    public <E extends Enum<E>> E oneOf(List<E> constants) {
        List<String> keywords = constants.stream().map(Text::keyword).toList();
        return constants.get(keywords.indexOf(keyword(keywords)));
    }

    /** The name of something defined elsewhere, such as a "line card", as it is spelled there. */
    public String reference(String kind, Collection<String> names) {
        String name = text();
        if (names.contains(name)) {
            return name;
        }
        return names.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() ->
                        error("no " + kind + " is named " + Text.quoted(name) + "; " + Text.suggestion(name, names)));
    }

    public IpAddress address() {
        return parse(IpAddress::parse);
    }

    public Endpoint endpoint() {
        return parse(Endpoint::parse);
    }

    /** Like {@link #endpoint}, and a port alone is on loopback. */
    Endpoint listenAddress() {
        return parse(text -> Endpoint.parse(text.matches("[0-9]+") ? "127.0.0.1:" + text : text));
    }

    /** An absolute path, which need not exist. A relative name starts beside the given file. */
    Path pathBeside(Path file) {
        return parse(name -> file.toAbsolutePath().resolveSibling(name).normalize());
    }

    public Prefix prefix() {
        return parse(Prefix::parse);
    }

    /** A file that exists. A relative name starts beside the file in which it was written. */
    public Path file() {
        Path file = parse(name -> Path.of(location.file()).resolveSibling(name));
        if (!Sources.exists(file)) {
            throw error(text().contains("://") ? "must be a local file" : "the file " + file + " does not exist");
        }
        return file;
    }

    /** 65001, AS65001, or 1.10 in the dotted form of RFC 5396. */
    public long asn() {
        long asn = AsNumber.parse(text());
        if (asn == AS_TRANS) {
            throw error("23456 is reserved to stand for 4-byte AS numbers (RFC 6793); write the real number");
        }
        if (asn >= 1 && asn <= LAST_AS) {
            return asn;
        }
        throw error(Text.quoted(text()) + " is not an AS number from 1 to " + LAST_AS
                + "; write one like 65001, AS65001 or 1.10");
    }

    /** A block that was merged from two files has no line of its own, so one of its keys stands for it. */
    private static Optional<Location> locate(ConfigValue value) {
        if (value.origin().lineNumber() > 0 && !value.origin().description().startsWith("merge of ")) {
            return Optional.of(HoconFile.location(value.origin()));
        }
        if (value instanceof ConfigObject object) {
            return object.values().stream()
                    .flatMap(child -> locate(child).stream())
                    .min(Comparator.comparingInt(Location::line));
        }
        return Optional.empty();
    }
}
