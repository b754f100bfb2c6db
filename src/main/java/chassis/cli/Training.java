package chassis.cli;

import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.lab.bench.peer.Manners;
import chassis.lab.bench.peer.Peers;
import chassis.lab.bench.peer.Seat;
import chassis.lab.host.FreePorts;
import chassis.lab.host.Polling;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A short run of a chassis on loopback, which the launcher makes once for each build. The JVM saves the classes that it
 * loads in an archive, from which later JVMs start much faster.
 */
public final class Training {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int PORTS = 7;
    private static final int ROUTES = 200;
    private static final int HOLD_SECONDS = 90;

    private Training() {}

    /** The argument is an empty folder to work in. */
    public static void main(String[] arguments) throws IOException {
        int[] ports = IntStream.generate(new FreePorts()).limit(PORTS).toArray();
        Endpoint listen = new Endpoint(IpAddress.parse("127.0.0.1"), ports[PORTS - 1]);
        List<Seat> seats = List.of(Seat.onLoopback(0, listen), Seat.onLoopback(1, listen));
        Path file = Files.writeString(Path.of(arguments[0], "chassis.conf"), configuration(ports, seats));
        ChassisConfig chassis = Configuration.read(file).chassis();
        for (String node : chassis.nodes().keySet()) {
            new Thread(() -> run(file, "node", node), node).start();
        }
        try (Peers peers = new Peers(seats, new Manners(Set.of(Family.IPV4), HOLD_SECONDS, true), List.of(table()))) {
            peers.call();
            await(peers::established);
            peers.feed();
            await(peers::converged);
            peers.startChurn();
            await(() -> run(file, "switchover") == 0);
            for (String topic : List.of("redundancy", "bgp", "route", "forwarding", "events")) {
                run(file, "show", topic);
            }
            run(file, "show", "redundancy", "--json");
            run(file, "fault", "clear", "re0");
        }
        System.exit(0);
    }

    /** An archive that lacks some classes is still of use, so it gives up quietly. */
    private static void await(BooleanSupplier condition) {
        new Polling(PATIENCE, Duration.ofMillis(200)).reaches(condition);
    }

    private static byte[] table() {
        UpdateWriter writer = UpdateWriter.canonical(Family.IPV4);
        for (int i = 0; i < ROUTES; i++) {
            writer.announce(
                    Prefix.parse("11.0." + i + ".0/24"), PathAttributes.of(Seat.nextHop(0, Family.IPV4), Seat.asn(0)));
        }
        return writer.finish();
    }

    private static String configuration(int[] ports, List<Seat> seats) {
        String peers = seats.stream()
                .map(seat -> "bgp.peers.p" + seat.asn() + " { address = " + seat.address() + ", asn = " + seat.asn()
                        + ", passive = true, import = all, export = all }\n")
                .collect(Collectors.joining());
        return String.format(Locale.ROOT, """
                chassis {
                  router-id = 192.0.2.1
                  engines.re0 { fabric = "127.0.0.1:%d", api = "127.0.0.1:%d" }
                  engines.re1 { fabric = "127.0.0.1:%d", api = "127.0.0.1:%d" }
                  line-cards.lc0 { fabric = "127.0.0.1:%d", api = "127.0.0.1:%d", bgp-listen = "127.0.0.1:%d" }
                """, IntStream.of(ports).boxed().toArray()) + "asn = " + Seat.ROUTER_ASN
                + "\n" + peers + "}\n";
    }

    private static int run(Path file, String... words) {
        String[] arguments = Stream.concat(Stream.of(words), Stream.of("-c", file.toString()))
                .toArray(String[]::new);
        return Main.commandLine().execute(arguments);
    }
}
