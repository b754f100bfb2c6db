package chassis.rip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.rip.Key.Algorithm;
import chassis.rip.Message.Command;
import chassis.testing.Capture;
import chassis.testing.Capture.Packet;
import chassis.testing.Needs;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MessageTest {
    private static final Entry CAPTURED = Entry.of(Prefix.parse("10.70.178.0/24"), 0, Entry.SENDER, 1);
    private static final List<InterfaceAddress> LINK = List.of(new InterfaceAddress(IpAddress.parse("10.0.0.1"), 24));

    @Test
    void writesTheLayoutOfSection4() throws BadPacketException {
        List<Entry> entries = List.of(Entry.of(Prefix.parse("198.18.0.0/15"), 0xabcd, IpAddress.parse("192.0.2.9"), 3));
        byte[] bytes = Message.encode(Command.RESPONSE, entries, null, 0);
        assertThat(HexFormat.of().formatHex(bytes)).isEqualTo("020200000002abcdc6120000fffe0000c000020900000003");
        assertThat(Message.decode(bytes)).isEqualTo(new Message(Command.RESPONSE, 2, null, entries));
    }

    @Test
    void decodesTheCaptureOfBothVersions() throws BadPacketException {
        List<Packet> packets = Capture.read(Needs.shared("data/pcap/ripv1v2.pcap"));
        assertThat(packets).hasSize(4);
        for (int i = 0; i < packets.size(); i++) {
            Message message = Message.decode(packets.get(i).payload());
            assertThat(message.version()).isEqualTo(1 + i / 2);
            assertThat(message.asksForWholeTable()).isEqualTo(i % 2 == 0);
            assertThat(message.entries()).hasSize(1);
            if (i % 2 == 1) {
                assertThat(message.entries().get(0).destination(LINK)).hasToString("10.70.178.0/24");
                assertThat(message.entries().get(0).metric()).isEqualTo(1);
            }
        }
    }

    /** The capture has a request and a response for each algorithm, all made with the alphabet as the key. */
    @ParameterizedTest
    @EnumSource
    void verifiesAndReproducesTheAuthenticatedCapture(Algorithm algorithm) throws BadPacketException {
        List<Packet> packets = Capture.read(Needs.shared("data/pcap/ripv2_auth.pcap"));
        String secret = "abcdefghijklmnopqrstuvwxyz".substring(0, Math.min(26, algorithm.longestSecretBytes()));
        Key key = new Key(algorithm, 45, secret);
        for (Command command : Command.values()) {
            byte[] bytes =
                    packets.get(2 * algorithm.ordinal() + command.ordinal()).payload();
            Message message = Message.decode(bytes);
            message.authenticate(bytes, List.of(key));
            assertThat(message.entries()).containsExactly(command == Command.REQUEST ? Entry.WHOLE_TABLE : CAPTURED);
            assertThat(Message.encode(
                            command, message.entries(), key, message.seal().sequence()))
                    .isEqualTo(bytes);
        }
    }

    @ParameterizedTest
    @EnumSource(names = "PASSWORD", mode = EnumSource.Mode.EXCLUDE)
    void aDigestCoversEveryByteOfAFullPacket(Algorithm algorithm) throws BadPacketException {
        Key key = new Key(algorithm, 7, "sesame");
        byte[] bytes = Message.encode(Command.RESPONSE, Collections.nCopies(Message.capacity(key), CAPTURED), key, 9);
        assertThat(bytes.length).isBetween(493, 512);
        Message.decode(bytes).authenticate(bytes, List.of(new Key(algorithm, 6, "older"), key));
        for (int i = 0; i < bytes.length; i++) {
            byte[] changed = bytes.clone();
            changed[i] ^= 1;
            assertThatThrownBy(() -> Message.decode(changed).authenticate(changed, List.of(key)))
                    .isInstanceOf(BadPacketException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0,      0.0.0.0,       0.0.0.0/0",
        "128.0.0.0,    128.0.0.0,     128.0.0.0/1",
        "172.16.0.0,   0.0.0.0,       172.16.0.0/16",
        "10.1.2.0,     0.0.0.0,       10.1.2.0/24",
        "172.16.1.0,   0.0.0.0,       172.16.1.0/32",
        "10.1.2.3,     255.255.255.0,",
        "10.0.2.0,     255.0.255.0,",
        "0.1.0.0,      255.255.0.0,",
        "127.0.0.0,    255.0.0.0,",
        "224.0.0.0,    255.255.255.0,",
        "240.0.0.0,    255.0.0.0,"
    })
    void checksDestinationsAndInfersAMissingMask(String address, String mask, String expected) {
        Entry entry =
                new Entry(2, 0, IpAddress.parse(address), IpAddress.parse(mask).ipv4Bits(), Entry.SENDER, 1);
        assertThat(entry.destination(LINK)).isEqualTo(expected == null ? null : Prefix.parse(expected));
    }
}
