package chassis.lab.report;

import chassis.config.HoconFile;
import chassis.config.TextFile;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A scenario's file as it may be shown to others.
 *
 * @param about its opening comment
 * @param text with its secrets hidden
 * @param asWritten false if the text had to be written out afresh, without its comments
 */
public record ScenarioText(String about, String text, boolean asWritten) {
    private static final String HIDDEN = "(hidden)";
    private static final Pattern SECRET_KEY = Pattern.compile("(?i).*(password|secret|token).*|keys?");

    /** A secret's key and its value, also where they are commented out or overridden. */
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?is)((?:password|secret|token|\\bkey)\"?\\s*[=:]\\s*)(?:\"{3}.*?\"{3,}|\"(?:[^\"\\\\\n]|\\\\.)*+\"|[^,}\"\n])*+");

    /** What brings in text from elsewhere. */
    private static final Pattern INDIRECTION = Pattern.compile("(?i)\\binclude\\s+(\"|\\w+\\()|\\$\\{");

    /** The shortest value that is hidden for being a part of a secret, which substitutions can put together. */
    private static final int SHORTEST_PART = 4;

    public static ScenarioText read(Path file) {
        ConfigObject resolved =
                ConfigFactory.parseString(HoconFile.read(file).render()).root();
        List<String> secrets = new ArrayList<>();
        collect(resolved, false, secrets);
        String original = TextFile.read(file);
        String written =
                ASSIGNMENT.matcher(original).replaceAll("$1\"" + HIDDEN + "\" ").replaceAll("(?m) +$", "");
        String about = written.lines()
                .takeWhile(line -> line.startsWith("#"))
                .map(line -> line.substring(1).strip())
                .collect(Collectors.joining(" "))
                .strip();
        if (!INDIRECTION.matcher(original).find() && secrets.stream().noneMatch(written::contains)) {
            return new ScenarioText(about, written, true);
        }
        for (String secret : secrets) {
            about = about.replace(secret, HIDDEN);
        }
        ConfigRenderOptions plain =
                ConfigRenderOptions.concise().setFormatted(true).setJson(false);
        return new ScenarioText(
                about, ConfigValueFactory.fromAnyRef(hide(resolved, secrets)).render(plain), false);
    }

    /** The first sentence of the opening comment. */
    public String summary() {
        return about.split("(?<=\\.) ", 2)[0];
    }

    private static void collect(ConfigValue value, boolean secret, List<String> secrets) {
        if (value instanceof ConfigObject block) {
            block.forEach((key, inner) -> collect(inner, SECRET_KEY.matcher(key).matches(), secrets));
        } else if (value instanceof ConfigList list) {
            list.forEach(inner -> collect(inner, secret, secrets));
        } else if (secret
                && value.unwrapped() != null
                && !value.unwrapped().toString().isEmpty()) {
            secrets.add(value.unwrapped().toString());
        }
    }

    private static Object hide(ConfigValue value, List<String> secrets) {
        if (value instanceof ConfigObject block) {
            Map<String, Object> shown = new TreeMap<>();
            block.forEach((key, inner) -> shown.put(key, hide(inner, secrets)));
            return shown;
        }
        if (value instanceof ConfigList list) {
            return list.stream().map(inner -> hide(inner, secrets)).toList();
        }
        String text = String.valueOf(value.unwrapped());
        boolean telling = secrets.stream()
                .anyMatch(secret -> secret.equals(text)
                        || (text.length() >= SHORTEST_PART && secret.contains(text))
                        || (secret.length() >= SHORTEST_PART && text.contains(secret)));
        return telling ? HIDDEN : value;
    }
}
