package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.policy.PathExpression;
import chassis.bgp.policy.PrefixRange;
import chassis.bgp.policy.PrefixSet;
import chassis.bgp.wire.AsPath;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prefix lists and AS-path expressions, each against a slow and obvious way to the same answer. */
class PolicyMatchingTest {
    @Property(tries = 50, seed = "1")
    void aPrefixListAgreesWithTryingEveryEntry(@ForAll long seed) {
        Random random = new Random(seed);
        List<PrefixRange> entries =
                Stream.generate(() -> range(random)).limit(random.nextInt(40)).toList();
        PrefixSet.Builder builder = new PrefixSet.Builder();
        entries.forEach(builder::add);
        PrefixSet set = builder.build();
        Stream.generate(() -> range(random).prefix())
                .limit(200)
                .forEach(prefix -> assertThat(set.matches(prefix))
                        .isEqualTo(entries.stream()
                                .anyMatch(entry -> entry.prefix().contains(prefix)
                                        && prefix.length() >= entry.shortest()
                                        && prefix.length() <= entry.longest())));
    }

    @Property(tries = 300, seed = "1")
    void anExpressionAgreesWithJavasOverOneDigitNumbers(@ForAll long seed) {
        Random random = new Random(seed);
        String text = (random.nextBoolean() ? "^" : "") + expression(random, 3) + (random.nextBoolean() ? "$" : "");
        PathExpression expression = PathExpression.parse(text);
        Pattern reference = Pattern.compile(text.replace(" ", ""));
        for (int i = 0; i < 30; i++) {
            long[] path = random.longs(random.nextInt(6), 1, 4).toArray();
            assertThat(expression.matches(AsPath.sequence(path)))
                    .as("%s on %s", text, Arrays.toString(path))
                    .isEqualTo(reference
                            .matcher(Arrays.toString(path).replaceAll("\\D", ""))
                            .find());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            _65001_;                 true
            _6500_;                  false
            ^65001(_65001)*_1.10$;   true
            ^AS65001+ [^65001]$;     true
            ^[64512-65534]+$;        false
            ^.{3}$;                  true
            .{4,};                   false
            ^$;                      false
            """)
    void theIdiomsOfOtherRoutersMeanTheSame(String text, boolean matches) {
        assertThat(PathExpression.parse(text).matches(AsPath.sequence(65001, 65001, 65546)))
                .isEqualTo(matches);
    }

    @Test
    void aSetIsOneStepThatAnyMemberTakes() {
        byte[] path = HexFormat.of().parseHex("020100000001" + "01020000000200000003");
        assertThat(PathExpression.parse("^1 3$").matches(path)).isTrue();
        assertThat(PathExpression.parse("2 3").matches(path)).isFalse();
    }

    @Test
    @Timeout(60)
    void whatWouldBacktrackForEverEnds() {
        byte[] path = AsPath.sequence(LongStream.generate(() -> 1).limit(1000).toArray());
        assertThat(PathExpression.parse("^((1|.)* (.*)+)* 2$").matches(path)).isFalse();
    }

    private static PrefixRange range(Random random) {
        Family family = random.nextBoolean() ? Family.IPV4 : Family.IPV6;
        int length = random.nextInt(7) + (family == Family.IPV6 && random.nextBoolean() ? 64 : 0);
        Prefix prefix = new Prefix(new IpAddress(family, (long) random.nextInt(8) << 61, random.nextLong()), length);
        int shortest = length + random.nextInt(3);
        return new PrefixRange(prefix, shortest, shortest + random.nextInt(3));
    }

    private static String expression(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 1 : 4)) {
            case 0 -> List.of("1", "2", "3", ".", "[1 3]", "[^2-3]").get(random.nextInt(6));
            case 1 -> expression(random, depth - 1) + " " + expression(random, depth - 1);
            case 2 -> "(" + expression(random, depth - 1) + "|" + expression(random, depth - 1) + ")";
            default ->
                "(" + expression(random, depth - 1) + ")"
                        + List.of("*", "+", "?", "{2}", "{1,2}", "{2,}").get(random.nextInt(6));
        };
    }
}
