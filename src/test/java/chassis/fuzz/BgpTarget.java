package chassis.fuzz;

import static chassis.bgp.wire.Wire.hex;

import chassis.bgp.policy.CommunityPattern;
import chassis.bgp.policy.Condition;
import chassis.bgp.policy.Edits;
import chassis.bgp.policy.PathExpression;
import chassis.bgp.policy.Policy;
import chassis.bgp.policy.Rule;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.ChecksumMessage;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.FailoverAnnouncement;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Notification;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.RouteRefresh;
import chassis.bgp.wire.Update;
import chassis.bgp.wire.UpdateWriter;
import chassis.net.ByteWriter;
import chassis.net.PackedPrefixes;
import java.util.List;
import java.util.stream.Stream;

/**
 * A message of any type, and for an UPDATE what happens to its routes next. The input is a byte for the dialect, the
 * type and the body; the marker and length are supplied, or hardly any input would get past them.
 */
final class BgpTarget implements Target {
    private static final String ORIGIN_AND_PATH = "40010100 400206 0201 0000fde9";
    private static final String NEXT_HOP = "400304 c0000202";
    private static final String IPV6_HOST = "20010db8000000000000000000000002";
    private static final List<CommunityPattern> COMMUNITIES = Stream.of("65001:1", "rt:65001:1", "65001:1:2")
            .map(CommunityPattern::parse)
            .toList();
    private static final Policy POLICY = new Policy(
            "fuzz",
            List.of(new Rule(
                    new Condition.AnyOf(List.of(
                            new Condition.PathMatches(PathExpression.parse("^65001+ .* [1-100]$")),
                            new Condition.HasCommunity(COMMUNITIES))),
                    new Edits(1L, 1L, List.of(), List.of(65000L), COMMUNITIES, COMMUNITIES),
                    Rule.Action.ACCEPT)),
            true);

    @Override
    public boolean read(byte[] input) {
        FailoverAnnouncement.decode(input);
        try {
            Header.wholeMessages(input);
        } catch (BgpException e) {
            e.notification().encode();
        }
        if (input.length < 2) {
            return false;
        }
        byte[] message = new ByteWriter()
                .bytes(hex("ff".repeat(16)))
                .u16(Header.BYTES + input.length - 2)
                .bytes(input, 1, input.length)
                .toArray();
        try {
            Header.wholeMessages(message, true);
            return decode(message, new Dialect((input[0] & 1) != 0, (input[0] & 2) != 0));
        } catch (BgpException e) {
            e.notification().encode();
            return false;
        }
    }

    private static boolean decode(byte[] message, Dialect dialect) throws BgpException {
        return switch (Header.type(message, 0)) {
            case OPEN -> Open.decode(message, 0).asn() > 0;
            case NOTIFICATION -> !Notification.decode(message, 0).toString().isEmpty();
            case ROUTE_REFRESH -> RouteRefresh.decode(message, 0) != null;
            case CHECKSUM -> ChecksumMessage.decode(message, 0) != null;
            case KEEPALIVE -> true;
            case UPDATE -> {
                Update update = Update.decode(message, 0, dialect);
                update.withdrawn().forEach(PackedPrefixes::toList);
                update.announced().forEach(announcement -> passOn(announcement, dialect));
                yield update.problem() == null;
            }
        };
    }

    private static void passOn(Update.Announcement announcement, Dialect dialect) {
        PathAttributes route = POLICY.apply(announcement.attributes());
        if (!route.toString().isEmpty() && UpdateWriter.fits(route, dialect.fourByteAs())) {
            UpdateWriter writer = new UpdateWriter(announcement.prefixes().family(), dialect.fourByteAs());
            announcement.prefixes().forEach((high, low, length) -> writer.add(high, low, length, route));
            writer.finish();
        }
    }

    @Override
    public List<byte[]> seeds() {
        return List.of(
                hex("03 01 04 fde9 005a c0000202 18 0216 010400020001 4006 4078 00010180 0200 41040000fde9"),
                hex("03 01 04 fde9 005a c0000202 ff ff 0009 020006 41040000fde9"),
                hex("03 03 0602 03 627965"),
                hex("03 04"),
                hex("03 05 0001 00 01"),
                hex("03 ef 0001 01 02 00 0000000000000001"),
                update(
                        1,
                        ORIGIN_AND_PATH + NEXT_HOP + "800404 00000005 400504 00000064 400600 c00708 00030d40 0a000001"
                                + "c00804 fde90001 800904 0a000001 800a04 0a000002 c01008 0002fde900000001"
                                + "c0200c 0000fde9 00000001 00000002 d0f00002 abcd",
                        "18 c63364 20 0a000001"),
                update(
                        2,
                        "40010100 40020c 0202 fde9 5ba0 0102 0007 5ba0" + NEXT_HOP + "c00706 5ba0 0a000001"
                                + "c01110 0201 00030d40 0102 00000007 00030d41 c01208 00030d40 0a000001",
                        "18 c63364"),
                update(
                        3,
                        "800e2c 0002 01 20" + IPV6_HOST + "fe800000000000000000000000000002 00 3020010db80001"
                                + "800f0a 0002 01 3020010db80002" + ORIGIN_AND_PATH,
                        ""));
    }

    private static byte[] update(int dialect, String attributes, String routes) {
        return hex("%02x 02 0002 080b %04x".formatted(dialect, hex(attributes).length) + attributes + routes);
    }
}
