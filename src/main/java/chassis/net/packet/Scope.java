package chassis.net.packet;

import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;

/** How far a packet with an address may travel (RFC 1812, 5.3.7; RFC 3927; RFC 4291). */
public enum Scope {
    /** Unspecified, loopback or reserved: it belongs on no link. */
    NONE,
    /** Multicast or broadcast. */
    GROUP,
    LINK,
    GLOBAL;

    public static Scope of(IpAddress address) {
        int leading = (int) (address.high() >>> 56);
        if (address.family() == Family.IPV4) {
            if (leading >>> 4 == 0xe || address.ipv4Bits() == -1) {
                return GROUP;
            }
            if (leading == 0 || leading == 127 || leading >= 240) {
                return NONE;
            }
            return address.ipv4Bits() >>> 16 == 0xa9fe ? LINK : GLOBAL;
        }
        if (leading == 0xff) {
            return GROUP;
        }
        if (address.high() == 0) {
            return NONE;
        }
        return address.ipv6LinkLocal() ? LINK : GLOBAL;
    }

    /** Whether the address is the first or last of an IPv4 subnet that has room for hosts between them. */
    public static boolean namesSubnet(Prefix subnet, IpAddress address) {
        if (subnet.family() != Family.IPV4 || subnet.length() > 30 || !subnet.contains(address)) {
            return false;
        }
        int hostMask = -1 >>> subnet.length();
        int host = address.ipv4Bits() & hostMask;
        return host == 0 || host == hostMask;
    }
}
