package chassis.interop;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** BIRD 2 with HMAC-SHA-256. */
final class RipBird implements RipDaemon {
    private static final Pattern ROUTE = Pattern.compile("(\\S+) +unicast \\[chassis ([0-9]+)]");
    private static final String CONFIGURATION = """
            router id %s;
            log stderr all;
            timeformat route "%%s";
            protocol device {}
            protocol rip chassis {
              ipv4 { import all; export all; };
              interface "wire" {
                update time 1; timeout time %d; garbage time 10;
                authentication cryptographic;
                password "%s" { id 7; algorithm hmac sha256; };
              };
            }
            protocol static own { ipv4; %s}
            """;

    private final Host host;
    private final BirdProcess process;
    private final String secret;
    private final Set<String> prefixes = new TreeSet<>();

    RipBird(Host host, String secret) {
        this.host = host;
        process = new BirdProcess(host.namespace(), host.folder());
        this.secret = secret;
    }

    @Override
    public void start() throws IOException {
        process.start("-f", configuration());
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
    public Map<String, Instant> learned() throws IOException {
        Map<String, Instant> routes = new TreeMap<>();
        ROUTE.matcher(process.birdc("show route protocol chassis"))
                .results()
                .forEach(route -> routes.put(route.group(1), Instant.ofEpochSecond(Long.parseLong(route.group(2)))));
        return routes;
    }

    @Override
    public long packetsRejected() throws IOException {
        return Files.readAllLines(process.log()).stream()
                .filter(line -> line.contains("Authentication failed") || line.contains("Bad packet"))
                .count();
    }

    private String configuration() {
        return CONFIGURATION.formatted(host.address(), TIMEOUT_SECONDS, secret, BirdProcess.blackholes(prefixes));
    }
}
