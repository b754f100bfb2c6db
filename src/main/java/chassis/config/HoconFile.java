package chassis.config;

import chassis.config.HoconScanner.Substitution;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.io.File;
import java.net.URL;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The one place where a configuration or a scenario is read. It opens local files and nothing else. */
public final class HoconFile {
    private static final int MAX_FILES = 64;
    private static final Pattern NO_TOKENS = Pattern.compile("(?s)[\\s\\h]*+(?:(?:#|//).*)?");

    private final List<Substitution> substitutions = new ArrayList<>();
    private final Set<Path> open = new HashSet<>();
    private int files;
    private long keys;
    private long repeatedKeys;
    private long characters;

    private HoconFile() {}

    /** The top level of the file, with its includes read and its substitutions made. */
    public static Section read(Path file) {
        Location whole = new Location(file.toString(), 0);
        try {
            HoconFile reader = new HoconFile();
            Config config = reader.parse(file);
            Set<String> templates = reader.checkSubstitutions(config);
            return new Section(config.resolve(ConfigResolveOptions.noSystem()).root(), "", whole, templates);
        } catch (ConfigException e) {
            ConfigOrigin origin = e.origin();
            // The parser's own words for this list all that the block holds, with its passwords.
            String message = e instanceof ConfigException.WrongType
                    ? "this value joins a block or a list to something else; remove what stands beside it, such as a ;"
                    : String.valueOf(e.getMessage());
            if (origin == null || origin.lineNumber() < 1) {
                throw new InputException(whole, message);
            }
            throw new InputException(location(origin), message.replace(origin.description() + ": ", ""));
        } catch (StackOverflowError e) {
            // A key of thousands of dotted parts nests with no brackets for the scanner to count.
            throw new InputException(whole, "nested deeper than the limit of " + HoconScanner.MAX_DEPTH);
        }
    }

    static Location location(ConfigOrigin origin) {
        return new Location(
                origin.withLineNumber(-1).description().replaceFirst(": [0-9-]+$", ""), origin.lineNumber());
    }

    private Config parse(Path file) {
        Location whole = new Location(file.toString(), 0);
        Path identity = file.toAbsolutePath().normalize();
        if (!open.add(identity)) {
            throw new InputException(whole, "includes itself");
        }
        String text = TextFile.read(file);
        files++;
        if (files > MAX_FILES) {
            throw new InputException(whole, "is one include too many; the limit is " + MAX_FILES + " files");
        }
        count(text.length(), whole);
        HoconScanner.Result scanned = HoconScanner.scan(file.toString(), text);
        count(scanned, whole);
        ConfigParseOptions options = ConfigParseOptions.defaults()
                .setSyntax(ConfigSyntax.CONF)
                .setOriginDescription(file.toString())
                .setIncluder(new LocalIncluder(file, text));
        try {
            return ConfigFactory.parseString(scanned.text(), options);
        } catch (ConfigException e) {
            int line = e.origin() == null ? 0 : e.origin().lineNumber();
            if (line > 0 && !(e instanceof ConfigException.WrongType) && nextToSecret(text, line)) {
                throw new InputException(
                        new Location(file.toString(), line),
                        "a syntax error next to a secret, which is not shown; write key = \"value\", and close each bracket");
            }
            throw e;
        } finally {
            open.remove(identity);
        }
    }

    /** The parser may notice on the next line that is not blank or a comment, and quotes the tokens around the place. */
    private static boolean nextToSecret(String text, int line) {
        List<String> earlier = text.lines().limit(line - 1L).toList();
        int before = earlier.size();
        while (before > 0 && NO_TOKENS.matcher(earlier.get(before - 1)).matches()) {
            before--;
        }
        BitSet secret = HoconScanner.secretLines(text);
        return secret.get(line) || secret.get(before);
    }

    /** Allows no substitution of a substitution, so that the size of the result is known beforehand. */
    private Set<String> checkSubstitutions(Config config) {
        Set<String> topLevelKeys = new HashSet<>();
        for (Substitution substitution : substitutions) {
            String name = substitution.secret() ? "a ${...}" : "${" + substitution.path() + "}";
            ConfigValue value;
            try {
                value = config.getValue(substitution.path());
            } catch (ConfigException.NotResolved e) {
                value = null;
            } catch (ConfigException e) {
                throw new InputException(substitution.location(), name + " refers to nothing in this file");
            }
            if (value == null || !value.atKey("value").isResolved()) {
                throw new InputException(
                        substitution.location(), name + " refers to another substitution; refer to a plain value");
            }
            count(value.render(ConfigRenderOptions.concise()).length(), substitution.location());
            topLevelKeys.add(ConfigUtil.splitPath(substitution.path()).get(0));
        }
        return topLevelKeys;
    }

    private void count(HoconScanner.Result scanned, Location file) {
        substitutions.addAll(scanned.substitutions());
        keys += scanned.keys();
        repeatedKeys += scanned.repeatedKeys();
        if (substitutions.size() > HoconScanner.MAX_SUBSTITUTIONS) {
            throw new InputException(file, "passes the limit of " + HoconScanner.MAX_SUBSTITUTIONS + " substitutions");
        }
        if (keys * repeatedKeys > HoconScanner.MAX_MERGING) {
            throw new InputException(
                    file,
                    repeatedKeys + " of " + keys + " keys come back to an earlier block, which passes the limit;"
                            + " write a { b = 1, c = 2 } in place of a.b = 1, a.c = 2");
        }
    }

    private void count(int more, Location location) {
        characters += more;
        if (characters > TextFile.MAX_BYTES) {
            throw new InputException(
                    location,
                    "with includes and substitutions the text passes the limit of " + Units.size(TextFile.MAX_BYTES));
        }
    }

    /** Finds an included file beside the one that names it. */
    private final class LocalIncluder
            implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
        private final Path including;
        private final String text;

        LocalIncluder(Path including, String text) {
            this.including = including;
            this.text = text;
        }

        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String name) {
            if (name.contains("://")) {
                throw notLocal(name);
            }
            try {
                Path file = including.resolveSibling(name);
                if (!Sources.exists(file)) {
                    throw new InputException(lineOf(name), "the included file " + file + " does not exist");
                }
                return parse(file).root();
            } catch (InvalidPathException e) {
                throw notLocal(name);
            }
        }

        @Override
        public ConfigObject includeFile(ConfigIncludeContext context, File file) {
            return include(context, file.getPath());
        }

        @Override
        public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
            throw notLocal(url.toString());
        }

        @Override
        public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
            throw notLocal(resource);
        }

        private InputException notLocal(String name) {
            return new InputException(lineOf(name), "an include reads local files only, not " + Text.quoted(name));
        }

        /** The parser does not tell an includer where it is. */
        private Location lineOf(String name) {
            int at = text.indexOf('"' + name + '"');
            String before = text.substring(0, (at < 0 ? text.indexOf("url(") : at) + 1);
            return new Location(including.toString(), (int) before.lines().count());
        }
    }
}
