package chassis.lab.bench.router;

import chassis.lab.bench.peer.Manners;
import chassis.lab.bench.peer.Seat;
import chassis.lab.host.FreePorts;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Where a router listens, who calls it, and what they agree on. */
public record Wiring(Endpoint listen, List<Seat> seats, Manners manners) {
    static final String ROUTER_ID = "198.18.0.1";
    static final String IPV6_NEXT_HOP = "2001:db8::1";

    public static Wiring onLoopback(int peers, Manners manners) {
        Endpoint listen = new Endpoint(IpAddress.parse("127.0.0.1"), new FreePorts().getAsInt());
        return new Wiring(
                listen,
                IntStream.range(0, peers)
                        .mapToObj(number -> Seat.onLoopback(number, listen))
                        .toList(),
                manners);
    }

    boolean ipv6() {
        return manners.families().contains(Family.IPV6);
    }

    /** Fills in the template for each seat, with its number, address and AS. */
    String forEach(String template) {
        return IntStream.range(0, seats.size())
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        template,
                        i,
                        seats.get(i).address(),
                        seats.get(i).asn()))
                .collect(Collectors.joining());
    }
}
