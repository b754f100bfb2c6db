package chassis.lab.netns;

import chassis.api.Json;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.nio.file.Path;

/** FRR's bgpd as the downstream router. Without zebra it leaves the kernel alone, which has a default route. */
record FrrRouter(Host host) {
    static final String ADDRESS = "203.0.113.2";
    static final String LAN = "198.18.2.1";

    private static final String CHASSIS = "203.0.113.1";
    private static final String CONFIGURATION = """
            bgp as-path access-list own permit ^$
            router bgp 64502
             bgp router-id 203.0.113.2
             no bgp ebgp-requires-policy
             no bgp network import-check
             bgp graceful-restart-disable
             neighbor 203.0.113.1 remote-as 64500
             neighbor 203.0.113.1 filter-list own out
             neighbor 203.0.113.1 timers 20 60
             neighbor 203.0.113.1 timers connect 2
             network 198.18.2.0/24
            """;

    void start() {
        host.ip(
                "tuntap add ch1 mode tun",
                "address add " + ADDRESS + "/24 dev ch1",
                "address add 2001:db8:2::2/64 dev ch1",
                "link set ch1 up txqueuelen 4096",
                "route add default via " + CHASSIS,
                "route add 2001:db8:1::/64 dev ch1",
                "address add " + LAN + "/32 dev lo");
        host.start(
                Program.BGPD,
                "--no_zebra",
                "--skip_runas",
                "--vty_port=0",
                "--log=stdout",
                "--config_file=" + host.sandbox().write("bgpd.conf", CONFIGURATION),
                "--pid_file=" + host.sandbox().file("bgpd.pid"),
                "--vty_socket=" + folder());
    }

    /** What it says of its session with the chassis. */
    record Session(boolean established, int routes, int dropped) {}

    Session session() {
        JsonNode peer = ask("show bgp ipv4 unicast summary json").path("peers").path(CHASSIS);
        return new Session(
                peer.path("state").asText().equals("Established"),
                peer.path("pfxRcd").asInt(),
                peer.path("connectionsDropped").asInt());
    }

    /** How a user asks it. */
    String command() {
        return "vtysh --vty_socket " + folder() + " -d bgpd";
    }

    private JsonNode ask(String command) {
        String answer = host.attempt(Program.VTYSH, "--vty_socket", folder(), "-d", "bgpd", "-c", command);
        try {
            return Json.MAPPER.readTree(answer.substring(Math.max(0, answer.indexOf('{'))));
        } catch (JsonProcessingException notReady) {
            return MissingNode.getInstance();
        }
    }

    private Path folder() {
        return host.sandbox().file("");
    }
}
