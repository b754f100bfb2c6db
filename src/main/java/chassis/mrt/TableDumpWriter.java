package chassis.mrt;

import chassis.bgp.wire.PathAttributes;
import chassis.net.ByteWriter;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes the records of a TABLE_DUMP_V2 (RFC 6396, 4.3). Peers are numbered as they are met, so the {@link #peerIndex},
 * which opens a file, is made last.
 */
public final class TableDumpWriter {
    private static final int OPTIONAL = 0x80;
    private static final int MP_REACH_NLRI = 14;

    /** An entry of the index. */
    public record Peer(IpAddress address, long asn, IpAddress routerId) {}

    /** One peer's route for a prefix. */
    public record Entry(Peer peer, PathAttributes attributes) {}

    private final Map<Peer, Integer> numbers = new LinkedHashMap<>();
    private final long seconds;
    private int sequence;

    /** The time, since 1970, is that of every record and of every route. */
    public TableDumpWriter(long seconds) {
        this.seconds = seconds;
    }

    /** Lists the peer even if it has no routes, and gives its number. */
    public int list(Peer peer) {
        return numbers.computeIfAbsent(peer, absent -> numbers.size());
    }

    public int peers() {
        return numbers.size();
    }

    public byte[] row(Prefix prefix, List<Entry> entries) {
        ByteWriter body = new ByteWriter().u32(sequence++);
        body.prefix(prefix.address().high(), prefix.address().low(), prefix.length());
        body.u16(entries.size());
        for (Entry entry : entries) {
            byte[] attributes = encode(entry.attributes);
            body.u16(list(entry.peer)).u32(seconds).u16(attributes.length).bytes(attributes);
        }
        return record(prefix.family() == Family.IPV4 ? TableDumps.RIB_IPV4_UNICAST : TableDumps.RIB_IPV6_UNICAST, body);
    }

    public byte[] peerIndex(IpAddress collector) {
        ByteWriter body = new ByteWriter().bytes(collector.toBytes());
        body.u16(0); // The view has no name.
        body.u16(numbers.size());
        for (Peer peer : numbers.keySet()) {
            boolean ipv6 = peer.address.family() == Family.IPV6;
            body.u8(TableDumps.PEER_HAS_FOUR_BYTE_AS | (ipv6 ? TableDumps.PEER_HAS_IPV6_ADDRESS : 0));
            body.bytes(peer.routerId.toBytes()).bytes(peer.address.toBytes()).u32(peer.asn);
        }
        return record(TableDumps.PEER_INDEX_TABLE, body);
    }

    /** MP_REACH_NLRI has just its next hop here (4.3.4). */
    private static byte[] encode(PathAttributes route) {
        ByteWriter out = new ByteWriter().bytes(route.encode(true));
        if (route.nextHop().family() == Family.IPV6) {
            byte[] nextHop = route.nextHop().toBytes();
            out.u8(OPTIONAL).u8(MP_REACH_NLRI).u8(1 + nextHop.length);
            out.u8(nextHop.length).bytes(nextHop);
        }
        return out.toArray();
    }

    private byte[] record(int subtype, ByteWriter body) {
        ByteWriter out =
                new ByteWriter().u32(seconds).u16(MrtReader.TABLE_DUMP_V2).u16(subtype);
        return out.u32(body.size()).bytes(body.toArray()).toArray();
    }
}
