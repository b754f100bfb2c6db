package chassis.bgp.wire;

import chassis.net.ByteWriter;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Packs routes of one family into UPDATEs. Neighbouring routes with equal attributes share a message. */
public final class UpdateWriter {
    private static final int FIXED_BYTES = Header.BYTES + 4;
    /** MP_REACH_NLRI's head, family, next hop and reserved byte. */
    private static final int MULTIPROTOCOL_BYTES = 4 + 5 + 16;

    /** NEXT_HOP, and what AS4_PATH and AS4_AGGREGATOR add. */
    private static final int ADDED_HEADS_BYTES = 32;

    private static final byte[] NO_ATTRIBUTES = {};

    private final Family family;
    private final boolean fourByteAs;
    private final int maxMessageBytes;
    private final ByteWriter out = new ByteWriter(512);
    private final ByteWriter prefixes = new ByteWriter();
    /** Those of the message being filled; null while it withdraws. */
    private @Nullable PathAttributes attributes;

    private byte[] encoded = NO_ATTRIBUTES;
    private @Nullable IpAddress ownNextHop;
    private byte[] linkLocal = {};

    /** Writes messages for a peer. */
    public UpdateWriter(Family family, boolean fourByteAs) {
        this(family, fourByteAs, Header.MAX_MESSAGE_BYTES);
    }

    /** Writes messages for a peer that may take extended ones. */
    public UpdateWriter(Family family, boolean fourByteAs, int maxMessageBytes) {
        this.family = family;
        this.fourByteAs = fourByteAs;
        this.maxMessageBytes = maxMessageBytes;
    }

    /** Writes a table for {@link Dialect#CANONICAL}. Messages may be long, since widening AS numbers can double one. */
    public static UpdateWriter canonical(Family family) {
        return new UpdateWriter(family, true, 3 * Header.MAX_MESSAGE_BYTES);
    }

    public static byte[] endOfRib(Family family) {
        UpdateWriter writer = new UpdateWriter(family, true);
        writer.writeMessage();
        return writer.out.toArray();
    }

    /** Whether a message to a peer has room for these attributes and a prefix. They may be announced only if so. */
    public static boolean fits(PathAttributes attributes, boolean fourByteAs) {
        return fits(attributes, fourByteAs, Header.MAX_MESSAGE_BYTES);
    }

    public static boolean fits(PathAttributes attributes, boolean fourByteAs, int maxMessageBytes) {
        Family family = attributes.nextHop().family();
        int room = maxMessageBytes - overhead(family) - 1 - family.bytes();
        return attributes.size() < room / 2
                || (attributes.size() <= PathAttributes.MAX_BYTES && attributes.encode(fourByteAs).length <= room);
    }

    /** Sends a link-local address, if there is one, beside this global next hop. */
    public UpdateWriter withLinkLocal(IpAddress global, @Nullable IpAddress address) {
        ownNextHop = global;
        linkLocal = address == null ? new byte[0] : address.toBytes();
        return this;
    }

    public void announce(Prefix prefix, PathAttributes with) {
        add(prefix.address().high(), prefix.address().low(), prefix.length(), with);
    }

    public void withdraw(Prefix prefix) {
        add(prefix.address().high(), prefix.address().low(), prefix.length(), null);
    }

    /** Announces the prefix, or withdraws it if there are no attributes. */
    public void add(long high, long low, int length, @Nullable PathAttributes with) {
        if (!Objects.equals(with, attributes)) {
            endMessage();
            attributes = with;
            encoded = with == null ? NO_ATTRIBUTES : with.encode(fourByteAs);
        } else if (openBytes() + 1 + (length + 7) / 8 > maxMessageBytes) {
            endMessage();
        }
        prefixes.prefix(high, low, length);
    }

    /** At most how much {@link #size} grows when one more route is added. */
    public int cost(@Nullable PathAttributes with) {
        int route = 1 + family.bytes();
        if (prefixes.size() > 0 && Objects.equals(with, attributes) && openBytes() + route <= maxMessageBytes) {
            return route;
        }
        // Narrowing AS numbers adds at most half, and two attributes' heads.
        int longest = with == null ? 0 : with.size() + (fourByteAs ? 0 : with.size() / 2) + ADDED_HEADS_BYTES;
        return Math.min(maxMessageBytes, overhead(family) + linkLocal.length + longest + route);
    }

    /** At least as many bytes as {@link #finish} would give. */
    public int size() {
        return out.size() + (prefixes.size() == 0 ? 0 : openBytes());
    }

    /** The messages written since the last call. */
    public byte[] finish() {
        endMessage();
        byte[] messages = out.toArray();
        out.clear();
        return messages;
    }

    private static int overhead(Family family) {
        return FIXED_BYTES + (family == Family.IPV4 ? 0 : MULTIPROTOCOL_BYTES);
    }

    private int openBytes() {
        return overhead(family) + linkLocal.length + encoded.length + prefixes.size();
    }

    private void endMessage() {
        if (prefixes.size() > 0) {
            writeMessage();
            prefixes.clear();
        }
    }

    private void writeMessage() {
        if (family != Family.IPV4) {
            byte[] multiprotocol = multiprotocol();
            Header.write(out, MessageType.UPDATE, 4 + multiprotocol.length + encoded.length);
            out.u16(0).u16(multiprotocol.length + encoded.length);
            out.bytes(multiprotocol).bytes(encoded);
            return;
        }
        Header.write(out, MessageType.UPDATE, 4 + encoded.length + prefixes.size());
        if (attributes == null) {
            out.u16(prefixes.size()).bytes(prefixes).u16(0);
        } else {
            out.u16(0).u16(encoded.length).bytes(encoded).bytes(prefixes);
        }
    }

    private byte[] multiprotocol() {
        ByteWriter value = new ByteWriter().u16(family.afi()).u8(Open.UNICAST);
        if (attributes != null) {
            byte[] second = attributes.nextHop().equals(ownNextHop) ? linkLocal : new byte[0];
            value.u8(family.bytes() + second.length)
                    .bytes(attributes.nextHop().toBytes())
                    .bytes(second)
                    .u8(0);
        }
        AttributeType type = attributes == null ? AttributeType.MP_UNREACH_NLRI : AttributeType.MP_REACH_NLRI;
        return new AttributeList().put(type, value.bytes(prefixes).toArray()).encode();
    }
}
