package chassis.mrt;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.ReceivedAttributes;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The records of BGP4MP (RFC 6396, 4.4; RFC 8050, 3). */
final class RecordedMessages {
    private static final Set<Integer> STATE_CHANGES = Set.of(0, 5);
    private static final Set<Integer> MESSAGES = Set.of(1, 4, 6, 7, 8, 9, 10, 11);
    private static final Set<Integer> WITH_FOUR_BYTE_AS = Set.of(4, 7, 9, 11);
    private static final Set<Integer> SENT_BY_COLLECTOR = Set.of(6, 7, 10, 11);
    private static final int LOWEST_WITH_ADD_PATH = 8;
    private static final int MARKER_BYTES = 16;
    private static final int UPDATE = 2;

    private final long timeMillis;
    private final MrtPeer sender;
    private final boolean addPath;
    private final Consumer<MrtRoute> routes;

    private RecordedMessages(long timeMillis, MrtPeer sender, boolean addPath, Consumer<MrtRoute> routes) {
        this.timeMillis = timeMillis;
        this.sender = sender;
        this.addPath = addPath;
        this.routes = routes;
    }

    /** Returns whether the subtype is known. */
    static boolean read(long timeMillis, int subtype, Fields fields, Consumer<MrtRoute> routes)
            throws MalformedRecordException {
        if (!MESSAGES.contains(subtype)) {
            return STATE_CHANGES.contains(subtype);
        }
        boolean fourByteAs = WITH_FOUR_BYTE_AS.contains(subtype);
        long peerAsn = fields.asn(fourByteAs);
        long localAsn = fields.asn(fourByteAs);
        fields.skip(2); // interface index
        Family family = Family.ofAfi(fields.u16());
        if (family == null) {
            throw new MalformedRecordException("the peer's address family is unknown");
        }
        MrtPeer peer = new MrtPeer(fields.address(family), peerAsn);
        MrtPeer local = new MrtPeer(fields.address(family), localAsn);
        fields.skip(MARKER_BYTES);
        int length = fields.u16();
        if (fields.u8() == UPDATE) {
            MrtPeer sender = SENT_BY_COLLECTOR.contains(subtype) ? local : peer;
            new RecordedMessages(timeMillis, sender, subtype >= LOWEST_WITH_ADD_PATH, routes)
                    .readUpdate(fields.slice(length - Header.BYTES), fourByteAs);
        }
        return true;
    }

    private void readUpdate(Fields body, boolean fourByteAs) throws MalformedRecordException {
        report(Family.IPV4, body.slice(body.u16()), true, null);
        ReceivedAttributes attributes = body.attributes(fourByteAs);
        byte[] nextHop = attributes.take(AttributeType.NEXT_HOP);
        byte[] reach = attributes.take(AttributeType.MP_REACH_NLRI);
        byte[] unreach = attributes.take(AttributeType.MP_UNREACH_NLRI);
        if (unreach != null) {
            Fields value = new Fields(unreach);
            Family family = value.unicastFamily();
            if (family != null) {
                report(family, value, true, null);
            }
        }
        if (body.remaining() > 0) {
            IpAddress address = nextHop == null ? null : IpAddress.read(Family.IPV4, nextHop, 0);
            report(Family.IPV4, body, false, attributes.build(address));
        }
        if (reach != null) {
            Fields value = new Fields(reach);
            Family family = value.unicastFamily();
            if (family != null) {
                IpAddress address = value.nextHop();
                value.skip(1); // reserved
                report(family, value, false, attributes.build(address));
            }
        }
    }

    private void report(Family family, Fields prefixes, boolean withdrawn, @Nullable PathAttributes attributes)
            throws MalformedRecordException {
        while (prefixes.remaining() > 0) {
            prefixes.skip(addPath ? 4 : 0);
            routes.accept(new MrtRoute(timeMillis, sender, prefixes.prefix(family), withdrawn, attributes));
        }
    }
}
