package chassis.lab.scenario;

import chassis.config.Section;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** An emulated RIP neighbour: a peer with {@code protocol = rip}. */
public record NeighbourPlan(String name, IpAddress address, List<Prefix> routes) {
    /** The generated routes are its /24s. No generated BGP route lies in there. */
    private static final Prefix GENERATED = Prefix.parse("100.64.0.0/10");

    private static final int MAX_ROUTES = 1 << (24 - GENERATED.length());
    private static final int MAX_NEIGHBOURS = 64;
    private static final int LOWEST_ADDRESS = 127 << 24 | 2 << 16 | 1;

    static List<NeighbourPlan> readAll(Section peers) {
        List<NeighbourPlan> neighbours = new ArrayList<>();
        peers.named().forEach((name, block) -> {
            if (!block.get("protocol", "bgp").keyword(List.of("bgp", "rip")).equals("rip")) {
                return;
            }
            int taken =
                    neighbours.stream().mapToInt(other -> other.routes.size()).sum();
            int count = block.allow("protocol", "routes").get("routes", "0").integer(0, MAX_ROUTES);
            if (taken + count > MAX_ROUTES || neighbours.size() == MAX_NEIGHBOURS) {
                throw block.error("a scenario has up to " + MAX_NEIGHBOURS + " RIP peers, with " + MAX_ROUTES
                        + " routes between them");
            }
            List<Prefix> routes = IntStream.range(taken, taken + count)
                    .mapToObj(i -> new Prefix(IpAddress.ipv4(GENERATED.address().ipv4Bits() + (i << 8)), 24))
                    .toList();
            neighbours.add(new NeighbourPlan(name, IpAddress.ipv4(LOWEST_ADDRESS + neighbours.size()), routes));
        });
        return List.copyOf(neighbours);
    }
}
