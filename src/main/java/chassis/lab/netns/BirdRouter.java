package chassis.lab.netns;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** BIRD 2 as the upstream router. It passes a feed on to the chassis by BGP, and also speaks RIP to it. */
record BirdRouter(Host host) {
    static final String ADDRESS = "198.51.100.2";
    static final String LAN = "198.18.1.1";
    static final String RIP_LAN = "198.18.3.1";
    static final int FEED_PORT = 1179;

    private static final String CONFIGURATION = """
            router id 198.51.100.2;
            log stderr all;
            protocol device {}
            protocol kernel { ipv4 { export where net ~ [ 198.18.2.0/24, 203.0.113.0/24 ]; }; }
            protocol static lan { ipv4; route 198.18.1.0/24 blackhole; }
            protocol static rip_lan { ipv4; route 198.18.3.0/24 blackhole; }

            protocol bgp chassis {
              local as 64501;
              neighbor 198.51.100.1 as 64500;
              hold time 60;
              connect delay time 1;
              connect retry time 2;
              error wait time 1, 1;
              graceful restart off;  # so that nothing hides a lost session
              check link off;        # the device has no carrier while the card is dead
              ipv4 { import all; export where proto = "lan" || proto = "feed"; };
            }

            protocol bgp feed {
              local 127.0.0.1 port 1179 as 64501;
              neighbor 127.0.0.1 port 1180 as 64503;
              multihop;
              passive;
              ipv4 { import filter { dest = RTD_BLACKHOLE; accept; }; export none; };
            }

            protocol rip ripper {
              ipv4 { import all; export where proto = "rip_lan"; };
              interface "ch0" { update time 2; check link off; };
            }
            """;

    void start() {
        host.ip(
                "tuntap add ch0 mode tun",
                "address add " + ADDRESS + "/24 dev ch0",
                "address add 2001:db8:1::2/64 dev ch0",
                "link set ch0 up txqueuelen 4096",
                "route add 2001:db8:2::/64 dev ch0",
                "address add " + LAN + "/32 dev lo",
                "address add " + RIP_LAN + "/32 dev lo");
        host.start(Program.BIRD, "-f", "-c", host.sandbox().write("bird.conf", CONFIGURATION), "-s", socket());
    }

    /** The protocol's line, which has the time of its last change of state; empty unless it is established. */
    String session() {
        Matcher line = Pattern.compile("up +\\S+ +Established").matcher(ask("show protocols chassis"));
        return line.find() ? line.group() : "";
    }

    boolean hasRoute(String prefix, String protocol) {
        return ask("show route " + prefix + " protocol " + protocol).contains("[" + protocol);
    }

    /** How a user asks it. */
    String command() {
        return "birdc -s " + socket();
    }

    private String ask(String command) {
        return host.attempt(Program.BIRDC, "-s", socket(), command);
    }

    private String socket() {
        return host.sandbox().file("bird.ctl").toString();
    }
}
