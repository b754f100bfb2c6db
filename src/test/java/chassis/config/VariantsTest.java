package chassis.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.policy.PrefixRange;
import chassis.lab.scenario.Scenario;
import chassis.net.Prefix;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A configuration, a scenario and a prefix list, as people and their editors really write them. */
class VariantsTest {
    private static final String CONFIGURATION = """
            chassis {
              asn = 65546
              router-id = 192.0.2.1
              engines.e0 { fabric = "127.0.0.1:25520", api = "127.0.0.1:8520" }
              line-cards.c0 { fabric = "127.0.0.1:25530", api = "127.0.0.1:8530" }
              redundancy { topology = ring, life-support = off, socket-buffer = 2mib }
              bgp.peers.p0 { address = 192.0.2.2, asn = 65001, import = f0, export = all, hold-time = 9s }
              bgp.policies.f0.rules = [
                { match { prefix = "2001:db8::/32 le 48", as-path = "_65546$" }, action = reject }
                { set { prepend = [65546], add-communities = [no-export, "65546:1:2"] }, action = accept }
              ]
            }
            """;
    private static final String SCENARIO = """
            hosting = one-jvm
            chassis { asn = 65546, engines = 3, bgp.peers.p0.export = none }
            peers.p0 { asn = 65001, routes = 10, passive = on }
            steps = [
              { when = table-loaded, after = 1s, fault = kill, target = active }
              { fault = restart, target = killed }
              { peer = p0, announce = 10.0.0.0/8, restart { down = forever } }
            ]
            expect { session-resets.at-most = 1, peers.p0.routes-withdrawn = 0 }
            """;
    private static final String LIST = """
            10.0.0.0/8 ge 16 le 24
            2001:db8::/32
            """;

    /** Names, here a letter and a digit, are the user's own and keep their case. */
    private static final Pattern KEYWORD = Pattern.compile("[a-z]{2,}");

    @TempDir
    Path folder;

