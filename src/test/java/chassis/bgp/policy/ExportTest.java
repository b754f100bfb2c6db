package chassis.bgp.policy;

import static chassis.bgp.wire.Wire.EXTERNAL;
import static chassis.bgp.wire.Wire.MANDATORY;
import static chassis.bgp.wire.Wire.NEXT_HOP;
import static chassis.bgp.wire.Wire.NLRI;
import static chassis.bgp.wire.Wire.ORIGIN;
import static chassis.bgp.wire.Wire.announcement;
import static chassis.bgp.wire.Wire.attributes;
import static chassis.bgp.wire.Wire.hex;
import static chassis.bgp.wire.Wire.update;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.PathAttributes;
import chassis.net.IpAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportTest {
    private static final IpAddress SELF = IpAddress.parse("192.0.2.1");

    private static final String OWN_NEXT_HOP = "400304 c0000201";

    /** Section 5, and RFC 4360, 6. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "MED stays behind, 800404 00000005, ''",
        "LOCAL_PREF stays behind, 400504 000000c8, ''",
        "aggregation passes, 400600 c00708 00000007 0a000001, 400600 c00708 00000007 0a000001",
        "a partial bit is kept, e00804 fde90001, e00804 fde90001",
        "the unknown becomes partial, c0f001 07, e0f001 07",
        "transitive extended communities pass, c01010 4002fde900000001 0002fde900000002, c01008 0002fde900000002",
        "no empty attribute is left, c01008 4002fde900000001, ''"
    })
    void aRouteLeavesWithTheOwnAsAndNextHopRfc4271(String rule, String received, String sent) {
        PathAttributes exported = export(Policy.ALL, attributes(MANDATORY + received, Dialect.CANONICAL));
        assertThat(announcement(exported, true))
                .isEqualTo(update("", ORIGIN + "40020a 0202 0000fde8 0000fde9" + OWN_NEXT_HOP + sent, NLRI));
    }

    /** Section 5.1.2. */
    @Test
    void aSetOrAFullSequenceGetsANewSegmentInFrontRfc4271() {
        assertThat(export(Policy.ALL, attributes(ORIGIN + "400206 0101 0000fde9" + NEXT_HOP, EXTERNAL))
                        .asPath())
                .isEqualTo(hex("0201 0000fde8 0101 0000fde9"));
        String full = "02ff" + "0000fde9".repeat(255);
        assertThat(announcement(export(Policy.ALL, attributes(ORIGIN + "500203fe" + full + NEXT_HOP, EXTERNAL)), true))
                .isEqualTo(update("", ORIGIN + "50020404 0201 0000fde8" + full + OWN_NEXT_HOP, NLRI));
    }

    @ParameterizedTest
    @CsvSource({"ffffff01, true", "ffffff02, true", "ffffff03, true", "ffffff04, false", "fde9ff01, false"})
    void threeWellKnownCommunitiesConfineARouteRfc1997(String community, boolean confined) {
        PathAttributes route = attributes(MANDATORY + "c00808 fde90001" + community, EXTERNAL);
        assertThat(export(Policy.ALL, route) == null).isEqualTo(confined);
    }

    @Test
    void thePolicyNoneExportsNothing() {
        assertThat(export(Policy.NONE, attributes(MANDATORY, EXTERNAL))).isNull();
    }

    private static PathAttributes export(Policy policy, PathAttributes route) {
        return new Export(policy, new Identity(65000, SELF, SELF), Relation.EXTERNAL, SELF, false, true, 4096, null)
                .apply(null, route, Relation.EXTERNAL, SELF);
    }
}
