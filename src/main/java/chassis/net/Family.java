package chassis.net;

import org.jspecify.annotations.Nullable;

/** An IP version, with its IANA address family number. */
public enum Family {
    IPV4(1, 32),
    IPV6(2, 128);

    private final int afi;
    private final int bits;

    Family(int afi, int bits) {
        this.afi = afi;
        this.bits = bits;
    }

    public static @Nullable Family ofAfi(int afi) {
        return switch (afi) {
            case 1 -> IPV4;
            case 2 -> IPV6;
            default -> null;
        };
    }

    /** As people write it. */
    public String title() {
        return this == IPV4 ? "IPv4" : "IPv6";
    }

    public int afi() {
        return afi;
    }

    public int bits() {
        return bits;
    }

    public int bytes() {
        return bits / 8;
    }
}
