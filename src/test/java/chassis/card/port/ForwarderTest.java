package chassis.card.port;

import static chassis.card.port.Packets.echo;
import static chassis.card.port.Packets.parse;
import static chassis.card.port.Packets.udp;
import static chassis.card.port.Packets.withFlags;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.fabric.status.PortStatus;
import chassis.net.Bytes;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.Icmp;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Udp;
import chassis.redundancy.overlay.Payload;
import chassis.tcp.Segment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwarderTest {
    private SimPorts sim;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        sim = new SimPorts(folder, "");
        sim.route("198.18.0.0/15", "198.51.100.2");
        sim.route("198.18.7.0/24", "203.0.113.2");
        sim.route("198.18.8.0/24", "198.18.0.1");
        sim.route("2001:db8:100::/48", "2001:db8:b::2");
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.2, 198.18.1.1, b",
        "192.0.2.2, 198.18.7.1, c",
        "192.0.2.2, 198.51.100.9, b",
        "2001:db8:a::2, 2001:db8:100::1, b"
    })
    void forwardsByTheLongestMatchAndChangesOnlyTheTtl(String from, String to, String port) {
        sim.arrive("a", udp(from, to, 9, 2, 100));
        sim.runFabric();
        assertThat(sim.sent(port)).containsExactly(udp(from, to, 9, 1, 100));
        assertThat(sim.status("a").forwarded()).isOne();
        assertThat(sim.status(port).sentBytes()).isEqualTo(sim.status("a").receivedBytes());
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.2, 198.18.1.1, 1, 8, 11/0 from 192.0.2.1, ttl-expired",
        "192.0.2.2, 198.18.1.1, 0, 8, 11/0 from 192.0.2.1, ttl-expired",
        "192.0.2.2, 10.0.0.1, 9, 8, 3/0 from 192.0.2.1, no-route",
        "192.0.2.2, 198.18.8.1, 9, 8, 3/1 from 192.0.2.1, no-neighbour",
        "192.0.2.2, 192.0.2.77, 9, 8, 3/1 from 192.0.2.1, no-neighbour",
        "192.0.2.2, 198.18.1.1, 9, 1253, 3/4 from 192.0.2.1, too-big",
        "192.0.2.2, 203.0.113.1, 1, 8, 3/3 from 203.0.113.1, no-listener",
        "2001:db8:a::2, 2001:db8:100::1, 1, 8, 3/0 from 2001:db8:a::1, ttl-expired",
        "2001:db8:a::2, 2001:db8:200::1, 9, 8, 1/0 from 2001:db8:a::1, no-route",
        "2001:db8:a::2, 2001:db8:a::77, 9, 8, 1/3 from 2001:db8:a::1, no-neighbour",
        "2001:db8:a::2, 2001:db8:100::1, 9, 1400, 2/0 from 2001:db8:a::1, too-big",
        "2001:db8:a::2, 2001:db8:b::1, 9, 8, 1/4 from 2001:db8:b::1, no-listener"
    })
    void saysWhyAPacketWentNoFurther(String from, String to, int ttl, int size, String error, String reason) {
        byte[] packet = udp(from, to, 9, ttl, size);
        sim.arrive("a", packet);

        List<byte[]> answers = sim.sent("a");
        assertThat(answers).map(Packets::icmp).containsExactly(error + " to " + from);
        byte[] message = parse(answers.get(0)).payload();
        assertThat(Bytes.u32(message, 4)).isEqualTo(reason.equals("too-big") ? 1280 : 0);
        assertThat(packet).startsWith(Arrays.copyOfRange(message, 8, message.length));
        assertThat(answers.get(0).length).isLessThanOrEqualTo(from.contains(":") ? 1280 : 576);
        assertThat(sim.drops("a")).isEqualTo(Map.of(reason, 1L));
    }

    @Test
    void sendsNoErrorAboutAnErrorOrALaterFragment() {
        IpPacket lost = parse(udp("10.0.0.1", "192.0.2.2"));
        sim.arrive("a", Icmp.error(Icmp.Problem.NO_ROUTE, 0, IpAddress.parse("192.0.2.2"), lost));
        sim.arrive("a", withFlags(udp("192.0.2.2", "10.0.0.1"), 100));
        assertThat(sim.sent("a")).isEmpty();
        assertThat(sim.drops("a")).isEqualTo(Map.of("no-route", 2L));
    }

    @Test
    void limitsTheRateOfErrors() {
        for (int millis = 0; millis < 1000; millis += 10) {
            for (int i = 0; i < 200; i++) {
                sim.arrive("a", udp("192.0.2.2", "10.0.0.1"));
            }
            sim.advance(10);
        }
        assertThat(sim.sent("a")).hasSize(Port.ERROR_RATE.burst() + Port.ERROR_RATE.perSecond() * 99 / 100);
    }

    @ParameterizedTest
    @CsvSource({"198.18.1.1, b", "198.18.7.1, c"})
    void aTrainLeavesAsThePacketsThatItStandsFor(String to, String port) {
        sim.arriveTrain("a", train(to, 2500), 1000);
        sim.runFabric();
        List<IpPacket> segments = sim.sent(port).stream().map(Packets::parse).toList();
        assertThat(segments).allMatch(segment -> segment.payloadIntact() && segment.ttl() == 63);
        assertThat(segments).map(segment -> Bytes.u32(segment.payload(), 4)).containsExactly(1L, 1001L, 2001L);
        assertThat(segments).map(segment -> Bytes.u8(segment.payload(), 13)).containsExactly(0x90, 0x10, 0x19);
        assertThat(sim.status("a").forwarded()).isEqualTo(3);
        assertThat(sim.status(port).sentBytes()).isEqualTo(2500 + 3 * 40);
    }

    @Test
    void aTrainThatCannotSimplyPassIsTakenPacketByPacket() {
        sim.arriveTrain("a", train("198.18.1.1", 1500), 1400);
        assertThat(sim.icmp("a")).containsExactly("3/4 from 192.0.2.1 to 192.0.2.2");
        assertThat(sim.sent("b")).hasSize(1);
        sim.arriveTrain("a", train("192.0.2.1", 2500), 1000);
        assertThat(sim.punted()).hasSize(3);
        sim.arriveTrain("a", udp("192.0.2.2", "198.18.1.1"), 1000);
        assertThat(sim.drops("a")).isEqualTo(Map.of("too-big", 1L, "bad-header", 1L));
    }

    /** With CWR, ACK, PSH and FIN. */
    private static byte[] train(String to, int dataBytes) {
        IpPacket head = parse(Packets.tcp("192.0.2.2", 1000, to, 179, 0x99));
        return IpPacket.build(
                head.source(), head.destination(), IpPacket.TCP, 64, Arrays.copyOf(head.payload(), 20 + dataBytes));
    }

    @Test
    void fragmentsWhereThatIsAllowed() {
        sim.arrive("a", withFlags(udp("192.0.2.2", "198.18.1.1", 9, 9, 1400), 0));
        assertThat(sim.sent("b")).map(packet -> packet.length).containsExactly(1276, 172);
        assertThat(sim.status("a").fragmented()).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.1, 198.18.1.1, martian",
        "224.0.0.5, 198.18.1.1, martian",
        "192.0.2.255, 198.18.1.1, martian",
        "198.51.100.1, 192.0.2.1, martian",
        "169.254.0.1, 198.18.1.1, martian",
        "192.0.2.2, 127.0.0.1, martian",
        "192.0.2.2, 198.51.100.255, martian",
        "fe80::1, 2001:db8:100::1, martian",
        "192.0.2.2, 239.1.1.1, multicast",
        "192.0.2.2, 255.255.255.255, multicast",
        "fe80::1, ff02::2, multicast"
    })
    void keepsWhatMayNotLeaveItsLink(String from, String to, String reason) {
        sim.route("0.0.0.0/0", "198.51.100.2");
        sim.arrive("a", udp(from, to));
        assertThat(sim.drops("a")).isEqualTo(Map.of(reason, 1L));
        assertThat(sim.sent("a")).isEmpty();
        assertThat(sim.sent("b")).isEmpty();
    }

    @Test
    void answersEchoRequestsForEveryAddressOfTheChassis() {
        sim.arrive("a", echo("192.0.2.2", "203.0.113.1"));
        sim.arrive("a", echo("fe80::2", "2001:db8:a::1"));
        List<byte[]> replies = sim.sent("a");
        assertThat(replies)
                .map(Packets::icmp)
                .containsExactly("0/0 from 203.0.113.1 to 192.0.2.2", "129/0 from 2001:db8:a::1 to fe80::2");
        assertThat(replies.get(0)).endsWith(0x12, 0x34, 0, 1, 0, 0, 0, 77);
    }

    @Test
    void countsAndDropsBrokenPacketsForTheRouter() {
        byte[] segment = Packets.tcp("192.0.2.2", 1000, "192.0.2.1", 179, Segment.SYN);
        byte[] badHeader = segment.clone();
        badHeader[8]++;
        byte[] badSegment = segment.clone();
        badSegment[25]++;
        byte[] shortSegment = Arrays.copyOf(segment, 30);
        shortSegment[3] = 30;
        for (byte[] packet : List.of(
                Arrays.copyOf(segment, 30),
                Packets.sealed(shortSegment),
                badHeader,
                badSegment,
                withFlags(segment, 0x2000),
                withFlags(segment, 3),
                new byte[40])) {
            sim.arrive("a", packet);
        }
        assertThat(sim.drops("a"))
                .isEqualTo(Map.of("truncated", 2L, "bad-checksum", 2L, "fragment", 2L, "bad-header", 1L));
        assertThat(sim.punted()).isEmpty();
        assertThat(sim.sent("a")).isEmpty();
    }

    @Test
    void accountsForEveryMutatedPacket() {
        Random random = new Random(1);
        List<byte[]> seeds = List.of(
                withFlags(udp("192.0.2.2", "198.18.1.1", 9, 9, 1400), 0),
                udp("192.0.2.2", "224.0.0.9", 520, 1, 24),
                udp("2001:db8:a::2", "2001:db8:a::1"),
                echo("192.0.2.2", "192.0.2.1"),
                echo("2001:db8:a::2", "2001:db8:200::1"),
                Packets.tcp("192.0.2.2", 1000, "192.0.2.1", 179, Segment.ACK));
        for (int i = 0; i < 50_000; i++) {
            byte[] packet = seeds.get(random.nextInt(seeds.size())).clone();
            for (int changes = random.nextInt(4); changes > 0; changes--) {
                packet[random.nextInt(Math.min(44, packet.length))] =
                        (byte) random.nextInt(random.nextBoolean() ? 256 : 64);
            }
            if (packet[0] == 0x45) {
                Packets.sealed(packet);
            }
            sim.arrive("a", random.nextInt(8) == 0 ? Arrays.copyOf(packet, random.nextInt(packet.length)) : packet);
        }
        PortStatus port = sim.status("a");
        long dropped =
                port.dropped().values().stream().mapToLong(Long::longValue).sum();
        assertThat(sim.drops("a")).doesNotContainKey("internal-error");
        assertThat(port.forwarded() + port.punted() + port.echoReplies() + dropped)
                .isEqualTo(50_000);
        sim.sent("b").forEach(packet -> assertThat(parse(packet).length()).isLessThanOrEqualTo(1280));
    }

    @Test
    void carriesRipBothWays() throws BadPacketException {
        List<Payload> heard = new ArrayList<>();
        sim.lc0.listen(heard::add);
        heard.clear();
        for (String to : List.of("224.0.0.9", "192.0.2.255", "192.0.2.1", "224.0.0.10")) {
            sim.arrive("a", udp("192.0.2.2", to, 520, 1, 24));
        }
        assertThat(heard)
                .hasSize(3)
                .allSatisfy(payload -> assertThat(payload)
                        .usingRecursiveComparison()
                        .isEqualTo(new Payload.Datagram("a", Endpoint.parse("192.0.2.2:520"), new byte[24])));

        sim.lc0.send(new Payload.Datagram("a", Endpoint.parse("224.0.0.9:520"), new byte[4]));
        IpPacket sent = parse(sim.sent("a").get(0));
        assertThat(sent.ttl()).isOne();
        assertThat(Udp.parse(sent).source()).hasToString("192.0.2.1:520");
    }

    @Test
    void aPortThatIsDownOrDisabledIsReportedAndPassesNothing() {
        List<String> heard = new ArrayList<>();
        sim.lc0.listen(payload -> heard.add(
                ((Payload.LinkState) payload).name() + (((Payload.LinkState) payload).up() ? " up" : " down")));
        sim.wires.get("b").up = false;
        sim.advance(100);
        sim.arrive("a", udp("192.0.2.2", "198.18.1.1"));
        assertThat(sim.icmp("a")).containsExactly("3/1 from 192.0.2.1 to 192.0.2.2");

        sim.wires.get("b").up = true;
        sim.advance(100);
        sim.lc0.enable("a", false);
        sim.arrive("a", udp("192.0.2.2", "198.18.1.1"));
        assertThat(sim.sent("b")).isEmpty();
        assertThat(sim.status("a").state()).isEqualTo(PortStatus.State.DISABLED);

        sim.lc0.enable("a", true);
        sim.arrive("a", udp("192.0.2.2", "198.18.1.1"));
        assertThat(sim.sent("b")).hasSize(1);
        assertThat(heard).containsExactly("a up", "b up", "b down", "b up", "a down", "a up");
    }
}
