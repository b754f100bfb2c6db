package chassis.lab.netns;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Has tcpdump record the BGP segments on one device, and read them back. */
final class Tcpdump {
    private static final Pattern SEGMENT = Pattern.compile("IP (\\S+) > (\\S+): Flags \\[([^]]*)]");
    private static final Pattern MISSED = Pattern.compile("(\\d+) packets? dropped by kernel");

    /**
     * What was on the wire.
     *
     * @param controls the segments with SYN, FIN or RST
     * @param missed the packets that tcpdump had no room for
     */
    record Tally(int segments, int connections, int controls, int missed) {
        boolean unbroken() {
            return connections == 1 && controls == 0 && missed == 0;
        }
    }

    private final Host host;
    private final Path file;
    private final Host.Running tcpdump;

    Tcpdump(Host host, String device) {
        this.host = host;
        file = host.sandbox().file(host.role() + ".pcap");
        tcpdump = host.start(
                Program.TCPDUMP,
                "-n",
                "-Zroot",
                "--immediate-mode",
                "-B32768",
                "-s1600",
                "-i",
                device,
                "-w",
                file,
                "tcp");
        Patience.until(
                "tcpdump listens",
                Duration.ofSeconds(20),
                () -> tcpdump.output().contains("listening on"));
    }

    Tally stop() {
        String summary = tcpdump.stop();
        return tally(host.run(Program.TCPDUMP, "-n", "-t", "-Zroot", "-r", file), summary);
    }

    static Tally tally(String listing, String summary) {
        Set<Set<String>> connections = new HashSet<>();
        int segments = 0;
        int controls = 0;
        Matcher segment = SEGMENT.matcher(listing);
        while (segment.find()) {
            segments++;
            connections.add(Set.of(segment.group(1), segment.group(2)));
            controls += segment.group(3).matches(".*[SFR].*") ? 1 : 0;
        }
        Matcher missed = MISSED.matcher(summary);
        return new Tally(segments, connections.size(), controls, missed.find() ? Integer.parseInt(missed.group(1)) : 0);
    }
}
