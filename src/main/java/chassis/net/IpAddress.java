package chassis.net;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An address, aligned to the left of 128 bits. */
public record IpAddress(Family family, long high, long low) implements Comparable<IpAddress> {
    private static final long MAPPED = 0xffff;
    private static final Comparator<IpAddress> ORDER = Comparator.comparing(IpAddress::family)
            .thenComparing(IpAddress::high, Long::compareUnsigned)
            .thenComparing(IpAddress::low, Long::compareUnsigned);

    public static IpAddress ipv4(int bits) {
        return new IpAddress(Family.IPV4, (long) bits << 32, 0);
    }

    public static IpAddress read(Family family, byte[] data, int at) {
        int size = family.bytes();
        return new IpAddress(family, Bytes.leftAligned(data, at, size), Bytes.leftAligned(data, at + 8, size - 8));
    }

    public static IpAddress of(InetAddress address) {
        byte[] bytes = address.getAddress();
        return read(bytes.length == 4 ? Family.IPV4 : Family.IPV6, bytes, 0);
    }

    /** Reads a literal, and never asks a name server. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static IpAddress parse(String text) {
        if (text.contains("%") || !InetAddresses.isInetAddress(text)) {
            throw new IllegalArgumentException("\"" + text + "\" is not an IP address; write one like 192.0.2.1");
        }
        IpAddress address = of(InetAddresses.forString(text));
        // Java takes an IPv4-mapped address for an IPv4 one, but as a prefix or a next hop it is IPv6.
        boolean mapped = address.family == Family.IPV4 && text.contains(":");
        return mapped
                ? new IpAddress(Family.IPV6, 0, MAPPED << 32 | Integer.toUnsignedLong(address.ipv4Bits()))
                : address;
    }

    /** The 32 bits of an IPv4 address. */
    public int ipv4Bits() {
        return (int) (high >>> 32);
    }

    public boolean unspecified() {
        return high == 0 && low == 0;
    }

    /** Whether a host can have this address: it is not unspecified, multicast or broadcast. */
    public boolean unicast() {
        int leading = (int) (high >>> 56);
        if (family == Family.IPV4) {
            return leading != 0 && leading >>> 4 != 0xe && ipv4Bits() != -1;
        }
        return !unspecified() && leading != 0xff;
    }

    public boolean loopback() {
        return toInetAddress().isLoopbackAddress();
    }

    /** Whether it is in fe80::/10, and so means nothing on another link (RFC 2545, 3). */
    public boolean ipv6LinkLocal() {
        return family == Family.IPV6 && high >>> 54 == 0xfe80 >>> 6;
    }

    public byte[] toBytes() {
        return new ByteWriter(family.bytes()).address(high, low, family.bytes()).toArray();
    }

    public InetAddress toInetAddress() {
        try {
            return InetAddress.getByAddress(toBytes());
        } catch (UnknownHostException e) {
            throw new IllegalStateException("an address has 4 or 16 bytes", e);
        }
    }

    /** Written out, because every route's next hop is compared, and a record's own method is slow until C2 compiles it. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IpAddress address
                && high == address.high
                && low == address.low
                && family == address.family;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(high) + Long.hashCode(low);
    }

    @Override
    public int compareTo(IpAddress other) {
        return ORDER.compare(this, other);
    }

    @JsonValue
    @Override
    public String toString() {
        boolean mapped = family == Family.IPV6 && high == 0 && low >>> 32 == MAPPED;
        return (mapped ? "::ffff:" : "") + InetAddresses.toAddrString(toInetAddress());
    }
}
