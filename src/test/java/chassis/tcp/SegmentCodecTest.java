package chassis.tcp;

import static chassis.tcp.Segment.ACK;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.net.packet.IpPacket;
import chassis.tcp.Segment.Options;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SegmentCodecTest {
    private static final byte[] PASSWORD = "secret".getBytes(StandardCharsets.UTF_8);
    private static final TcpProfile SIGNED = new TcpProfile(1500, 255, 255, PASSWORD);

    /** SYNs that Linux 6.18 sent with that password. */
    @ParameterizedTest
    @CsvSource({
        "4500004888af400040062dfdc0000202c0000201dd9e00b393dbfb5d00000000d002faf0a9cb0000"
                + "01011312aaca5108b17136aa89189d35ad84bcd9020405b4010104020103030a, 192.0.2.2:56734, 1460",
        "600468940034064020010db800000000000000000000000220010db8000000000000000000000001"
                + "e0fc00b39961b83b00000000d002fd20008f0000"
                + "01011312d38a38d6b9d18e78e8d10efaad4e84c3020405a0010104020103030a, [2001:db8::2]:57596, 1440"
    })
    void linuxsSignedSynsAreReadAndWrittenByteForByte(String hex, String sender, int mss) throws BadSegmentException {
        TcpProfile profile = new TcpProfile(1500, 64, 0, PASSWORD);
        IpPacket packet = SegmentCodec.parse(HexFormat.of().parseHex(hex));
        Flow flow = SegmentCodec.flow(packet);
        Segment syn = SegmentCodec.decode(packet, profile);
        assertThat(flow.remote()).hasToString(sender);
        assertThat(syn.flags()).isEqualTo(Segment.SYN);
        assertThat(syn.options()).usingRecursiveComparison().isEqualTo(Options.offer(mss, 10, true));
        byte[] written = SegmentCodec.encode(new Flow(flow.remote(), flow.local()), syn, profile);
        assertThat(SegmentCodec.parse(written).payload()).isEqualTo(packet.payload());
    }

    @Test
    void aSegmentWithoutTheRightSignatureOrTtlGetsNoAnswerRfc2385Section2AndRfc5082() {
        Script tcp = new Script();
        tcp.profile = SIGNED;
        tcp.syn(0, Script.PLAIN);
        tcp.in(0, 0, ACK, 0);
        tcp.out();
        assertThat(tcp.connection.figures().segmentBytes()).isEqualTo(Script.MSS - 20);
        Segment reset = tcp.segment(0, 0, Segment.RST, Options.NONE, 0);
        for (TcpProfile forger : List.of(
                new TcpProfile(1500, 255, 0, null),
                new TcpProfile(1500, 255, 0, new byte[] {1}),
                new TcpProfile(1500, 254, 0, PASSWORD))) {
            tcp.host.receive(tcp.packet(reset, forger), tcp.now);
        }
        assertThat(tcp.out()).isEmpty();
        assertThat(tcp.connection.state()).isEqualTo(TcpState.ESTABLISHED);
        assertThat(tcp.counters.dropped(Drop.BAD_SIGNATURE)).isEqualTo(2);
        assertThat(tcp.counters.dropped(Drop.LOW_TTL)).isOne();
        tcp.in(reset);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.CLOSED);
    }

    @Test
    void aTruncatedPacketOrAFlippedBitIsCountedAndDropped() {
        Script tcp = Script.established(Script.PLAIN);
        byte[] packet = tcp.packet(tcp.segment(0, 0, ACK, Options.NONE, 19), tcp.profile);
        for (int length = 0; length < packet.length; length++) {
            tcp.host.receive(Arrays.copyOf(packet, length), tcp.now);
        }
        assertThat(tcp.counters.dropped(Drop.MALFORMED)).isEqualTo(packet.length);
        for (int bit = 8; bit < 8 * packet.length; bit++) {
            byte[] flipped = packet.clone();
            flipped[bit / 8] ^= (byte) (1 << bit % 8);
            tcp.host.receive(flipped, tcp.now);
        }
        assertThat(tcp.counters.dropped(Drop.BAD_CHECKSUM)).isEqualTo(8L * (packet.length - 1));
        assertThat(tcp.out()).isEmpty();
    }

    /** The checksum is made right again, so the damage reaches the options and the state machine. */
    @Property(tries = 100, seed = "7")
    void noHeaderBreaksTheHost(@ForAll long seed) throws BadSegmentException {
        Random random = new Random(seed);
        Script tcp = Script.established(Script.MODERN);
        for (int round = 0; round < 100; round++) {
            tcp.write(random.nextInt(2000));
            Options options = new Options(1460, 7, true, new int[] {tcp.ours, tcp.ours + random.nextInt(9000)});
            Segment segment = tcp.segment(
                    tcp.connection.received(), tcp.connection.acknowledged(), ACK, options, random.nextInt(50));
            IpPacket packet = SegmentCodec.parse(tcp.packet(segment, tcp.profile));
            byte[] bytes = packet.payload();
            for (int damage = random.nextInt(4); damage > 0; damage--) {
                bytes[4 + random.nextInt(bytes.length - 4)] = (byte) random.nextInt();
            }
            tcp.host.receive(IpPacket.build(packet.source(), packet.destination(), IpPacket.TCP, 64, bytes), tcp.now);
            tcp.pass(random.nextInt(100));
            assertThat(tcp.connection.acknowledged()).isLessThanOrEqualTo(tcp.connection.written());
        }
        assertThat(tcp.counters.received()).isEqualTo(102);
    }
}
