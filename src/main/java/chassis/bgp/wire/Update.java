package chassis.bgp.wire;

import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.PackedPrefixes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An UPDATE (RFC 4271, 4.3, and RFC 4760). Withdrawals take effect before announcements.
 *
 * @param withdrawn includes routes that were announced with unusable attributes
 * @param endOfRib the family whose table this message ends (RFC 4724, 2)
 * @param problem an error that the session survives
 */
public record Update(
        List<PackedPrefixes> withdrawn,
        List<Announcement> announced,
        @Nullable Family endOfRib,
        @Nullable String problem) {

    /** Prefixes that share their attributes. */
    public record Announcement(PackedPrefixes prefixes, PathAttributes attributes) {}

    /** Reads the message at {@code at}, whose header is sound. The result refers to {@code data}. */
    public static Update decode(byte[] data, int at, Dialect dialect) throws BgpException {
        int end = at + Header.length(data, at);
        int withdrawnFrom = at + Header.BYTES + 2;
        int attributesFrom = withdrawnFrom + Bytes.u16(data, withdrawnFrom - 2) + 2;
        if (attributesFrom > end || attributesFrom + Bytes.u16(data, attributesFrom - 2) > end) {
            throw new BgpException(ErrorCode.MALFORMED_ATTRIBUTE_LIST, "the lengths exceed the message");
        }
        int routesFrom = attributesFrom + Bytes.u16(data, attributesFrom - 2);
        if (end == withdrawnFrom + 2) {
            return new Update(List.of(), List.of(), Family.IPV4, null);
        }
        ReceivedAttributes attributes = ReceivedAttributes.decode(data, attributesFrom, routesFrom, dialect);
        byte[] nextHop = attributes.take(AttributeType.NEXT_HOP);
        byte[] reach = attributes.take(AttributeType.MP_REACH_NLRI);
        byte[] unreach = attributes.take(AttributeType.MP_UNREACH_NLRI);
        if (attributes.unusable() && routesFrom == end && reach == null) {
            // RFC 7606, 5.2: the routes that it is about cannot be found.
            throw new BgpException(ErrorCode.MALFORMED_ATTRIBUTE_LIST, "bad attributes, and no routes to withdraw");
        }
        Update update = new Update(new ArrayList<>(1), new ArrayList<>(1), null, null);
        if (attributesFrom - 2 > withdrawnFrom) {
            update.withdrawn.add(prefixes(Family.IPV4, data, withdrawnFrom, attributesFrom - 2));
        }
        if (routesFrom < end) {
            IpAddress address = nextHop == null ? null : IpAddress.read(Family.IPV4, nextHop, 0);
            update.announce(prefixes(Family.IPV4, data, routesFrom, end), attributes.build(address));
        }
        if (reach != null) {
            update.reach(reach, attributes);
        }
        Family ended = unreach == null ? null : update.unreach(unreach);
        // IPv4 has its own marker, and a marker has no other attribute.
        ended = ended == Family.IPV4 || end - at > Header.LONGEST_END_OF_RIB ? null : ended;
        return new Update(update.withdrawn, update.announced, ended, attributes.problem());
    }

    private void reach(byte[] value, ReceivedAttributes attributes) throws BgpException {
        Family family = unicastFamily(value);
        if (family == null) {
            return;
        }
        int size = Bytes.u8(value, 3);
        boolean withLinkLocal = family == Family.IPV6 && size == 32;
        if ((size != family.bytes() && !withLinkLocal) || 5 + size > value.length) {
            throw new BgpException(ErrorCode.OPTIONAL_ATTRIBUTE_ERROR, "a next hop of " + size + " bytes");
        }
        IpAddress nextHop = IpAddress.read(family, value, 4);
        if (withLinkLocal && nextHop.unspecified()) {
            // What a speaker sends that has no global address on the link.
            nextHop = IpAddress.read(family, value, 4 + family.bytes());
        }
        announce(prefixes(family, value, 5 + size, value.length), attributes.build(nextHop));
    }

    /** Returns the family if the attribute withdraws nothing and so marks the end of a table. */
    private @Nullable Family unreach(byte[] value) throws BgpException {
        Family family = unicastFamily(value);
        if (family != null && value.length > 3) {
            withdrawn.add(prefixes(family, value, 3, value.length));
            return null;
        }
        return withdrawn.isEmpty() && announced.isEmpty() ? family : null;
    }

    private void announce(PackedPrefixes prefixes, @Nullable PathAttributes attributes) {
        if (attributes == null) {
            withdrawn.add(prefixes);
        } else {
            announced.add(new Announcement(prefixes, attributes));
        }
    }

    private static @Nullable Family unicastFamily(byte[] value) {
        return value[2] == Open.UNICAST ? Family.ofAfi(Bytes.u16(value, 0)) : null;
    }

    private static PackedPrefixes prefixes(Family family, byte[] data, int from, int to) throws BgpException {
        PackedPrefixes prefixes = new PackedPrefixes(family, data, from, to);
        if (!prefixes.wellFormed()) {
            throw new BgpException(ErrorCode.INVALID_NETWORK_FIELD, "a prefix is too long or cut short");
        }
        return prefixes;
    }
}
