package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.fib.Application;
import chassis.net.Prefix;
import chassis.rip.CircuitSettings;
import chassis.rip.CircuitSettings.SplitHorizon;
import chassis.rip.RipSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RipReaderTest {
    @TempDir
    Path folder;

    @Test
    void hasTheStandardsDefaults() throws IOException {
        RipConfig rip = read("").chassis().rip();
        assertThat(rip.card()).isEqualTo("lc0");
        assertThat(rip.settings())
                .isEqualTo(new RipSettings(
                        520,
                        Duration.ofSeconds(30),
                        Duration.ofSeconds(180),
                        Duration.ofSeconds(120),
                        1,
                        0,
                        List.of(new CircuitSettings(
                                "eth1", null, 1, false, SplitHorizon.POISONED_REVERSE, List.of()))));
        assertThat(rip.offers(Application.STATIC, Prefix.parse("10.0.0.0/8"))).isFalse();
    }

    @Test
    void survivesItsOwnTextAndPrintsNoKey() throws IOException {
        RipConfig rip = read("""
                        listen = "127.0.0.1:5520", cost = 2, timers.update = 500ms
                        neighbours = ["127.0.0.2:5521", { address = 192.0.2.7, cost = 3, authentication = none }]
                        authentication = [{ type = md5, key = 0071.50 }, { type = hmac-sha-1, key-id = 2, key = "${x}" }]
                        redistribute = [static, bgp], bgp-prefixes = ["198.18.0.0/15"], redistribute-tag = 7
                        """).chassis().rip();
        assertThat(RipConfig.parse(rip.text())).isEqualTo(rip);
        assertThat(rip.toString()).doesNotContain("71.5", "${x}");
        assertThat(rip.settings().timeout()).hasSeconds(3);
        assertThat(rip.settings().circuits())
                .extracting(
                        one -> one.name() + " " + one.cost() + " " + one.keys().size())
                .containsExactly("eth1 2 2", "127.0.0.2:5521 2 2", "192.0.2.7:520 3 0");
        assertThat(rip.offers(Application.BGP, Prefix.parse("198.19.4.0/24"))).isTrue();
        assertThat(rip.offers(Application.BGP, Prefix.parse("198.0.0.0/8"))).isFalse();
        assertThat(rip.offers(Application.STATIC, Prefix.parse("198.0.0.0/8"))).isTrue();
        assertThat(rip.offers(Application.STATIC, Prefix.parse("2001:db8::/32")))
                .isFalse();
    }

    @Test
    void warnsOfAllOfBgp() throws IOException {
        assertThat(read("redistribute = [bgp]").warnings())
                .singleElement()
                .asString()
                .contains("bgp-prefixes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            neighbors = [192.0.2.2]                                  | neighbours
            line-card = lc9                                          | no line card is named
            interfaces = [eth1, eth1]                                | listed twice
            interfaces = ["a b"]                                     | not the name of an interface
            neighbours = [224.0.0.9]                                 | not the address of a host
            neighbours = ["2001:db8::1"]                             | IPv4 only
            cost = 16                                                | from 1 to 15
            timers.timeout = 30s                                     | longer than the update time
            redistribute = [rip]                                     | is not known
            bgp-prefixes = ["10.0.0.0/8"]                            | add bgp to redistribute
            authentication = sesame                                  | must be none, or a block
            authentication { type = md5, key = sesame-sesame-sesame } | 1 to 16 bytes for md5, and has 20
            authentication = [{type=md5, key=sesame}, {type=md5, key=b}] | two keys have the key-id 1
            """)
    void namesTheLineAndTheFixButNoKey(String line, String message) {
        assertThatThrownBy(() -> read(line))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("chassis.conf:6", message)
                .hasMessageNotContaining("sesame");
    }

    private Configuration read(String more) throws IOException {
        return Configuration.read(Files.writeString(folder.resolve("chassis.conf"), """
                chassis {
                  asn = 65000, router-id = 192.0.2.1
                  engines.re0 { fabric = "127.0.0.1:25520", api = "127.0.0.1:8520" }
                  line-cards.lc0 { fabric = "127.0.0.1:25530", api = "127.0.0.1:8530" }
                  rip { interfaces = [eth1]
                    %s
                  }
                }
                """.formatted(more)));
    }
}
