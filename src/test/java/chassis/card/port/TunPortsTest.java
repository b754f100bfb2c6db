package chassis.card.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.fabric.StartException;
import chassis.fabric.status.PortStatus.State;
import chassis.fib.ForwardingTable;
import chassis.lab.process.NodeProcess;
import chassis.testing.Await;
import chassis.testing.Loopback;
import chassis.testing.Needs;
import chassis.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real devices, with the kernel as the judge of every packet. */
class TunPortsTest {
    private static final String LEFT = "chassis-test-" + ProcessHandle.current().pid() + "-left";
    private static final String RIGHT =
            "chassis-test-" + ProcessHandle.current().pid() + "-right";

    @TempDir
    Path folder;

    private final List<String> namespaces = new ArrayList<>();
    private final List<PacketPorts> opened = new ArrayList<>();

    @BeforeEach
    void makeNamespaces() throws IOException {
        Needs.root();
        Needs.program("ping", "iputils-ping");
        Needs.that(Files.exists(Path.of("/dev/net/tun")), "/dev/net/tun");
        for (String namespace : List.of(LEFT, RIGHT)) {
            Needs.that(ip("netns add " + namespace).status() == 0, "the right to make network namespaces");
            namespaces.add(namespace);
        }
    }

    @AfterEach
    void removeNamespaces() throws IOException {
        opened.forEach(PacketPorts::shutDown);
        for (String namespace : namespaces) {
            ip("netns delete " + namespace).success();
        }
    }

    @Test
    void forwardsBetweenADeviceThatStaysAndOneThatIsMoved() throws Exception {
        PacketPorts ports = open("""
                p0 { tun = ch0, netns = %1$s, addresses = ["192.0.2.1/24", "2001:db8:a::1/64"] }
                p1 { tun = ch1, netns = %1$s, addresses = ["198.51.100.1/24", "2001:db8:b::1/64"], mtu = 1300 }
                """.formatted(LEFT));
        in(LEFT, "link set ch1 netns " + RIGHT + " name moved");
        await(ports, "p1", State.DOWN);
        attach(LEFT, "ch0", "192.0.2", "2001:db8:a");
        attach(RIGHT, "moved", "198.51.100", "2001:db8:b");
        await(ports, "p1", State.UP);

        assertThat(ping("192.0.2.1")).contains("ttl=64");
        assertThat(ping("2001:db8:b::1")).contains("ttl=64");
        assertThat(ping("198.51.100.2")).contains("ttl=63");
        assertThat(ping("2001:db8:b::2")).contains("ttl=63");
        assertThat(ping("-t1 198.51.100.2")).contains("From 192.0.2.1", "Time to live exceeded");
        assertThat(ping("-t1 2001:db8:b::2")).contains("From 2001:db8:a::1", "Time exceeded");
        assertThat(ping("203.0.113.9")).contains("Destination Net Unreachable");
        assertThat(ping("2001:db8:c::9")).contains("No route");
        assertThat(ping("-Mdont -s1400 198.51.100.2")).contains("1408 bytes from");
        assertThat(ports.processor().status().get("p0").fragmented()).isOne();
        assertThat(ping("-Mdo -s1400 198.51.100.2")).contains("mtu = 1300");
        assertThat(ping("-Mdo -s1400 2001:db8:b::2")).contains("mtu=1300");
    }

