package chassis.interop;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AsPath;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.Notification;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Update;
import chassis.net.Bytes;
import chassis.net.Endpoint;
import chassis.testing.Capture;
import chassis.testing.Needs;
import chassis.testing.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every BGP message of tcpdump's own captures, as a set of facts: once from the codec, and once from tcpdump's text. */
class TcpdumpTest {
    /** What to find in tcpdump's text of a message, and the fact that it states. */
    private static final Map<String, String> FACTS = Map.ofEntries(
            Map.entry("^(\\w+) Message \\(\\d\\), length: (\\d+)", "$1 of $2 bytes"),
            Map.entry("Holdtime (\\d+)s, ID (\\S+)", "hold $1 id $2"),
            Map.entry("(?s)my AS (\\d+)(?!\\d|.*4 Byte AS)", "as $1"),
            Map.entry("4 Byte AS (\\d+)", "four-byte as $1"),
            Map.entry("Multiprotocol Extensions.*\\s+AFI (\\w+) \\(\\d\\), SAFI Unicast", "family $1"),
            Map.entry("Route Refresh \\(2\\)", "route refresh"),
            Map.entry("Restart Flags: \\[(\\w+)], Restart Time (\\d+)s", "restart $1 $2"),
            Map.entry("Notification.*?\\(3\\).*? \\((\\d+)\\), subcode .*? \\((\\d+)\\)", "notification $1/$2"),
            Map.entry("Shutdown Communication .*?: (\".*\")", "saying $1"),
            Map.entry("Origin \\(1\\).*: (\\w+)", "origin $1"),
            Map.entry("(?s)Next Hop \\(3\\)[^\\]]*]: (\\S++)(?=.*Updated routes)", "next hop $1"),
            Map.entry("nexthop: ([^,]+),", "next hop $1"),
            Map.entry("Multi Exit Discriminator.*]: ([1-9]\\d*)", "med $1"),
            Map.entry("\\b(\\d+:\\d+:\\d+)(?=,|\\n)", "large community $1"),
            Map.entry("(?s)(?<=\\s)([0-9a-f.:]+/\\d+)\\n", "prefix $1"),
            Map.entry("Withdrawn routes", "withdraws"),
            // tcpdump also says this of a withdrawal, which RFC 4724, 2 does not.
            Map.entry("^(?!(?s:.*)Withdrawn)(?s:.*)End-of-Rib Marker", "end of rib"));

    private final Map<Endpoint, Open> opens = new HashMap<>();