    static Stream<Named<Function<String, byte[]>>> variants() {
        return Stream.of(
                edited("a byte-order mark", text -> "\uFEFF" + text),
                Named.of("UTF-16 from Notepad", text -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_16LE)),
                Named.of("UTF-16, big-endian", text -> ("\uFEFF" + text).getBytes(UTF_16BE)),
                Named.of("UTF-16 with no mark", text -> text.getBytes(UTF_16LE)),
                Named.of("a comment in a code page", text -> ("# Zürich\n" + text).getBytes(ISO_8859_1)),
                edited("CRLF", text -> text.replace("\n", "\r\n")),
                edited("CR", text -> text.replace("\n", "\r")),
                edited("no last line end", String::strip),
                edited("Ctrl-Z", text -> text + "\u001a"),
                edited("tabs", text -> text.replaceAll("(?m)^ +| = ", "\t$0\t").replace("8 ge", "8\tge")),
                edited(
                        "no-break spaces",
                        text -> text.replace(" = ", "\u00a0=\u00a0").replace(" ge ", "\u00a0ge\u00a0")),
                edited("blank lines", text -> "\n" + text.replace("\n", "  \n\n \t\n")),
                edited("comments", text -> "// it’s 10:30 {\n" + text.replace("\n", " # a “note”: [\n")),
                edited("upper case", text -> keywords(text, word -> word.toUpperCase(Locale.ROOT))),
                edited(
                        "capitals",
                        text -> keywords(text, word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))),
                edited("one block in two cases", text -> text.replace("bgp.peers", "BGP.Peers")),
                edited("AS65001", text -> text.replace("65546", "AS65546").replace("65001", "as65001")),
                edited("1.10", text -> text.replace("65546", "1.10").replace("65001", "0.65001")));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aConfigurationIsTheSame(Function<String, byte[]> variant) throws IOException {
        ChassisConfig plain = Configuration.read(write(CONFIGURATION)).chassis();
        assertThat(plain.asn()).isEqualTo(65546);
        assertThat(Configuration.read(write(variant.apply(CONFIGURATION))).chassis())
                .isEqualTo(plain);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aScenarioIsTheSame(Function<String, byte[]> variant) throws IOException {
        Scenario plain = Scenario.read(write(SCENARIO));
        Scenario other = Scenario.read(write(variant.apply(SCENARIO)));
        assertThat(other)
                .usingRecursiveComparison()
                .ignoringFieldsOfTypes(Location.class, Section.class)
                .ignoringFields("chassis")
                .isEqualTo(plain);
        assertThat(asTheNodesReadIt(other)).isEqualTo(asTheNodesReadIt(plain));
        assertThat(asTheNodesReadIt(other).asn()).isEqualTo(65546);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aPrefixListIsTheSame(Function<String, byte[]> variant) throws IOException {
        assertThat(list(write(variant.apply(LIST))))
                .containsExactly(
                        new PrefixRange(Prefix.parse("10.0.0.0/8"), 16, 24),
                        new PrefixRange(Prefix.parse("2001:db8::/32"), 32, 32));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2"})
    void aPrefixListMayBeCompressed(String format) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(format, bytes)) {
            out.write(LIST.getBytes(UTF_16LE));
        }
        assertThat(list(write(bytes.toByteArray()))).isEqualTo(list(write(LIST)));
    }

    @Test
    void includeIsAKeywordToo() throws IOException {
        Files.writeString(folder.resolve("other.conf"), CONFIGURATION, UTF_16LE);
        assertThat(Configuration.read(write("INCLUDE \"other.conf\"")).chassis().asn())
                .isEqualTo(65546);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            192.0.2.2             | 2001:db8::2       | 7 | a value with a colon needs quotes; write "2001:db8::2"
            = 192.0.2.2           | : ::ffff:1.2.3.4  | 7 | write "::ffff:1.2.3.4"
            "2001:db8::/32 le 48" | [fe80::/10 le 48] | 9 | write "fe80::/10 le 48"
            "127.0.0.1:8520"      | 127.0.0.1:8520    | 4 | write "127.0.0.1:8520"
            "127.0.0.1:8520"      | [::1]:8520        | 4 | write "[::1]:8520"
            "127.0.0.1:8520"      | “127.0.0.1:8520”  | 4 | curly quotes where straight ones belong; write "127.0.0.1:8520"
            "127.0.0.1:8520"      | "127.0.0.1:8520”  | 4 | curly quotes where straight ones belong; write "127.0.0.1:8520"
            "127.0.0.1:8520"      | '127.0.0.1:8520'  | 4 | single quotes do not quote in this format; write "127.0.0.1:8520"
            db8::/32              | db8::1/32         | 9 | has host bits set; write 2001:db8::/32
            9s                    | 9                 | 7 | has no unit; write 9s for seconds
            65001                 | 65,001            | 7 | a comma ends a value; write 65001
            asn = 65546           | asn = 1, ASN = 2  | 2 | is set twice, under ASN and asn
            asn = 65546           | /* ours */        | 2 | a comment begins with # or //
            """)
    void anAmbiguousConfigurationShowsTheRightSpelling(String right, String wrong, int line, String fix)
            throws IOException {
        Path file = write(CONFIGURATION.replace(right, wrong));
        assertThatThrownBy(() -> Configuration.read(file))
                .hasMessageStartingWith(file + ":" + line + ": ")
                .hasMessageContaining(fix);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10.0.0.0/8 | 2001:db8::/32 | 7 | needs quotes; write "2001:db8::/32"
            10.0.0.0/8 | 10.0.0.1/8    | 7 | has host bits set; write 10.0.0.0/8
            one-jvm    | “one-jvm”     | 1 | curly quotes where straight ones belong; write "one-jvm"
            1s         | 1             | 5 | has no unit; write 1s for seconds
            """)
    void anAmbiguousScenarioShowsTheRightSpelling(String right, String wrong, int line, String fix) throws IOException {
        Path file = write(SCENARIO.replace(right, wrong));
        assertThatThrownBy(() -> Scenario.read(file))
                .hasMessageStartingWith(file + ":" + line + ": ")
                .hasMessageContaining(fix);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10.0.0.1/8 le 24 | has host bits set; write 10.0.0.0/8
            “10.0.0.0/8”     | needs no quotes; write 10.0.0.0/8
            10.0.0.0         | write one like 192.0.2.0/24
            """)
    void anAmbiguousPrefixListShowsTheRightSpelling(String entry, String fix) throws IOException {
        Path file = write(LIST + entry);
        assertThatThrownBy(() -> list(file))
                .hasMessageStartingWith(file + ":3: ")
                .hasMessageContaining(fix);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2!",
                "hunter2#x",
                "“hunter2”",
                "'hunter2'",
                "x:hunter2",
                "x, hunter2 }",
                "\"hunter2\\q\"",
                "x]hunter2"
            })
    void aSyntaxErrorNeverShowsAPassword(String password) throws IOException {
        Path file = write("a {\npassword = " + password + "\n}");
        assertThatThrownBy(() -> HoconFile.read(file))
                .hasMessageStartingWith(file + ":2: ")
                .hasMessageNotContaining("hunter2");
    }

    private ChassisConfig asTheNodesReadIt(Scenario scenario) throws IOException {
        Section block = scenario.chassis().complete(new AtomicInteger(2000)::incrementAndGet, folder);
        return Configuration.read(write("chassis " + block.render())).chassis();
    }

    private static List<PrefixRange> list(Path file) {
        List<PrefixRange> entries = new ArrayList<>();
        LineFile.read(file, entry -> entries.add(PrefixRange.parse(entry)));
        return entries;
    }

    private static String keywords(String text, UnaryOperator<String> change) {
        return KEYWORD.matcher(text).replaceAll(word -> change.apply(word.group()));
    }

    private static Named<Function<String, byte[]>> edited(String name, UnaryOperator<String> edit) {
        return Named.of(name, text -> edit.apply(text).getBytes(UTF_8));
    }

    private Path write(String text) throws IOException {
        return write(text.getBytes(UTF_8));
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("file.conf"), bytes);
    }
}
