package chassis.lab.bench.peer;

import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import org.jspecify.annotations.Nullable;

/**
 * One peer's place in a benchmark.
 *
 * @param router where it calls
 * @param namespace the network namespace that it calls from; null for this process's own
 */
public record Seat(
        IpAddress address,
        long asn,
        Endpoint router,
        @Nullable String namespace) {
    public static final long ROUTER_ASN = 4_200_000_000L;

    private static final int HOSTS_PER_NETWORK = 250;

    /** Addresses rise with the number, and so do the router ids, which break ties between routes. */
    public static Seat onLoopback(int number, Endpoint router) {
        String address = "127.1." + number / HOSTS_PER_NETWORK + "." + (1 + number % HOSTS_PER_NETWORK);
        return new Seat(IpAddress.parse(address), asn(number), router, null);
    }

    public static long asn(int number) {
        return ROUTER_ASN + 1 + number;
    }

    /** What a feeder's routes point to. Routers refuse its own address for that, since it is on loopback. */
    public static IpAddress nextHop(int number, Family family) {
        return IpAddress.parse((family == Family.IPV4 ? "198.18.0." : "2001:db8::") + (2 + number));
    }

    /** The same as its address, but outside 127.0.0.0/8. */
    IpAddress routerId() {
        return IpAddress.ipv4(10 << 24 | (address.ipv4Bits() & 0xffffff));
    }
}
