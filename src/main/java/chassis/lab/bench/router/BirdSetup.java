package chassis.lab.bench.router;

import chassis.lab.bench.peer.Seat;
import chassis.lab.netns.Program;
import chassis.lab.netns.Sandbox;
import java.nio.file.Path;
import java.util.List;

/** BIRD 2 takes a peer on loopback only as a multihop one, so it looks the next hops up, in tables of one route. */
final class BirdSetup {
    private static final String CONFIGURATION = """
            router id %1$s;
            log stderr { warning, error, fatal, bug };
            ipv4 table hops4;
            ipv6 table hops6;
            protocol device {}
            protocol static { ipv4 { table hops4; }; route 198.18.0.0/24 via "lo"; }
            protocol static { ipv6 { table hops6; }; route 2001:db8::/64 via "lo"; }
            template bgp everyone {
              local %2$s port %3$s as %4$s;
              strict bind; multihop; passive;
              error wait time 1, 1;
              graceful restart %5$s;
              ipv4 { import all; export all; igp table hops4; next hop address %1$s; };
            %6$s}
            """;

    private static final String IPV6 = "  ipv6 { import all; export all; igp table hops6; next hop address %s; };\n";

    private BirdSetup() {}

    /** Writes the configuration, and gives the command. */
    static List<String> write(Sandbox sandbox, Wiring wiring) {
        String common = CONFIGURATION.formatted(
                Wiring.ROUTER_ID,
                wiring.listen().address(),
                wiring.listen().port(),
                Seat.ROUTER_ASN,
                wiring.manners().gracefulRestart() ? "on" : "aware",
                wiring.ipv6() ? IPV6.formatted(Wiring.IPV6_NEXT_HOP) : "");
        Path file = sandbox.write(
                "bird.conf", common + wiring.forEach("protocol bgp p%d from everyone { neighbor %s as %d; }\n"));
        return List.of(Program.BIRD.path(), "-f", "-c", file.toString(), "-s", "bird.ctl");
    }
}
