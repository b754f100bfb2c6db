package chassis.card.port;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.fabric.status.PortStatus;
import chassis.net.Endpoint;
import chassis.testing.Await;
import chassis.testing.LocalChassis;
import chassis.testing.Loopback;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two real cards, with this test at the other end of an emulated link to each. */
class EmulatedPortsTest {

    @Test
    void packetsCrossTheFabricWithNoEngineAlive(@TempDir Path folder) throws Exception {
        Endpoint first = Endpoint.parse(Loopback.endpoint());
        Endpoint second = Endpoint.parse(Loopback.endpoint());
        try (DatagramSocket left = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
                DatagramSocket right = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"));
                LocalChassis chassis = new LocalChassis(folder, 1, """
                        redundancy.failure-timeout = 3s
                        line-cards.lc0.ports.p0 {
                          emulated { listen = "%s", remote = "127.0.0.1:%d" }, addresses = ["192.0.2.1/24"]
                        }
                        line-cards.lc1 { fabric = "%s", api = "%s" }
                        line-cards.lc1.ports.p0 {
                          emulated { listen = "%s", remote = "127.0.0.1:%d" }, addresses = ["198.51.100.1/24"]
                          impair.delay = 1ms
                        }
                        """.formatted(
                                first,
                                left.getLocalPort(),
                                Loopback.endpoint(),
                                Loopback.endpoint(),
                                second,
                                right.getLocalPort()))) {
            chassis.start("lc0", "lc1");
            send(right, first, Packets.echo("192.0.2.3", "192.0.2.1"));
            send(left, first, Packets.echo("192.0.2.2", "192.0.2.1"));
            assertThat(Packets.icmp(Await.value("an echo returns", () -> receive(left), any -> true)))
                    .as("a stranger is not heard")
                    .isEqualTo("0/0 from 192.0.2.1 to 192.0.2.2");

            byte[] crossed = Await.value(
                    "a packet crosses",
                    () -> {
                        send(left, first, Packets.udp("192.0.2.2", "198.51.100.2", 9, 64, 1000));
                        return receive(right);
                    },
                    any -> true);
            assertThat(crossed).isEqualTo(Packets.udp("192.0.2.2", "198.51.100.2", 9, 63, 1000));

            Map<String, Map<String, PortStatus>> ports = Await.value(
                    "both cards report",
                    () -> chassis.view("lc1").ports().toCompletableFuture().join(),
                    cards -> cards.size() == 2 && cards.get("lc1").get("p0").sentPackets() > 0);
            assertThat(ports.get("lc0").get("p0").echoReplies()).isOne();

            chassis.stop("lc0");
            assertThat(chassis.view("lc1").ports().toCompletableFuture().join()).containsOnlyKeys("lc1");
        }
    }

    private static void send(DatagramSocket socket, Endpoint to, byte[] packet) throws IOException {
        socket.send(new DatagramPacket(packet, packet.length, to.toSocketAddress()));
    }

    private static byte[] receive(DatagramSocket socket) throws IOException {
        DatagramPacket datagram = new DatagramPacket(new byte[2000], 2000);
        socket.setSoTimeout(200);
        socket.receive(datagram);
        return Arrays.copyOf(datagram.getData(), datagram.getLength());
    }
}
