package chassis.mrt;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.ReceivedAttributes;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The records of TABLE_DUMP and TABLE_DUMP_V2 (RFC 6396, 4.2 and 4.3; RFC 8050, 4). */
final class TableDumps {
    static final int PEER_INDEX_TABLE = 1;
    static final int RIB_IPV4_UNICAST = 2;
    static final int RIB_IPV6_UNICAST = 4;
    private static final int RIB_IPV4_UNICAST_ADDPATH = 8;
    private static final int RIB_IPV6_UNICAST_ADDPATH = 10;
    static final int PEER_HAS_IPV6_ADDRESS = 1;
    static final int PEER_HAS_FOUR_BYTE_AS = 2;

    private final List<MrtPeer> peers = new ArrayList<>();
    private final Consumer<MrtRoute> routes;

    TableDumps(Consumer<MrtRoute> routes) {
        this.routes = routes;
    }

    /** Returns whether the subtype is known. */
    boolean readVersion1(long timeMillis, int subtype, Fields fields) throws MalformedRecordException {
        Family family = Family.ofAfi(subtype);
        if (family == null) {
            return false;
        }
        fields.skip(4); // view and sequence numbers
        Prefix prefix = new Prefix(fields.address(family), fields.prefixLength(family));
        fields.skip(5); // status and time
        MrtPeer peer = new MrtPeer(fields.address(family), fields.asn(false));
        row(timeMillis, peer, prefix, fields.attributes(false));
        return true;
    }

    /** Returns whether the subtype is known. */
    boolean readVersion2(long timeMillis, int subtype, Fields fields) throws MalformedRecordException {
        switch (subtype) {
            case PEER_INDEX_TABLE -> readPeers(fields);
            case RIB_IPV4_UNICAST -> readRows(timeMillis, Family.IPV4, false, fields);
            case RIB_IPV6_UNICAST -> readRows(timeMillis, Family.IPV6, false, fields);
            case RIB_IPV4_UNICAST_ADDPATH -> readRows(timeMillis, Family.IPV4, true, fields);
            case RIB_IPV6_UNICAST_ADDPATH -> readRows(timeMillis, Family.IPV6, true, fields);
            default -> {
                return false;
            }
        }
        return true;
    }

    private void readPeers(Fields fields) throws MalformedRecordException {
        peers.clear();
        fields.skip(4); // the collector's id
        fields.skip(fields.u16()); // the view's name
        for (int left = fields.u16(); left > 0; left--) {
            int type = fields.u8();
            fields.skip(4); // the peer's id
            IpAddress address = fields.address((type & PEER_HAS_IPV6_ADDRESS) == 0 ? Family.IPV4 : Family.IPV6);
            peers.add(new MrtPeer(address, fields.asn((type & PEER_HAS_FOUR_BYTE_AS) != 0)));
        }
    }

    private void readRows(long timeMillis, Family family, boolean addPath, Fields fields)
            throws MalformedRecordException {
        fields.skip(4); // sequence number
        Prefix prefix = fields.prefix(family);
        for (int left = fields.u16(); left > 0; left--) {
            int peer = fields.u16();
            if (peer >= peers.size()) {
                throw new MalformedRecordException("peer " + peer + " is in no PEER_INDEX_TABLE");
            }
            fields.skip(addPath ? 8 : 4); // time and path identifier
            row(timeMillis, peers.get(peer), prefix, fields.attributes(true));
        }
    }

    private void row(long timeMillis, MrtPeer peer, Prefix prefix, ReceivedAttributes attributes)
            throws MalformedRecordException {
        byte[] plain = attributes.take(AttributeType.NEXT_HOP);
        byte[] reach = attributes.take(AttributeType.MP_REACH_NLRI);
        attributes.take(AttributeType.MP_UNREACH_NLRI);
        IpAddress nextHop = null;
        if (plain != null && prefix.family() == Family.IPV4) {
            nextHop = IpAddress.read(Family.IPV4, plain, 0);
        } else if (reach != null) {
            // RFC 6396, 4.3.4 keeps just the next hop, but many dumps have the whole attribute. That opens with the
            // zero high byte of a family, where the short form has a length.
            Fields value = new Fields(reach);
            value.skip(reach[0] == 0 ? 3 : 0);
            nextHop = value.nextHop();
        }
        routes.accept(new MrtRoute(timeMillis, peer, prefix, false, attributes.build(nextHop)));
    }
}
