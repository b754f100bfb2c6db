package chassis.bgp.wire;

import static chassis.bgp.wire.Wire.EXTERNAL;
import static chassis.bgp.wire.Wire.MANDATORY;
import static chassis.bgp.wire.Wire.NEXT_HOP;
import static chassis.bgp.wire.Wire.NLRI;
import static chassis.bgp.wire.Wire.ORIGIN;
import static chassis.bgp.wire.Wire.PATH;
import static chassis.bgp.wire.Wire.TWO_BYTE;
import static chassis.bgp.wire.Wire.message;
import static chassis.bgp.wire.Wire.table;
import static chassis.bgp.wire.Wire.update;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.policy.Export;
import chassis.bgp.policy.Identity;
import chassis.bgp.policy.Policy;
import chassis.bgp.policy.Relation;
import chassis.net.Family;
import chassis.net.PackedPrefixes;
import chassis.net.Prefix;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** An unchecked exception from a peer's bytes would kill the active engine, and then the one that reads them next. */
class MutationTest {
    private static final String OPTIONAL = "800404 00000005 400504 00000064 400600 c00808 fde90001 fde90002"
            + "c01010 0002fde900000001 4002fde900000001 c0200c 0000fde9 00000001 00000002 d0f00002 abcd";

    private static final List<byte[]> SAMPLES = List.of(
            Wire.open(4_200_000_000L, 90, "192.0.2.2").encode(),
            message(1, "04 fde9 005a c0000202 ff ff 0015 020012 010400020001 40020078 0200 41040000fde9"),
            message(3, "0602 0161"),
            message(5, "0001 00 01"),
            update("080b 00", MANDATORY + "c00708 00030d40 0a000001" + OPTIONAL, NLRI + "200a000001"),
            update(
                    "",
                    ORIGIN + "40020c 0202 fde9 5ba0 0102 0007 5ba0" + NEXT_HOP + "c00706 5ba0 0a000001"
                            + "c01110 0201 00030d40 0102 00000007 00030d41 c01208 00030d40 0a000001",
                    NLRI),
            update(
                    "",
                    "800e1c 0002 01 10 20010db8000000000000000000000002 00 3020010db80001"
                            + "800f0a 0002 01 3020010db80002" + ORIGIN + PATH,
                    ""),
            update("", "800e0d 0001 01 04 c0000202 00" + NLRI + ORIGIN + PATH, ""));

    @Property(tries = 10, seed = "42", shrinking = ShrinkingMode.OFF)
    void aDamagedMessageIsRefusedOrGivesRoutesThatCanBePassedOn(@ForAll long seed) {
        Random random = new Random(seed);
        int refused = 0;
        int passedOn = 0;
        for (int i = 0; i < 5000; i++) {
            byte[] bytes = mutate(SAMPLES.get(random.nextInt(SAMPLES.size())), random);
            try {
                passedOn += read(bytes, random.nextBoolean() ? EXTERNAL : TWO_BYTE);
            } catch (BgpException e) {
                assertThat(e.notification().code()).isBetween(1, 3);
                refused++;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("on " + HexFormat.of().formatHex(bytes), e);
            }
        }
        assertThat(refused).isGreaterThan(500);
        assertThat(passedOn).isGreaterThan(100);
    }

    /** Most keep a true length in the header, or they would get no further. */
    private static byte[] mutate(byte[] sample, Random random) {
        int length = random.nextInt(5) == 0 ? random.nextInt(Header.BYTES, sample.length + 8) : sample.length;
        byte[] bytes = Arrays.copyOf(sample, length);
        bytes[17] = (byte) length;
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            int at = random.nextInt(17, length);
            bytes[at] = (byte)
                    switch (random.nextInt(4)) {
                        case 0 -> random.nextInt(256);
                        case 1 -> random.nextInt(19);
                        case 2 -> bytes[at] + random.nextInt(-2, 3);
                        default -> bytes[at] ^ 1 << random.nextInt(8);
                    };
        }
        return bytes;
    }

    /** Returns how many announcements the message has. */
    private static int read(byte[] bytes, Dialect dialect) throws BgpException {
        if (Header.wholeMessages(bytes) == 0) {
            return 0;
        }
        byte[] message = Arrays.copyOf(bytes, Header.length(bytes, 0));
        switch (Header.type(message, 0)) {
            case OPEN -> assertThat(Open.decode(message, 0).holdSeconds()).isNotIn(1, 2);
            case NOTIFICATION ->
                assertThat(Notification.decode(message, 0).encode()).isEqualTo(message);
            case ROUTE_REFRESH -> RouteRefresh.decode(message, 0);
            case KEEPALIVE -> assertThat(message).isEqualTo(Header.keepalive());
            case UPDATE -> {
                Update update = Update.decode(message, 0, dialect);
                update.withdrawn().forEach(PackedPrefixes::toList);
                update.announced().forEach(MutationTest::passOn);
                return update.announced().size();
            }
        }
        return 0;
    }

    /** A standby must read from a snapshot and from the outbound stream just what the active engine holds. */
    private static void passOn(Update.Announcement announcement) {
        PathAttributes route = announcement.attributes();
        Family family = announcement.prefixes().family();
        assertThat(route.toString()).startsWith("via ");
        for (Prefix prefix : announcement.prefixes().toList()) {
            assertReadBack(UpdateWriter.canonical(family), Dialect.CANONICAL, prefix, route);
            for (Dialect dialect : List.of(EXTERNAL, TWO_BYTE)) {
                PathAttributes exported = new Export(
                                Policy.ALL,
                                new Identity(65000, route.nextHop(), route.nextHop()),
                                Relation.EXTERNAL,
                                route.nextHop(),
                                false,
                                dialect.fourByteAs(),
                                4096,
                                null)
                        .apply(null, route, Relation.EXTERNAL, route.nextHop());
                if (exported != null) {
                    assertReadBack(new UpdateWriter(family, dialect.fourByteAs()), dialect, prefix, exported);
                }
            }
        }
    }

    private static void assertReadBack(UpdateWriter writer, Dialect dialect, Prefix prefix, PathAttributes route) {
        writer.announce(prefix, route);
        assertThat(table(writer.finish(), dialect)).isEqualTo(Map.of(prefix, route));
    }
}
