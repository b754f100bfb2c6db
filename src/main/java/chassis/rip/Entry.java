package chassis.rip;

import chassis.net.ByteWriter;
import chassis.net.Bytes;
import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A route entry as it is on the wire (RFC 2453, 4), valid or not. */
public record Entry(int family, int tag, IpAddress address, int mask, IpAddress nextHop, long metric) {
    /** As a next hop: the sender. */
    public static final IpAddress SENDER = IpAddress.ipv4(0);

    public static final Entry WHOLE_TABLE = new Entry(0, 0, SENDER, 0, SENDER, RipSettings.INFINITY);

    static final int BYTES = 20;
    private static final int FAMILY_IP = 2;

    public static Entry of(Prefix prefix, int tag, IpAddress nextHop, int metric) {
        return new Entry(
                FAMILY_IP, tag, prefix.address(), (int) (Prefix.highMask(prefix.length()) >>> 32), nextHop, metric);
    }

    static Entry read(byte[] data, int at) {
        return new Entry(
                Bytes.u16(data, at),
                Bytes.u16(data, at + 2),
                IpAddress.read(Family.IPV4, data, at + 4),
                (int) Bytes.u32(data, at + 8),
                IpAddress.read(Family.IPV4, data, at + 12),
                Bytes.u32(data, at + 16));
    }

    /** Whether RIP may carry a route to there: the default route, or unicast outside nets 0 and 127 (3.9.2). */
    static boolean routable(Prefix prefix) {
        int net = prefix.address().ipv4Bits() >>> 24;
        boolean supernetOfZero = net == 0 && prefix.length() < 8;
        return prefix.family() == Family.IPV4 && (supernetOfZero || (net != 0 && net != 127 && net < 224));
    }

    void write(ByteWriter out) {
        out.u16(family).u16(tag).u32(address.ipv4Bits()).u32(mask);
        out.u32(nextHop.ipv4Bits()).u32(metric);
    }

    /**
     * The destination, or null if it is not valid.
     *
     * @param link the addresses of the interface, from which a missing mask is inferred
     */
    public @Nullable Prefix destination(List<InterfaceAddress> link) {
        if (family != FAMILY_IP || Integer.bitCount(mask) + Integer.numberOfTrailingZeros(mask) != 32) {
            return null;
        }
        Prefix prefix = mask == 0 && !address.unspecified() ? infer(link) : new Prefix(address, Integer.bitCount(mask));
        return prefix.address().equals(address) && routable(prefix) ? prefix : null;
    }

    /** By section 3.7: a network of its class, a subnet of the interface's own network, or else a host. */
    private Prefix infer(List<InterfaceAddress> link) {
        int net = address.ipv4Bits() >>> 24;
        Prefix network = new Prefix(address, net < 128 ? 8 : net < 192 ? 16 : 24);
        if (network.address().equals(address)) {
            return network;
        }
        return link.stream()
                .filter(own -> network.contains(own.address()))
                .map(own -> new Prefix(address, own.length()))
                .filter(subnet -> subnet.address().equals(address))
                .findFirst()
                .orElse(new Prefix(address, 32));
    }
}
