package chassis.mrt;

import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.ReceivedAttributes;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import org.jspecify.annotations.Nullable;

/** A cursor over the fields of a record that never reads past their end. */
final class Fields {
    private final byte[] data;
    private final int end;
    private int at;

    Fields(byte[] data) {
        this(data, 0, data.length);
    }

    private Fields(byte[] data, int from, int end) {
        this.data = data;
        this.end = end;
        at = from;
    }

    int remaining() {
        return end - at;
    }

    /** Passes over bytes, and gives the offset of the first. */
    int skip(int count) throws MalformedRecordException {
        if (count < 0 || count > remaining()) {
            throw new MalformedRecordException("a field runs past the end of the record");
        }
        at += count;
        return at - count;
    }

    int u8() throws MalformedRecordException {
        return Bytes.u8(data, skip(1));
    }

    int u16() throws MalformedRecordException {
        return Bytes.u16(data, skip(2));
    }

    long u32() throws MalformedRecordException {
        return Bytes.u32(data, skip(4));
    }

    long asn(boolean fourBytes) throws MalformedRecordException {
        return fourBytes ? u32() : u16();
    }

    IpAddress address(Family family) throws MalformedRecordException {
        return IpAddress.read(family, data, skip(family.bytes()));
    }

    /** Takes the next bytes as a cursor of their own. */
    Fields slice(int count) throws MalformedRecordException {
        int from = skip(count);
        return new Fields(data, from, at);
    }

    int prefixLength(Family family) throws MalformedRecordException {
        int length = u8();
        if (length > family.bits()) {
            throw new MalformedRecordException("a prefix is " + length + " bits long");
        }
        return length;
    }

    /** A prefix as BGP packs it. */
    Prefix prefix(Family family) throws MalformedRecordException {
        int length = prefixLength(family);
        int size = (length + 7) / 8;
        int from = skip(size);
        long high = Bytes.leftAligned(data, from, size);
        return new Prefix(new IpAddress(family, high, Bytes.leftAligned(data, from + 8, size - 8)), length);
    }

    /** An address family and a subsequent one; null unless they mean unicast IPv4 or IPv6. */
    @Nullable
    Family unicastFamily() throws MalformedRecordException {
        Family family = Family.ofAfi(u16());
        return u8() == 1 ? family : null;
    }

    /** A next hop behind its length, as MP_REACH_NLRI has it. A link-local address may follow the global one. */
    @Nullable
    IpAddress nextHop() throws MalformedRecordException {
        Fields value = slice(u8());
        return switch (value.remaining()) {
            case 4 -> value.address(Family.IPV4);
            case 16, 32 -> value.address(Family.IPV6);
            default -> null;
        };
    }

    /** Path attributes behind their length. */
    ReceivedAttributes attributes(boolean fourByteAs) throws MalformedRecordException {
        int from = skip(u16());
        try {
            return ReceivedAttributes.decode(data, from, at, new Dialect(fourByteAs, false));
        } catch (BgpException e) {
            throw new MalformedRecordException("its attributes are malformed");
        }
    }
}
