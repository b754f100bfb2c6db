package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's examples are valid, and its links lead somewhere. */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\n(.*?)^ *```");
    private static final Pattern COMMAND =
            Pattern.compile("(?m)(?:^ *|sudo |exec \\S+ )(?:\\./|\\S*bin/)?(chassis .*)");
    private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]*))?\\)");

    private static final String CHASSIS = """
            chassis {
              asn = 65000, router-id = 192.0.2.1
              engines { re0 { fabric = 25520, api = 8520 }, re1 { fabric = 25521, api = 8521 } }
              line-cards.lc0 { fabric = 25530, api = 8530, bgp-listen = "192.0.2.1:179" }
            }
            """;

    /** An example is a whole file, or else a part of a configuration, of its chassis block, or of a scenario. */
    private static final List<String> SURROUNDINGS =
            List.of("%s", CHASSIS + "%s", CHASSIS + "chassis {\n%s}", "peers { upstream.routes = 1, customer {} }\n%s");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(Stream.of(Path.of("README.md")), docs.sorted())
                    .filter(page -> page.toString().endsWith(".md"))
                    .toList();
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pages")
    void everyConfigurationAndScenarioPassesCheck(Path page, @TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("api.token"), "0123456789abcdef0123");
        for (String example : blocks(page, "hocon")) {
            for (MatchResult named : Pattern.compile("[-\\w./]+\\.mrt[.\\w]*")
                    .matcher(example)
                    .results()
                    .toList()) {
                Path file = folder.resolve(named.group()).normalize();
                assertThat(file.startsWith(folder))
                        .as("%s lies below the scenario", named.group())
                        .isTrue();
                Files.createDirectories(file.getParent());
                Files.writeString(file, "");
            }
            List<Output> verdicts = new ArrayList<>();
            for (String surroundings : SURROUNDINGS) {
                Path file = Files.writeString(folder.resolve("example.conf"), surroundings.formatted(example));
                verdicts.add(Commands.run("check", file));
            }
            assertThat(verdicts).as(example).anyMatch(verdict -> verdict.status() == 0);
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pages")
    void everyCommandLineParses(Path page) throws IOException {
        for (String block : blocks(page, "sh")) {
            COMMAND.matcher(block.replace("\\\n", " ")).results().forEach(line -> Commands.assertParses(line.group(1)));
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("pages")
    void everyLinkLeadsSomewhere(Path page) throws IOException {
        String prose = BLOCK.matcher(Files.readString(page)).replaceAll("").replaceAll("`[^`\n]*`", "");
        for (MatchResult link : LINK.matcher(prose).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(anchors(target)).as("the headings of %s", target).contains(link.group(2));
            }
        }
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        String readme = Files.readString(Path.of("README.md"));
        assertThat(pages().stream().skip(1).filter(page -> !readme.contains("(" + page + ")")))
                .isEmpty();
    }

    @Test
    void theReferenceHasEveryCommand() throws IOException {
        String reference = Files.readString(Path.of("docs", "commands.md"));
        assertThat(Main.commandLine().getSubcommands().keySet().stream()
                        .filter(name -> !reference.contains("`" + name)))
                .isEmpty();
    }

    private static List<String> blocks(Path page, String language) throws IOException {
        return BLOCK.matcher(Files.readString(page))
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceAll("^#+ |[^-\\w ]", "")
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }
}
