package chassis.lab.bench;

import chassis.config.Text;
import chassis.lab.bench.peer.Manners;
import chassis.lab.bench.peer.Peers;
import chassis.lab.bench.peer.Seat;
import chassis.lab.bench.peer.Updates;
import chassis.lab.bench.router.ChassisRouter;
import chassis.lab.bench.router.Wiring;
import chassis.lab.netns.Host;
import chassis.lab.netns.Program;
import chassis.lab.netns.Sandbox;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Times the relay of a feed to one sink on each transport. Both peers use the kernel's TCP, a standby mirrors both
 * sessions, and each run has a newly started chassis.
 */
public final class TransportBench {
    private static final Manners MANNERS = new Manners(Set.of(Family.IPV4), 90, false);

    private static final String PORTS = """
            ports.p0 { tun = ch0, netns = %s, addresses = ["198.18.0.1/24"] }
            ports.p1 { tun = ch1, netns = %s, addresses = ["198.18.1.1/24"] }""";

    /** The times of each transport's runs, in their order. */
    public record Result(int routes, List<Long> socketMillis, List<Long> packetMillis) {}

    private TransportBench() {}

    /** The transports take turns with the IPv4 table of an MRT file. */
    public static Result run(Path file, int runs, Consumer<String> progress) throws IOException {
        byte[] feed = BenchData.recorded(file, 1, text -> progress.accept("warning: " + Text.printable(text)));
        Program.require(Program.IP);
        Result result = new Result(Updates.announced(feed), new ArrayList<>(), new ArrayList<>());
        for (int run = 1; run <= runs; run++) {
            progress.accept("run " + run + " of " + runs + ": packet ports");
            result.packetMillis.add(overPorts(feed));
            progress.accept("run " + run + " of " + runs + ": sockets");
            result.socketMillis.add(overSockets(feed));
        }
        return result;
    }

    private static long overSockets(byte[] feed) throws IOException {
        try (Sandbox sandbox = new Sandbox()) {
            Wiring wiring = Wiring.onLoopback(2, MANNERS);
            ChassisRouter chassis = new ChassisRouter(sandbox, wiring, false);
            chassis.start();
            return time(chassis, wiring, feed);
        }
    }

    private static long overPorts(byte[] feed) throws IOException {
        try (Sandbox sandbox = new Sandbox("feeder", "sink")) {
            Host left = sandbox.host("feeder");
            Host right = sandbox.host("sink");
            Seat feeder = behindPort(0, left);
            Seat sink = behindPort(1, right);
            Wiring wiring = new Wiring(feeder.router(), List.of(feeder, sink), MANNERS);
            ChassisRouter chassis =
                    new ChassisRouter(sandbox, wiring, false, PORTS.formatted(left.namespace(), right.namespace()));
            chassis.start();
            left.ip("address add " + feeder.address() + "/24 dev ch0");
            right.ip("address add " + sink.address() + "/24 dev ch1");
            return time(chassis, wiring, feed);
        }
    }

    private static Seat behindPort(int number, Host host) {
        String subnet = "198.18." + number;
        return new Seat(
                IpAddress.parse(subnet + ".2"), Seat.asn(number), Endpoint.parse(subnet + ".1:179"), host.namespace());
    }

    private static long time(ChassisRouter chassis, Wiring wiring, byte[] feed) throws IOException {
        try (Peers peers = new Peers(wiring.seats(), MANNERS, List.of(feed))) {
            Testbed<ChassisRouter> testbed = new Testbed<>(chassis, peers);
            testbed.establish();
            testbed.awaitProtected();
            return testbed.relay().toMillis();
        }
    }
}
