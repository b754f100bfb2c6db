package chassis.lab.bench.router;

import chassis.lab.bench.peer.Seat;
import chassis.lab.netns.Program;
import chassis.lab.netns.Sandbox;
import java.util.List;

/** FRR's bgpd without zebra. It breaks ties by router id, as the others do, and not by the age of a route. */
final class FrrSetup {
    private static final String CONFIGURATION = """
            route-map hop6 permit 1
             set ipv6 next-hop global %s
            router bgp %s
             bgp router-id %s
             no bgp ebgp-requires-policy
             bgp bestpath compare-routerid
            """;

    private static final String GRACEFUL = " bgp graceful-restart\n bgp graceful-restart preserve-fw-state\n";
    private static final String PEER = " neighbor %2$s remote-as %3$d\n neighbor %2$s passive\n";
    private static final String IPV6_PEER = "  neighbor %2$s activate\n  neighbor %2$s route-map hop6 out\n";

    private FrrSetup() {}

    /** Writes the configuration, and gives the command. */
    static List<String> write(Sandbox sandbox, Wiring wiring) {
        String configuration = CONFIGURATION.formatted(Wiring.IPV6_NEXT_HOP, Seat.ROUTER_ASN, Wiring.ROUTER_ID)
                + (wiring.manners().gracefulRestart() ? GRACEFUL : "")
                + wiring.forEach(PEER)
                + (wiring.ipv6() ? " address-family ipv6 unicast\n" + wiring.forEach(IPV6_PEER) : "");
        return List.of(
                Program.BGPD.path(),
                "--no_zebra",
                "--skip_runas",
                "--vty_port=0",
                "--vty_socket=.",
                // Its own buffers hold a single segment of loopback's size, so TCP would wait for a timer after each.
                "--socket_size=1048576",
                "--log=stdout",
                // Without zebra it would log an error for each route.
                "--log-level=critical",
                "--listenon=" + wiring.listen().address(),
                "--bgp_port=" + wiring.listen().port(),
                "--config_file=" + sandbox.write("bgpd.conf", configuration),
                "--pid_file=" + sandbox.file("bgpd.pid"));
    }
}