    /** A capture that begins after the OPENs does not show the width of AS numbers, which tcpdump guesses. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "bgp-4byte-asn.pcap, true",
        "bgp-cease-hard-reset.pcap, true",
        "bgp-large-community.pcap, true",
        "bgp-role.pcapng, true",
        "bgp-shutdown-communication.pcapng, true",
        "mpbgp-linklocal-nexthop.pcap, false"
    })
    void everyMessageDecodesAlike(String name, boolean fourByteAs) throws IOException, BgpException {
        Path file = Needs.shared("data/pcap/" + name);
        String text = Output.of(List.of(Needs.program("tcpdump", "tcpdump").toString(), "-tnvr", file.toString()))
                .success();
        List<Set<String>> theirs = Arrays.stream(text.split("\n\t(?=\\w+ Message \\()"))
                .skip(1)
                .map(message -> stated(message.split("\n(?=\\S)")[0] + "\n"))
                .toList();
        List<Set<String>> ours = new ArrayList<>();
        for (Capture.Packet packet : Capture.read(file)) {
            byte[] data = packet.payload();
            assertThat(Header.wholeMessages(data)).isEqualTo(data.length);
            for (int at = 0; at < data.length; at += Header.length(data, at)) {
                ours.add(decoded(packet, at, fourByteAs));
            }
        }
        assertThat(ours).isNotEmpty().hasSameSizeAs(theirs);
        for (int i = 0; i < ours.size(); i++) {
            assertThat(ours.get(i)).as("message %d", i + 1).isEqualTo(theirs.get(i));
        }
    }

    private static Set<String> stated(String message) {
        List<String> facts = new ArrayList<>();
        FACTS.forEach((pattern, fact) -> Pattern.compile(pattern)
                .matcher(message)
                .results()
                .forEach(found -> {
                    String filled = fact;
                    for (int group = 1; group <= found.groupCount(); group++) {
                        filled = filled.replace("$" + group, found.group(group));
                    }
                    facts.add(filled);
                }));
        List<String> path = path("AS Path", message);
        if (!path.isEmpty()) {
            // RFC 6793, 4.2.3.
            List<String> wide = path("AS4 Path", message);
            facts.add(("path " + String.join(" ", path.subList(0, path.size() - wide.size())) + " "
                            + String.join(" ", wide))
                    .replaceAll(" +", " ")
                    .strip());
        }
        return folded(facts);
    }

    private static List<String> path(String attribute, String message) {
        Matcher path = Pattern.compile(attribute + " \\(.*]: (.*)").matcher(message);
        return path.find() ? List.of(path.group(1).split(" ")) : List.of();
    }

    private Set<String> decoded(Capture.Packet packet, int at, boolean fourByteAs) throws BgpException {
        byte[] data = packet.payload();
        List<String> facts =
                new ArrayList<>(List.of(Header.type(data, at) + " of " + Header.length(data, at) + " bytes"));
        switch (Header.type(data, at)) {
            case OPEN -> {
                opens.put(packet.source(), Open.decode(data, at));
                describe(opens.get(packet.source()), facts);
            }
            case UPDATE -> {
                Open sender = opens.get(packet.source());
                Open receiver = opens.get(packet.destination());
                boolean wide =
                        sender == null || receiver == null ? fourByteAs : sender.fourByteAs() && receiver.fourByteAs();
                describe(Update.decode(data, at, new Dialect(wide, true)), facts);
            }
            case NOTIFICATION -> {
                Notification notification = Notification.decode(data, at);
                facts.add("notification " + notification.code() + "/" + notification.subcode());
                Pattern.compile("\".*\"")
                        .matcher(notification.toString())
                        .results()
                        .forEach(words -> facts.add("saying " + words.group()));
            }
            default -> {}
        }
        return folded(facts);
    }

    private static void describe(Open open, List<String> facts) {
        facts.add("hold " + open.holdSeconds() + " id " + open.routerId());
        facts.add((open.fourByteAs() ? "four-byte as " : "as ") + open.asn());
        open.families().forEach(family -> facts.add("family " + family));
        if (open.routeRefresh()) {
            facts.add("route refresh");
        }
        if (open.gracefulRestart() != null) {
            facts.add("restart " + (open.gracefulRestart().restarting() ? "R " : "none ")
                    + open.gracefulRestart().restartSeconds());
        }
    }

    private static void describe(Update update, List<String> facts) {
        assertThat(update.problem()).isNull();
        if (update.endOfRib() != null) {
            facts.add("end of rib");
        }
        update.withdrawn().forEach(prefixes -> {
            facts.add("withdraws");
            prefixes.toList().forEach(prefix -> facts.add("prefix " + prefix));
        });
        for (Update.Announcement announcement : update.announced()) {
            PathAttributes route = announcement.attributes();
            announcement.prefixes().toList().forEach(prefix -> facts.add("prefix " + prefix));
            facts.addAll(List.of(
                    "origin " + route.origin(),
                    "path " + AsPath.format(route.asPath()),
                    "next hop " + route.nextHop()));
            if (route.med() != 0) {
                facts.add("med " + route.med());
            }
            byte[] large = route.edit().get(AttributeType.LARGE_COMMUNITIES);
            for (int at = 0; large != null && at < large.length; at += 12) {
                facts.add("large community " + Bytes.u32(large, at) + ":" + Bytes.u32(large, at + 4) + ":"
                        + Bytes.u32(large, at + 8));
            }
        }
    }

    private static Set<String> folded(List<String> facts) {
        return new TreeSet<>(
                facts.stream().map(fact -> fact.toLowerCase(Locale.ROOT)).toList());
    }
}
