package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** BIRD 2. Unless it is told otherwise, it opens the connection. */
final class Bird implements RestartingDaemon {
    private static final String CONFIGURATION = """
            router id %s;
            log stderr all;
            timeformat protocol "%%s";
            timeformat route iso long ms;
            protocol device {}
            protocol bgp chassis {
              local %s as %d;
              strict bind;
              connect delay time 1;
              connect retry time 1;
              error wait time 1, 1;
              %s
            }
            protocol static own { ipv4; %s}
            protocol static own6 { ipv6; %s}
            """;

    private final Host host;
    private final BirdProcess process;
    private final String routerId;
    private final String session;
    private final Set<String> prefixes = new TreeSet<>();

    Bird(Host host, boolean graceful) {
        this(
                host,
                host.address(),
                "neighbor %s as %d; graceful restart %s; ipv4 { import all; export all; };"
                        .formatted(CHASSIS_ADDRESS, CHASSIS_ASN, graceful ? "on" : "off"));
    }

    /** The session's lines name the neighbour and the channels. */
    Bird(Host host, String routerId, String session) {
        this.host = host;
        process = new BirdProcess(host.namespace(), host.folder());
        this.routerId = routerId;
        this.session = session;
    }

    @Override
    public void start() throws IOException {
        process.start("-f", configuration());
    }

    @Override
    public void kill() {
        host.namespace().killPrograms();
    }

    @Override
    public void restartWithout(String prefix) throws IOException {
        prefixes.remove(prefix);
        process.start("-fR", configuration());
    }

    @Override
    public boolean helping() throws IOException {
        return birdc("show protocols all chassis").contains("Neighbor graceful restart active");
    }

    /** When the route last changed. */
    @Override
    public String stamp(String prefix) throws IOException {
        Matcher route = Pattern.compile(Pattern.quote(prefix) + " +unicast \\[chassis ([^]]+)]")
                .matcher(routes());
        return route.find() ? route.group(1) : "";
    }

    @Override
    public void announce(String prefix) throws IOException {
        prefixes.add(prefix);
        process.reconfigure(configuration());
    }

    @Override
    public void withdraw(String prefix) throws IOException {
        prefixes.remove(prefix);
        process.reconfigure(configuration());
    }

    @Override
    public String routes() throws IOException {
        return birdc("show route");
    }

    @Override
    public void assertEstablishedSince(Instant time) throws IOException {
        String protocols = birdc("show protocols chassis");
        Matcher since = Pattern.compile("up +([0-9]+) +Established").matcher(protocols);
        assertThat(since.find()).as(protocols).isTrue();
        assertThat(Long.parseLong(since.group(1))).as(protocols).isLessThan(time.getEpochSecond());
    }

    String birdc(String command) throws IOException {
        return process.birdc(command);
    }

    private String configuration() {
        return CONFIGURATION.formatted(routerId, host.address(), host.asn(), session, statics(false), statics(true));
    }

    private String statics(boolean ipv6) {
        return BirdProcess.blackholes(
                prefixes.stream().filter(prefix -> prefix.contains(":") == ipv6).toList());
    }
}
