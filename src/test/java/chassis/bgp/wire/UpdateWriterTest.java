package chassis.bgp.wire;

import static chassis.bgp.wire.Wire.EXTERNAL;
import static chassis.bgp.wire.Wire.MANDATORY;
import static chassis.bgp.wire.Wire.NEXT_HOP;
import static chassis.bgp.wire.Wire.ORIGIN;
import static chassis.bgp.wire.Wire.TWO_BYTE;
import static chassis.bgp.wire.Wire.attributes;
import static chassis.bgp.wire.Wire.split;
import static chassis.bgp.wire.Wire.table;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The 4096 bytes of RFC 4271, 4.1. */
class UpdateWriterTest {
    @Test
    void aLinkLocalAddressFollowsTheOwnNextHopAloneAsRfc2545Section3Says() throws BgpException {
        IpAddress own = IpAddress.parse("2001:db8::1");
        UpdateWriter writer = new UpdateWriter(Family.IPV6, true).withLinkLocal(own, IpAddress.parse("fe80::9"));
        for (int i = 0; i < 2000; i++) {
            writer.announce(
                    new Prefix(new IpAddress(Family.IPV6, 0x20010db8L << 32 | i << 16, 0), 48),
                    PathAttributes.of(own, 65000));
        }
        int promised = writer.size();
        byte[] messages = writer.finish();
        assertThat(messages.length).isLessThanOrEqualTo(promised);
        assertThat(HexFormat.of().formatHex(messages))
                .contains("00020120" + "20010db8000000000000000000000001" + "fe800000000000000000000000000009" + "00");
        for (int at = 0; at < messages.length; at += Header.length(messages, at)) {
            assertThat(Header.length(messages, at)).isLessThanOrEqualTo(Header.MAX_MESSAGE_BYTES);
            assertThat(Update.decode(messages, at, Dialect.CANONICAL).announced())
                    .singleElement()
                    .matches(announced -> announced.attributes().nextHop().equals(own));
        }

        writer.announce(Prefix.parse("2001:db8::/32"), PathAttributes.of(IpAddress.parse("2001:db8::2"), 65000));
        assertThat(HexFormat.of().formatHex(writer.finish()))
                .contains("00020110")
                .doesNotContain("fe80");
    }

    /** The two mandatory lengths leave 4073 bytes, and the attributes take 20 of them. */
    @Test
    void aMessageIsFilledToItsLastByte() {
        UpdateWriter writer = new UpdateWriter(Family.IPV4, true);
        PathAttributes route = attributes(MANDATORY, EXTERNAL);
        for (int i = 0; i < 4053 / 3 + 1; i++) {
            writer.announce(new Prefix(IpAddress.ipv4(i << 16), 16), route);
        }
        assertThat(split(writer.finish())).extracting(message -> message.length).containsExactly(4096, 46);
        assertThat(writer.finish()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.2, true", "192.0.2.2, false", "2001:db8::2, true", "2001:db8::2, false"})
    void theLargestAttributesThatFitLeaveRoomForAHostRoute(String nextHop, boolean fourByteAs) {
        IpAddress address = IpAddress.parse(nextHop);
        int padding = 4096;
        while (!UpdateWriter.fits(padded(address, padding), fourByteAs)) {
            padding--;
        }
        UpdateWriter writer = new UpdateWriter(address.family(), fourByteAs);
        writer.announce(new Prefix(address, address.family().bits()), padded(address, padding));
        // The writer allows MP_REACH_NLRI a two-byte length, which one prefix does not need.
        assertThat(writer.finish()).hasSize(address.family() == Family.IPV4 ? 4096 : 4095);
    }

    @Property(tries = 30, seed = "41", shrinking = ShrinkingMode.OFF)
    void whatIsPackedIsReadBack(@ForAll long seed, @ForAll Family family, @ForAll boolean fourByteAs)
            throws BgpException {
        Random random = new Random(seed);
        IpAddress nextHop = IpAddress.parse(family == Family.IPV4 ? "192.0.2.2" : "2001:db8::2");
        UpdateWriter writer = new UpdateWriter(family, fourByteAs);
        Map<Prefix, PathAttributes> expected = new HashMap<>();
        for (int run = 0; run < 4; run++) {
            PathAttributes route = random.nextInt(3) == 0 ? null : padded(nextHop, random.nextInt(3900));
            for (int left = random.nextInt(1500); left > 0; left--) {
                IpAddress address = new IpAddress(family, random.nextLong(), random.nextLong());
                Prefix prefix = new Prefix(address, random.nextInt(family.bits() + 1));
                writer.add(prefix.address().high(), prefix.address().low(), prefix.length(), route);
                expected.compute(prefix, (key, before) -> route);
            }
        }
        int promised = writer.size();
        byte[] messages = writer.finish();
        assertThat(Header.wholeMessages(messages)).isEqualTo(messages.length).isLessThanOrEqualTo(promised);
        assertThat(table(messages, new Dialect(fourByteAs, true))).isEqualTo(expected);
    }

    @Test
    void aPathThatOutgrowsAMessageByWideningIsStillCopied() {
        PathAttributes route =
                attributes(ORIGIN + "50020e00" + ("02ff" + "fde9".repeat(255)).repeat(7) + NEXT_HOP, TWO_BYTE);
        assertThat(UpdateWriter.fits(route, false)).isTrue();
        assertThat(UpdateWriter.fits(route, true)).isFalse();
        UpdateWriter writer = UpdateWriter.canonical(Family.IPV4);
        writer.announce(Prefix.parse("10.0.0.0/24"), route);
        assertThat(table(writer.finish(), Dialect.CANONICAL).values()).containsExactly(route);
    }

    private static PathAttributes padded(IpAddress nextHop, int bytes) {
        return PathAttributes.of(nextHop, 65001, 200_000)
                .edit()
                .put(0xc0, 240, new byte[bytes])
                .build(nextHop);
    }
}