    /** The receiving kernel checks the checksums of what the NP has cut up. */
    @ParameterizedTest
    @ValueSource(strings = {"on", "off"})
    void carriesTcpToADeviceWithOrWithoutOffload(String offload) throws Exception {
        Path iperf = Needs.program("iperf3", "iperf3");
        PacketPorts ports = open("""
                p0 { tun = ch0, netns = %s, addresses = ["192.0.2.1/24", "2001:db8:a::1/64"] }
                p1 { tun = ch1, netns = %s, addresses = ["198.51.100.1/24", "2001:db8:b::1/64"], offload = %s }
                """.formatted(LEFT, RIGHT, offload));
        attach(LEFT, "ch0", "192.0.2", "2001:db8:a");
        attach(RIGHT, "ch1", "198.51.100", "2001:db8:b");
        Process server = new ProcessBuilder(
                        Needs.program("ip", "iproute2").toString(), "netns", "exec", RIGHT, iperf.toString(), "-s")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            for (String address : List.of("198.51.100.2", "2001:db8:b::2")) {
                Await.value(
                        "iperf3 is through",
                        () -> ip("netns exec " + LEFT + " " + iperf + " -n 2M -w 128K -c " + address),
                        output -> output.status() == 0);
            }
        } finally {
            server.destroyForcibly().onExit().join();
        }
        assertThat(ports.processor().status().get("p1").sentBytes()).isGreaterThan(3 << 20);
        // The port counts the segments of a train, and the kernel counts it once.
        long segments = ports.processor().status().get("p1").sentPackets();
        String writes = ip("netns exec " + RIGHT + " cat /sys/class/net/ch1/statistics/rx_packets")
                .out();
        assertThat(Long.parseLong(writes.strip()) < segments)
                .as("trains arrive whole")
                .isEqualTo(offload.equals("on"));
    }

    @Test
    void reopensAPersistentDeviceAndRemakesADeletedOne() throws Exception {
        String port = "p0 { tun = ch0, netns = %s, addresses = [\"192.0.2.1/24\"] }".formatted(LEFT);
        in(LEFT, "tuntap add ch0 mode tun");
        attach(LEFT, "ch0", "192.0.2", "2001:db8:a");
        open(port);
        assertThatThrownBy(() -> open(port)).hasMessageContainingAll("lc0/p0", "ch0", "another process has it open");
        opened.remove(0).shutDown();

        PacketPorts ports = open(port);
        Await.until("the chassis answers", () -> ping("192.0.2.1").contains("ttl=64"));
        in(LEFT, "link delete ch0");
        await(ports, "p0", State.DOWN);
        await(ports, "p0", State.UP);
        attach(LEFT, "ch0", "192.0.2", "2001:db8:a");
        assertThat(ping("192.0.2.1")).contains("ttl=64");
    }

    @Test
    void saysWhatIsInTheWay() {
        assertThatThrownBy(() -> open("p0 { tun = ch0, netns = %s-x, addresses = [\"192.0.2.1/24\"] }".formatted(LEFT)))
                .hasMessageContaining("make it with: ip netns add " + LEFT + "-x");
        assertThatThrownBy(() -> open("p0 { tun = lo, netns = %s, addresses = [\"192.0.2.1/24\"] }".formatted(LEFT)))
                .hasMessageContaining("is no single-queue TUN device");
    }

    @Test
    void aCardWithoutTheRightSaysWhatItNeeds() throws IOException {
        Path file = write("p0 { tun = ch0, addresses = [\"192.0.2.1/24\"] }");
        in(LEFT, "link set lo up");
        List<String> command =
                new ArrayList<>(List.of(Needs.program("ip", "iproute2").toString(), "netns", "exec", LEFT));
        command.addAll(List.of(Needs.program("setpriv", "util-linux").toString(), "--bounding-set=-net_admin"));
        command.addAll(NodeProcess.commandLine("node", "lc0", "-c", file.toString()));
        Output output = Output.of(command);
        assertThat(output.status()).isEqualTo(2);
        assertThat(output.out() + output.err())
                .contains("lc0/p0", "CAP_NET_ADMIN", "ip tuntap add ch0 mode tun user")
                .doesNotContain("Exception");
    }

    private PacketPorts open(String ports) throws IOException, StartException {
        ChassisConfig config = Configuration.read(write(ports)).chassis();
        ForwardingTable table = new ForwardingTable();
        PacketPorts card =
                PacketPorts.open(new PacketProcessor.Card("lc0", () -> config, () -> table, (node, signal) -> {}));
        opened.add(card);
        return card;
    }

    private Path write(String ports) throws IOException {
        return Files.writeString(
                folder.resolve("chassis.conf"), Loopback.chassis("line-cards.lc0.ports { " + ports + " }"));
    }

    private static void await(PacketPorts ports, String port, State state) {
        Await.value(
                port + " is " + state,
                () -> ports.processor().status().get(port).state(),
                state::equals);
    }

    private static void attach(String namespace, String device, String ipv4, String ipv6) throws IOException {
        in(namespace, "link set " + device + " up");
        in(namespace, "address add " + ipv4 + ".2/24 dev " + device);
        in(namespace, "address add " + ipv6 + "::2/64 dev " + device + " nodad");
        in(namespace, "route add default dev " + device);
        in(namespace, "-6 route add default dev " + device);
    }

    private static String ping(String arguments) throws IOException {
        return ip("netns exec " + LEFT + " ping -n -c1 -W5 " + arguments).out();
    }

    private static void in(String namespace, String words) throws IOException {
        ip("-n " + namespace + " " + words).success();
    }

    private static Output ip(String words) throws IOException {
        return Output.of(
                Stream.concat(Stream.of(Needs.program("ip", "iproute2").toString()), Stream.of(words.split(" ")))
                        .toList());
    }
}
