package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.policy.Policy;
import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Policies as they are written, against the routes that they judge. */
class PolicyTest {
    private static final Prefix PREFIX = Prefix.parse("198.51.100.0/24");
    private static final PathAttributes ROUTE = PathAttributes.of(IpAddress.parse("192.0.2.2"), 65001, 65010);

    @TempDir
    Path folder;

    @Test
    void theFirstRuleThatDecidesWinsAndLaterOnesSeeEarlierEdits() throws IOException {
        Policy policy = rules("""
                { match.prefix = "10.0.0.0/8 le 32", action = reject }
                { match.as-path = "65010$", set.add-communities = "65000:1", action = continue }
                { match.community = "65000:*", unless.prefix = 203.0.113.0/24, set.local-pref = 200, action = accept }
                """);
        assertThat(policy.apply(PREFIX, ROUTE).localPref()).isEqualTo(200);
        assertThat(policy.apply(Prefix.parse("10.1.0.0/16"), ROUTE)).isNull();
        assertThat(policy.apply(Prefix.parse("203.0.113.0/24"), ROUTE)).isNull();
        assertThat(policy.apply(PREFIX, PathAttributes.of(ROUTE.nextHop(), 65001)))
                .isNull();
        assertThat(policy.dependsOnPrefix()).isTrue();
    }

    @Test
    void oneThatLooksAtNoPrefixJudgesAttributesAlone() throws IOException {
        Policy policy = read("policies.p { default = accept, rules = [{ match.as-path = 64999, action = reject }] }");
        assertThat(policy.dependsOnPrefix()).isFalse();
        assertThat(policy.apply(ROUTE)).isSameAs(ROUTE);
        assertThat(Policy.ALL.apply(ROUTE)).isSameAs(ROUTE);
        assertThat(Policy.NONE.apply(ROUTE)).isNull();
    }

    @Test
    void setsEachAttribute() throws IOException {
        Policy policy =
                setting("med = 4294967295, prepend-own = 2, prepend = [1.10], next-hop = [\"2001:db8::9\", 192.0.2.9]");
        PathAttributes route = policy.apply(ROUTE);
        assertThat(route.med()).isEqualTo(4_294_967_295L);
        assertThat(AsPath.format(route.asPath())).isEqualTo("65000 65000 65546 65001 65010");
        assertThat(route.nextHop()).hasToString("192.0.2.9");
        assertThat(policy.apply(PathAttributes.of(IpAddress.parse("2001:db8::2"), 1))
                        .nextHop())
                .hasToString("2001:db8::9");
    }

