package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.policy.Policy;
import chassis.net.Family;
import chassis.net.IpAddress;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerReaderTest {
    private static final String BASE = """
            asn = 65000
            router-id = 192.0.2.1
            engines.re0 { fabric = "127.0.0.1:2000", api = "127.0.0.1:3000" }
            line-cards.lc0 { fabric = "127.0.0.1:2001", api = "127.0.0.1:3001" }
            bgp.peers.a { address = 192.0.2.2, asn = 65001, import = all, export = all }
            """;

    @Test
    void aPeerInheritsFromItsGroupWhatItDoesNotSay() {
        PeerConfig peer = read("""
                bgp.groups.core { asn = 65000, route-reflector-client = on, hold-time = 30s, multihop = 3, families = [IPv6, ipv4] }
                bgp.peers.b { address = "2001:db8::2", group = core, hold-time = 9s, ttl-security = on }
                """).chassis().peers().get("b");

        assertThat(peer.holdTime()).hasSeconds(9);
        assertThat(peer.routing().client()).isTrue();
        assertThat(peer.routing().families()).containsExactly(Family.IPV4, Family.IPV6);
        assertThat(peer.security().ttl()).isEqualTo(255);
        assertThat(peer.security().minTtl()).isEqualTo(253);
    }

    @Test
    void anInternalPeerNeedsNoPolicyRfc8212() {
        Configuration read = read("bgp.peers.b { address = 192.0.2.3, asn = 65000 }");

        assertThat(read.warnings()).isEmpty();
        assertThat(read.chassis().peers().get("b").exportPolicy()).isEqualTo(Policy.ALL);
    }

    @Test
    void aPeerOnAPacketPortNeedsNeitherAListenerNorANextHop() {
        PeerConfig peer = read("""
                line-cards.lc0.ports.p0 { tun = ch0, addresses = ["192.0.2.1/24", "2001:db8::1/64"] }
                bgp.peers.a { passive = true, families = [ipv4, ipv6] }
                """).chassis().peers().get("a");

        assertThat(peer.routing().nextHops()).containsExactly(IpAddress.parse("2001:db8::1"));
    }

    @Test
    void aPasswordIsNeverPrintedButResetsTheSessionWhenItChanges() {
        ChassisConfig one = read("bgp.peers.a.password = sesame").chassis();
        ChassisConfig other = read("bgp.peers.a.password = simsim").chassis();

        assertThat(one).isNotEqualTo(other).asString().doesNotContain("sesame");
        assertThat(one.peers().get("a").sessionTerms())
                .isNotEqualTo(other.peers().get("a").sessionTerms());
        assertThatThrownBy(() -> read("bgp.peers.a.password = " + "sesame".repeat(14)))
                .hasMessageContaining("1 to 80 bytes")
                .hasMessageNotContaining("sesame");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bgp.peers.a.group = core                       | no peer group is named "core"
            bgp.groups.g.address = 192.0.2.9               | unknown key "address"
            bgp.peers.a.families = []                      | must name ipv4, ipv6 or both
            bgp.peers.a.families = [ipv4, ipv6]            | next-hop = "2001:db8::1"
            bgp.peers.a.next-hop = [192.0.2.1, 192.0.2.9]  | at most one IPv4 and one IPv6
            bgp.peers.a.next-hop = "fe80::1"               | is link-local
            bgp.peers.a.address = "fe80::2"                | is link-local
            bgp.policies.p.rules = [{ set.next-hop = "fe80::1", action = accept }] | is link-local
            bgp.peers.a.route-reflector-client = on        | must be an internal peer
            bgp.peers.a.multihop = 256                     | from 1 to 255
            bgp.peers.a.max-prefixes = 0                   | from 1 to 100000000
            bgp.originate = ["10.0.0.1/8"]                 | write 10.0.0.0/8
            bgp.redistribute = [bgp]                       | choose from connected, static, rip
            bgp.cluster-id = "::1"                         | as an IPv4 address
            """)
    void aMistakeIsNamed(String line, String message) {
        assertThatThrownBy(() -> read(line)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    private static Configuration read(String more) {
        return Configuration.read(
                Section.of(ConfigFactory.parseString(BASE + more).root().unwrapped()), Path.of("test.conf"));
    }
}
