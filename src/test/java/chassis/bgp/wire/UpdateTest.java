package chassis.bgp.wire;

import static chassis.bgp.wire.Wire.EXTERNAL;
import static chassis.bgp.wire.Wire.MANDATORY;
import static chassis.bgp.wire.Wire.MARKER;
import static chassis.bgp.wire.Wire.NEXT_HOP;
import static chassis.bgp.wire.Wire.NLRI;
import static chassis.bgp.wire.Wire.ORIGIN;
import static chassis.bgp.wire.Wire.PATH;
import static chassis.bgp.wire.Wire.announcement;
import static chassis.bgp.wire.Wire.assertRefused;
import static chassis.bgp.wire.Wire.attributes;
import static chassis.bgp.wire.Wire.hex;
import static chassis.bgp.wire.Wire.message;
import static chassis.bgp.wire.Wire.split;
import static chassis.bgp.wire.Wire.table;
import static chassis.bgp.wire.Wire.update;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.PackedPrefixes;
import chassis.net.Prefix;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateTest {
    private static final Prefix PREFIX = Prefix.parse("10.0.0.0/24");
    private static final PathAttributes PLAIN = PathAttributes.of(IpAddress.parse("192.0.2.2"), 65001);

    /** Sections 4.3 and 5, and RFC 1997. */
    @Test
    void anAnnouncementGoesBothWaysRfc4271() {
        byte[] bytes = hex(MARKER + "004b 02 0000 0030 40010102 400214 0202 0000fde9 fa56ea00 0102 00000001 00000002"
                + "400304c0000202 800404ffffffff c00804fde90007 180a0000");
        PathAttributes route = table(bytes, EXTERNAL).get(PREFIX);
        assertThat(route).hasToString("via 192.0.2.2 path 65001 4200000000 {1 2}");
        assertThat(route.origin()).isEqualTo(Origin.INCOMPLETE);
        assertThat(route.med()).isEqualTo(0xffffffffL);
        assertThat(route.communities()).containsExactly(0xfde90007);
        assertThat(announcement(route, true)).isEqualTo(bytes);
    }

    /** Section 6. */
    @Test
    void anAs4PathLosesJustItsConfederationSegmentsRfc6793() {
        String paths = "400206 0202 fde9 5ba0" + "c0110c 0301 0000fc00 0201 fa56ea00";
        assertThat(attributes(ORIGIN + NEXT_HOP + paths, Wire.TWO_BYTE))
                .hasToString("via 192.0.2.2 path 65001 4200000000");
    }

    /** Section 3. */
    @Test
    void aRepeatedLargeCommunityIsRemovedRfc8092() {
        String one = "0000fde9 00000001 00000002";
        String other = "0000fde9 00000001 00000001";
        PathAttributes route = attributes(MANDATORY + "c02030" + one + other + other + one, EXTERNAL);
        assertThat(announcement(route, true)).isEqualTo(update("", MANDATORY + "c02018" + one + other, NLRI));
    }

    /** Section 4.3. */
    @Test
    void aWithdrawalGoesBothWaysRfc4271() throws BgpException {
        byte[] bytes = hex(MARKER + "001c 02 0005 180a0000 00 0000");
        List<Prefix> prefixes = List.of(PREFIX, Prefix.parse("0.0.0.0/0"));
        UpdateWriter writer = new UpdateWriter(Family.IPV4, true);
        prefixes.forEach(writer::withdraw);
        assertThat(writer.finish()).isEqualTo(bytes);
        Update update = Update.decode(bytes, 0, EXTERNAL);
        assertThat(update.withdrawn()).flatMap(PackedPrefixes::toList).isEqualTo(prefixes);
        assertThat(update.endOfRib()).isNull();
    }

    /** Section 2. */
    @ParameterizedTest
    @CsvSource({"IPV4, 0017 02 0000 0000", "IPV6, 001d 02 0000 0006 800f03 0002 01"})
    void endOfRibGoesBothWaysRfc4724(Family family, String rest) throws BgpException {
        assertThat(UpdateWriter.endOfRib(family)).isEqualTo(hex(MARKER + rest));
        assertThat(Update.decode(hex(MARKER + rest), 0, EXTERNAL).endOfRib()).isEqualTo(family);
    }

    /** Sections 3 and 4. RFC 7606, 5.1 puts the multiprotocol attribute in front. */
    @Test
    void ipv6GoesBothWaysRfc4760() throws BgpException {
        Prefix prefix = Prefix.parse("2001:db8:1::/48");
        PathAttributes route = PathAttributes.of(IpAddress.parse("2001:db8::2"), 65001);
        String nextHop = "20010db8000000000000000000000002";
        byte[] reach = update("", "800e1c 0002 01 10" + nextHop + "00 3020010db80001" + ORIGIN + PATH, "");
        byte[] unreach = update("", "800f0a 0002 01 3020010db80001", "");
        UpdateWriter writer = new UpdateWriter(Family.IPV6, true);
        writer.announce(prefix, route);
        writer.withdraw(prefix);
        assertThat(split(writer.finish())).containsExactly(reach, unreach);
        assertThat(table(reach, EXTERNAL)).isEqualTo(Map.of(prefix, route));
        assertThat(Update.decode(unreach, 0, EXTERNAL).withdrawn())
                .flatMap(PackedPrefixes::toList)
                .containsExactly(prefix);

        String linkLocal = "fe800000000000000000000000000002";
        byte[] both = update("", "800e2c 0002 01 20" + nextHop + linkLocal + "00 3020010db80001" + ORIGIN + PATH, "");
        assertThat(table(both, EXTERNAL)).isEqualTo(Map.of(prefix, route));
    }

    /** Routes cross the fabric with their next hops as text, and some speakers give these on an IPv4 session. */
    @Test
    void anIpv4MappedNextHopStaysIpv6() {
        byte[] reach = update(
                "",
                "800e22 0002 01 10 00000000000000000000ffffc0000202 00 60 00000000000000000000ffff" + ORIGIN + PATH,
                "");
        IpAddress nextHop = IpAddress.parse("::ffff:192.0.2.2");
        assertThat(table(reach, EXTERNAL))
                .isEqualTo(Map.of(Prefix.parse("::ffff:0.0.0.0/96"), PathAttributes.of(nextHop, 65001)));
        assertThat(nextHop).hasToString("::ffff:192.0.2.2");
    }

    @Test
    void orderAndLengthEncodingDoNotMakeAttributesDiffer() {
        assertThat(attributes(NEXT_HOP + "50020006 0201 0000fde9" + "6f010100", EXTERNAL))
                .isEqualTo(PLAIN)
                .hasSameHashCodeAs(PLAIN);
    }

    /** Sections 3, 4 and 7, and RFC 7607, 2. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "no ORIGIN," + PATH + NEXT_HOP,
        "no AS_PATH," + ORIGIN + NEXT_HOP,
        "no NEXT_HOP," + ORIGIN + PATH,
        "undefined ORIGIN, 40010103" + PATH + NEXT_HOP,
        "long ORIGIN, 4001020000" + PATH + NEXT_HOP,
        "optional ORIGIN, c0010100" + PATH + NEXT_HOP,
        "unknown segment type," + ORIGIN + "400206 0901 0000fde9" + NEXT_HOP,
        "empty segment," + ORIGIN + "400202 0200" + NEXT_HOP,
        "segment overrun," + ORIGIN + "400206 0202 0000fde9" + NEXT_HOP,
        "segment underrun," + ORIGIN + "400207 0201 0000fde9 02" + NEXT_HOP,
        "AS 0," + ORIGIN + "40020a 0202 0000fde9 00000000" + NEXT_HOP,
        "short NEXT_HOP," + ORIGIN + PATH + "400303 c00002",
        "multicast NEXT_HOP," + ORIGIN + PATH + "400304 e0000001",
        "short MED," + MANDATORY + "800403 000000",
        "empty COMMUNITIES," + MANDATORY + "c00800",
        "ragged COMMUNITIES," + MANDATORY + "c00805 0000000000",
        "ragged extended communities," + MANDATORY + "c01004 00000000",
        "ragged large communities," + MANDATORY + "c02004 00000000",
        "ragged IPv6 extended communities," + MANDATORY + "c01908 0000000000000000",
        "short ATTR_SET," + MANDATORY + "c08003 000000",
        "ATTR_SET with a cut attribute," + MANDATORY + "c08008 0000fde9 40010200",
        "ATTR_SET with routes," + MANDATORY + "c0800a 0000fde9 800f03000201",
        "optional ATOMIC_AGGREGATE," + MANDATORY + "c00600",
        "non-transitive AGGREGATOR," + MANDATORY + "800708 0000fde9 0a000001",
        "value past the field," + MANDATORY + "c00808 00000000",
        "head past the field," + MANDATORY + "d00800",
        "the stronger of two errors," + MANDATORY + "40060100 c00800"
    })
    void theseErrorsWithdrawTheRoutesRfc7606(String error, String attributes) throws BgpException {
        Update update = Update.decode(update("", attributes, NLRI), 0, EXTERNAL);
        assertThat(update.announced()).isEmpty();
        assertThat(update.withdrawn()).flatMap(PackedPrefixes::toList).containsExactly(PREFIX);
        assertThat(update.problem()).contains("withdrawn");
    }

    /** Sections 3 and 7, RFC 7607, 2, RFC 6793, 6 and RFC 4271, 5. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "long ATOMIC_AGGREGATE, 400601 00",
        "short AGGREGATOR, c00706 fde9 c0000202",
        "AGGREGATOR of AS 0, c00708 00000000 c0000202",
        "external LOCAL_PREF, 400504 000000c8",
        "short external LOCAL_PREF, 400501 00",
        "external ORIGINATOR_ID, 800904 c0000202",
        "external CLUSTER_LIST, 800a04 c0000202",
        "reserved type 0, c00000",
        "second ORIGIN, 400101 02",
        "AS4_PATH from a 4-byte speaker, c01106 0201 00030d40",
        "unknown and not transitive, 80f001 00"
    })
    void theseAttributesAreDiscardedRfc7606(String error, String attribute) {
        assertThat(attributes(MANDATORY + attribute, EXTERNAL)).isEqualTo(PLAIN);
    }

    /** Sections 3, 5.3 and 7.11, and RFC 4271, 6.3. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "withdrawn length, 0001 0000, 0301",
        "attribute length, 0000 0001, 0301",
        "withdrawn prefix cut short, 0002 180a 0000, 030a",
        "prefix too long, 0000 0014" + MANDATORY + "21 0a00000000, 030a",
        "prefix cut short, 0000 0014" + MANDATORY + "18 0a00, 030a",
        "unknown well-known attribute, 0000 0004 40f00107, 0302 40f00107",
        "bad ORIGIN and no routes, 0000 0004 40010109, 0301",
        "MP_UNREACH_NLRI overruns, 0000 000c 40010100 800f09000101180a, 0301",
        "MP_UNREACH_NLRI twice, 0000 000c 800f03000201 800f03000201, 0301",
        "short MP_UNREACH_NLRI, 0000 0005 800f020002, 0309 800f020002",
        "short MP_REACH_NLRI, 0000 0007 800e0400020100, 0309 800e0400020100"
    })
    void theseErrorsEndTheSessionRfc7606(String error, String body, String notification) {
        assertRefused(() -> Update.decode(message(2, body), 0, EXTERNAL), notification);
    }

    /** Section 7.11. */
    @ParameterizedTest
    @ValueSource(strings = {"800e09 0002 01 04 c0000202 00", "800e09 0002 01 10 20010db8 00"})
    void aNextHopThatHidesThePrefixesEndsTheSessionRfc7606(String reach) {
        assertThatExceptionOfType(BgpException.class)
                .isThrownBy(() -> Update.decode(update("", reach + ORIGIN + PATH, ""), 0, EXTERNAL))
                .withMessageContaining("3/9");
    }
}
