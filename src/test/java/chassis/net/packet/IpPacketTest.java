package chassis.net.packet;

import static chassis.bgp.wire.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import chassis.net.ByteWriter;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException.Defect;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class IpPacketTest {
    private static final IpAddress HERE = IpAddress.parse("192.0.2.1");
    private static final IpAddress THERE = IpAddress.parse("198.51.100.2");
    private static final IpAddress HERE6 = IpAddress.parse("2001:db8::1");
    private static final IpAddress THERE6 = IpAddress.parse("2001:db8:1::2");

    @Test
    void sumsTheExampleOfRfc1071() {
        assertThat(Checksum.of(hex("0001f203f4f5f6f7"), 0, 8)).isEqualTo(~0xddf2 & 0xffff);
    }

    @Test
    void updatesTheExampleOfRfc1624() {
        assertThat(Checksum.updated(0xdd2f, 0x5555, 0x3285)).isZero();
    }

    @Test
    void readsWhatItBuildsInBothFamilies() throws BadPacketException {
        for (List<IpAddress> ends : List.of(List.of(HERE, THERE), List.of(HERE6, THERE6))) {
            Udp sent = new Udp(new Endpoint(ends.get(0), 520), new Endpoint(ends.get(1), 521), hex("010203"));
            IpPacket packet = IpPacket.parse(sent.toPacket(7));
            assertThat(packet.ttl()).isEqualTo(7);
            assertThat(Udp.parse(packet)).usingRecursiveComparison().isEqualTo(sent);
        }
    }

    @Test
    void namesEachDefect() {
        byte[] good = IpPacket.build(HERE, THERE, IpPacket.TCP, 9, new byte[20]);
        assertThat(defect(new byte[0])).isEqualTo(Defect.TRUNCATED);
        assertThat(defect(Arrays.copyOf(good, 19))).isEqualTo(Defect.TRUNCATED);
        assertThat(defect(Arrays.copyOf(good, 39))).isEqualTo(Defect.TRUNCATED);
        assertThat(defect(with(good, 8, 10))).isEqualTo(Defect.BAD_CHECKSUM);
        assertThat(defect(with(good, 0, 0x44))).isEqualTo(Defect.BAD_HEADER);
        assertThat(defect(with(good, 0, 0x55))).isEqualTo(Defect.BAD_HEADER);
        assertThat(defect(IpPacket.build(HERE6, THERE6, 60, 9, hex("0601000000000000"))))
                .as("an extension header that runs past the end")
                .isEqualTo(Defect.TRUNCATED);
    }

    @Test
    void onlyIpv4MayLeaveTheUdpChecksumOut() throws BadPacketException {
        byte[] ipv4 = new Udp(new Endpoint(HERE, 1), new Endpoint(THERE, 2), hex("ab")).toPacket(9);
        byte[] ipv6 = new Udp(new Endpoint(HERE6, 1), new Endpoint(THERE6, 2), hex("ab")).toPacket(9);
        assertThat(Udp.parse(IpPacket.parse(with(with(ipv4, 26, 0), 27, 0))).data())
                .isEqualTo(hex("ab"));
        IpPacket unchecked = IpPacket.parse(with(with(ipv6, 46, 0), 47, 0));
        assertThat(catchThrowableOfType(BadPacketException.class, () -> Udp.parse(unchecked))
                        .defect())
                .isEqualTo(Defect.BAD_CHECKSUM);
    }

    @Test
    void findsAnIpv6FragmentBehindOtherHeaders() throws BadPacketException {
        IpPacket packet = IpPacket.parse(
                IpPacket.build(HERE6, THERE6, 0, 9, hex("2c00010400000000" + "1100001000000001" + "ff")));
        assertThat(packet.protocol()).isEqualTo(IpPacket.UDP);
        assertThat(packet.fragmentOffset()).isEqualTo(16);
        assertThat(packet.payload()).isEqualTo(hex("ff"));
    }

    @Property(tries = 500, seed = "1")
    void aHopKeepsTheHeaderSound(@ForAll int source, @ForAll @IntRange(min = 1, max = 255) int ttl)
            throws BadPacketException {
        byte[] bytes = IpPacket.build(IpAddress.ipv4(source), THERE, 253, ttl, new byte[0]);
        IpPacket.parse(bytes).hop();
        assertThat(bytes).isEqualTo(IpPacket.build(IpAddress.ipv4(source), THERE, 253, ttl - 1, new byte[0]));
    }

    @Property(tries = 100, seed = "1")
    void fragmentsFitAndJoinAgain(
            @ForAll @IntRange(min = 1500, max = 9000) int size, @ForAll @IntRange(min = 576, max = 1500) int mtu)
            throws BadPacketException {
        byte[] payload = new byte[size];
        new Random(size).nextBytes(payload);
        // Record route is not copied, and router alert is.
        byte[] options = hex("07070400000000" + "01" + "94040000");
        byte[] bytes = IpPacket.build(
                HERE,
                THERE,
                253,
                9,
                new ByteWriter().bytes(options).bytes(payload).toArray());
        bytes[0] = 0x48;
        bytes[6] = 0;
        IpPacket.sealHeader(bytes);

        List<byte[]> fragments = Fragments.of(IpPacket.parse(bytes), mtu);

        ByteWriter joined = new ByteWriter();
        for (byte[] fragment : fragments) {
            IpPacket piece = IpPacket.parse(fragment);
            assertThat(fragment.length).isLessThanOrEqualTo(mtu);
            assertThat(piece.fragmentOffset()).isEqualTo(joined.size());
            assertThat(Arrays.copyOfRange(fragment, 20, piece.payloadAt()))
                    .isEqualTo(joined.size() == 0 ? options : hex("94040000"));
            joined.bytes(piece.payload());
            assertThat((fragment[6] & 0x20) != 0).as("more fragments").isEqualTo(joined.size() < size);
        }
        assertThat(joined.toArray()).isEqualTo(payload);
    }

    private static Defect defect(byte[] bytes) {
        return catchThrowableOfType(BadPacketException.class, () -> IpPacket.parse(bytes))
                .defect();
    }

    private static byte[] with(byte[] bytes, int at, int value) {
        byte[] changed = bytes.clone();
        changed[at] = (byte) value;
        return changed;
    }
}