    /** RFC 1997; RFC 4360, 3.1, 3.2, 4 and 5; RFC 5668, 2; RFC 8092, 3. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            65000:100,          COMMUNITIES,          fde80064,                 *:100-199,      65000:101
            NO_EXPORT,          COMMUNITIES,          ffffff01,                 65535:*,        no-advertise
            rt:65000:100000,    EXTENDED_COMMUNITIES, 0002fde8000186a0,         rt:*:*,         soo:65000:100000
            target:1.10:7,      EXTENDED_COMMUNITIES, 02020001000a0007,         rt:65546:7,     rt:0.1.0.10:7
            soo:192.0.2.1:7,    EXTENDED_COMMUNITIES, 0103c00002010007,         origin:*:7,     rt:*:7
            0x4300000000000002, EXTENDED_COMMUNITIES, 4300000000000002,         all,            rt:*:*
            AS4200000000:1:2,   LARGE_COMMUNITIES,    fa56ea000000000100000002, *:1:0-5,        *:*
            """)
    void addsMatchesAndRemovesEachKindOfCommunity(
            String community, AttributeType type, String bytes, String matching, String other) throws IOException {
        Policy add = setting("add-communities = \"" + community + "\"");
        PathAttributes tagged = add.apply(add.apply(ROUTE));
        assertThat(HexFormat.of().formatHex(tagged.edit().get(type))).isEqualTo(bytes);
        String match = "{ match.community = \"%s\", action = accept }";
        assertThat(rules(match.formatted(community)).apply(tagged)).isNotNull();
        assertThat(rules(match.formatted(other)).apply(tagged)).isNull();
        assertThat(setting("remove-communities = \"" + other + "\"").apply(tagged))
                .isEqualTo(tagged);
        assertThat(setting("remove-communities = \"" + matching + "\"").apply(tagged))
                .isEqualTo(ROUTE);
    }

    @Test
    void aListMeansAnyUnlessAllAreAskedFor() throws IOException {
        PathAttributes one = setting("add-communities = \"1:1\"").apply(ROUTE);
        PathAttributes both = setting("add-communities = \"1:2:3\"").apply(one);
        Policy all = rules("{ match.all-communities = [\"1:1\", \"1:2:3\"], action = accept }");
        assertThat(rules("{ match.community = [\"1:1\", \"1:2:3\"], action = accept }")
                        .apply(one))
                .isNotNull();
        assertThat(all.apply(one)).isNull();
        assertThat(all.apply(both)).isNotNull();
    }

    @Test
    void aLongListIsTheSameInlineAndInAFileAndOneEntryMakesADifference() throws IOException {
        String entries = IntStream.range(0, 100_000)
                .mapToObj(n -> IpAddress.ipv4((10 << 24) + (n << 9)) + "/23 le 24\n")
                .collect(Collectors.joining());
        String policy = "\npolicies.p.rules = [{ match.prefix-list = long, action = accept }]";
        Policy inline = read("prefix-lists.long = [\n" + entries + "]" + policy);
        Files.writeString(folder.resolve("long.txt"), entries);
        Policy filed = read("prefix-lists.long.file = long.txt" + policy);
        assertThat(filed).isEqualTo(inline).hasSameHashCodeAs(inline).hasToString(inline.toString());
        assertThat(filed.apply(Prefix.parse("12.0.1.0/24"), ROUTE)).isNotNull();
        assertThat(filed.apply(Prefix.parse("12.0.1.0/25"), ROUTE)).isNull();
        Files.writeString(folder.resolve("long.txt"), entries.replace("12.0.0.0/23 le 24", "12.0.0.0/23"));
        Policy changed = read("prefix-lists.long.file = long.txt" + policy);
        assertThat(changed).isNotEqualTo(inline).doesNotHaveToString(inline.toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            set.med = 1                                          | write action = accept, reject or continue
            set.med = 1, action = reject                         | has no effect on a route that is rejected
            set.prepend = 3, action = accept                     | prepend-own = 2
            set.add-communities = "1:*", action = accept         | stands for many communities
            set.next-hop = self, action = accept                 | next-hop-self
            set.next-hop = [192.0.2.1, 192.0.2.2], action = accept | two addresses of one family
            match.community = "70000:1", action = accept         | write a large one, like "70000:0:1"
            match.community = "rt:70000:70000", action = accept  | a number up to 65535
            match.community = 65000:1, action = accept           | needs quotes; write "65000:1"
            match.prefix-list = absent, action = accept          | no prefix list is named "absent"
            match.prefix = "10.0.0.0/8 le 7", action = accept    | must lie from 8 to 32
            match.prefix = "10.0.0.0/8 upto 9", action = accept  | write one like "10.0.0.0/8 ge 8 le 32"
            match.prefix = 10.0.0.0/8{8,9}, action = accept      | needs quotes; write "10.0.0.0/8{8,9}"
            match.prefix.file = absent.txt, action = accept      | absent.txt does not exist
            match.as-path = ^65001_, action = accept             | needs quotes; write "^65001_"
            match.as-path = "^[0-9]+$", action = accept          | whole AS numbers, not digits
            match.as-path = "_6500._", action = accept           | whole AS numbers, not digits
            match.as-path = "(1 2", action = accept              | a ) is missing
            match.as-path = "((.{999}){999}){999}", action = accept | limit of 1000 states
            """)
    void namesTheLineAndTheFix(String rule, String fix) {
        assertThatThrownBy(() -> rules("{ " + rule + " }"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("bgp.conf:2: ")
                .hasMessageContaining(fix);
    }

    private Policy setting(String edits) throws IOException {
        return rules("{ set { " + edits + " }, action = accept }");
    }

    private Policy rules(String rules) throws IOException {
        return read("policies.p.rules = [\n" + rules + "]");
    }

    private Policy read(String bgp) throws IOException {
        Section section = HoconFile.read(Files.writeString(folder.resolve("bgp.conf"), bgp));
        return new PolicyReader(section, 65000)
                .policy(Section.of(Map.of("import", "p")).get("import"));
    }
}
