package chassis.lab.netns;

import chassis.api.Json;
import chassis.lab.host.LabException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** iperf3 between two namespaces: through one card, through two, and through the kernel's own forwarding. */
public final class ForwardingBench {
    /** With 28 bytes of headers, this fills the shortest Ethernet frame. */
    private static final int SMALL_PAYLOAD_BYTES = 18;

    private static final int WARM_UP_SECONDS = 1;
    private static final Duration START = Duration.ofSeconds(90);

    private static final String CONFIGURATION = """
            chassis {
              asn = 64500, router-id = 198.18.0.1
              engines.re0 { fabric = FREE, api = FREE }
              line-cards.lc0 {
                fabric = FREE, api = FREE
                ports.p0 { tun = ch0, netns = %1$s, addresses = ["198.18.0.1/24"] }
                ports.p1 { tun = ch1, netns = %2$s, addresses = ["198.18.1.1/24"] }
              }
              line-cards.lc1 {
                fabric = FREE, api = FREE
                ports.p0 { tun = ch2, netns = %2$s, addresses = ["198.18.2.1/24"] }
              }
              redundancy.failure-timeout = 5s
            }
            """;

    /**
     * What the receiver got by one path.
     *
     * @param bitsPerSecond of one TCP stream's data, at an MTU of 1500
     * @param bitsPerSecondWithoutOffload the same when the sender passes each segment by itself
     * @param packetsPerSecond of the smallest UDP packets, sent as fast as iperf3 can
     */
    public record Result(String path, long bitsPerSecond, long bitsPerSecondWithoutOffload, long packetsPerSecond) {}

    private final Host client;
    private final Host server;
    private final int seconds;
    private final Consumer<String> progress;
    private final List<Result> results = new ArrayList<>();
    private int port = 5200;

    private ForwardingBench(Sandbox sandbox, int seconds, Consumer<String> progress) {
        client = sandbox.host("client");
        server = sandbox.host("server");
        this.seconds = seconds;
        this.progress = progress;
    }

    /** Each measurement lasts for this many seconds. */
    public static List<Result> run(int seconds, Consumer<String> progress) throws IOException {
        Program.require(Program.IP, Program.PING, Program.IPERF3);
        try (Sandbox sandbox = new Sandbox("client", "server", "kernel")) {
            ForwardingBench bench = new ForwardingBench(sandbox, seconds, progress);
            bench.throughChassis(sandbox);
            bench.throughKernel(sandbox.host("kernel"));
            return List.copyOf(bench.results);
        }
    }

    private void throughChassis(Sandbox sandbox) throws IOException {
        progress.accept("starting the chassis");
        LabChassis chassis = new LabChassis(sandbox, CONFIGURATION.formatted(client.namespace(), server.namespace()));
        chassis.startAll();
        chassis.await(
                "both cards have the three subnets",
                START,
                () -> List.of("lc0", "lc1").stream()
                        .allMatch(card -> chassis.api().forwarding(card, 0).entries() == 3));
        client.ip("address add 198.18.0.2/24 dev ch0", "route add 198.18.0.0/22 via 198.18.0.1");
        server.ip("address add 198.18.1.2/24 dev ch1", "address add 198.18.2.2/24 dev ch2");
        server.ip("route add 198.18.0.0/24 via 198.18.1.1");
        measure("NP, one card", "ch0", "198.18.1.2");
        server.ip("route replace 198.18.0.0/24 via 198.18.2.1");
        measure("NP, two cards", "ch0", "198.18.2.2");
        List.of("lc0", "lc1", "re0").forEach(chassis::kill);
    }

    private void throughKernel(Host router) {
        client.ip("link add eth0 type veth peer name left netns " + router.namespace());
        server.ip("link add eth0 type veth peer name right netns " + router.namespace());
        router.ip("address add 198.19.0.1/24 dev left", "address add 198.19.1.1/24 dev right");
        router.ip("link set left up", "link set right up");
        router.run(Program.BASH, "-c", "echo 1 >/proc/sys/net/ipv4/ip_forward");
        client.ip("address add 198.19.0.2/24 dev eth0", "link set eth0 up", "route add 198.19.1.0/24 via 198.19.0.1");
        server.ip("address add 198.19.1.2/24 dev eth0", "link set eth0 up", "route add 198.19.0.0/24 via 198.19.1.1");
        measure("kernel", "eth0", "198.19.1.2");
    }

    private void measure(String path, String device, String address) {
        progress.accept("measuring: " + path);
        client.run(Program.PING, "-n", "-c1", "-i0.2", "-w20", address);
        client.ip("link set " + device + " gso_max_segs 1");
        JsonNode singly = iperf(address, "--omit=" + WARM_UP_SECONDS);
        client.ip("link set " + device + " gso_max_segs 65535");
        JsonNode tcp = iperf(address, "--omit=" + WARM_UP_SECONDS);
        JsonNode udp = iperf(address, "--udp", "--bitrate=0", "--length=" + SMALL_PAYLOAD_BYTES);
        results.add(new Result(
                path,
                tcp.path("bits_per_second").asLong(),
                singly.path("bits_per_second").asLong(),
                udp.path("bits_per_second").asLong() / (Byte.SIZE * SMALL_PAYLOAD_BYTES)));
    }

    /** The receiver's sum. */
    private JsonNode iperf(String address, String... options) {
        port++;
        Host.Running listener = server.start(Program.IPERF3, "--server", "--forceflush", "-B", address, "-p", port);
        Patience.until("iperf3 listens", START, () -> listener.output().contains("listening"));
        List<Object> arguments = new ArrayList<>(List.of("--json", "-c", address, "-p", port, "-t", seconds));
        arguments.addAll(List.of(options));
        String output = client.run(Program.IPERF3, arguments.toArray());
        listener.stop();
        try {
            JsonNode report = Json.MAPPER.readTree(output);
            JsonNode received = report.path("end").path("sum_received");
            if (received.isMissingNode()) {
                throw new LabException(
                        "iperf3 gave no figure: " + report.path("error").asText("it is too old"));
            }
            return received;
        } catch (IOException e) {
            throw new LabException("iperf3 gave no report: " + output.strip());
        }
    }
}
