package chassis.mrt;

import chassis.net.Family;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;

/** The prefixes that have been met in a file, of both families. */
public final class DistinctPrefixes {
    private final PrefixIndex ipv4 = new PrefixIndex(Family.IPV4);
    private final PrefixIndex ipv6 = new PrefixIndex(Family.IPV6);

    /** Returns whether it is new. */
    public boolean add(Prefix prefix) {
        PrefixIndex index = index(prefix.family());
        boolean absent = index.find(prefix) == PrefixIndex.ABSENT;
        if (absent) {
            index.acquire(prefix.address().high(), prefix.address().low(), prefix.length());
        }
        return absent;
    }

    public int size() {
        return ipv4.size() + ipv6.size();
    }

    int size(Family family) {
        return index(family).size();
    }

    private PrefixIndex index(Family family) {
        return family == Family.IPV4 ? ipv4 : ipv6;
    }
}
