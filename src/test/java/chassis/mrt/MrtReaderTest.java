package chassis.mrt;

import static chassis.mrt.MrtRecords.IPV6_HOST;
import static chassis.mrt.MrtRecords.NARROW_PATH;
import static chassis.mrt.MrtRecords.NEXT_HOP;
import static chassis.mrt.MrtRecords.PATH;
import static chassis.mrt.MrtRecords.hex;
import static chassis.mrt.MrtRecords.join;
import static chassis.mrt.MrtRecords.message;
import static chassis.mrt.MrtRecords.peerIndex;
import static chassis.mrt.MrtRecords.record;
import static chassis.mrt.MrtRecords.sized;
import static chassis.mrt.MrtRecords.update;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MrtReaderTest {
    private static final String ROUTE = "192.0.2.9 198.51.100.0/24 via 192.0.2.9 path 64500";
    private static final String IPV6_ROUTE = "2001:db8::9 2001:db8::/32 via 2001:db8::9 path 64500";

    private final List<String> routes = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void readsTableDumpOfBothFamilies() throws Exception {
        String network = "20010db8" + "00".repeat(12);
        read(
                record(12, 1, "0000 0000 c6336400 18 01 00000000 c0000209 fbf4" + sized(NARROW_PATH + NEXT_HOP)),
                record(
                        12,
                        2,
                        "0000 0001" + network + "20 01 00000000" + IPV6_HOST + "fbf4"
                                + sized(NARROW_PATH + "800e11 10" + IPV6_HOST)));
        assertThat(routes).containsExactly(ROUTE, IPV6_ROUTE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"800e11 10" + IPV6_HOST, "800e1a 0002 01 10" + IPV6_HOST + "00 20 20010db8"})
    void readsBothFormsOfMultiprotocolReach(String reach) throws Exception {
        read(peerIndex(), record(13, 4, "00000000 20 20010db8 0001 0001 00000000" + sized(PATH + reach)));
        assertThat(routes).containsExactly(IPV6_ROUTE);
    }

    @Test
    void readsEveryPathOfAnAddPathRow() throws Exception {
        String row = "0000 00000000 00000007" + sized(PATH + NEXT_HOP);
        read(peerIndex(), record(13, 8, "00000000 18 c63364 0002" + row + row));
        assertThat(routes).containsExactly(ROUTE, ROUTE);
    }

    @Test
    void readsMessagesWithMicrosecondsTwoByteAsAndPathIdentifiers() throws Exception {
        String head = "fbf4 fde8 0000 0001 c0000209 c0000201";
        read(
                record(17, 1, "000f0000" + head + update("", NARROW_PATH + NEXT_HOP, "18 c63364")),
                record(16, 8, head + update("00000001 08 0b", NARROW_PATH + NEXT_HOP, "00000002 18 c63364")),
                record(16, 6, head + update("", "800f08 0002 01 20 20010db8", "")));
        assertThat(routes)
                .containsExactly(ROUTE, "192.0.2.9 11.0.0.0/8 withdrawn", ROUTE, "192.0.2.1 2001:db8::/32 withdrawn");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2"})
    void detectsCompressionByContentAndReadsEveryMember(String format) throws Exception {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(format, member)) {
            out.write(message(9, "", "18 c63364"));
        }
        read(member.toByteArray(), member.toByteArray());
        assertThat(routes).containsExactly(ROUTE, ROUTE);
    }

    @Test
    void aTimeThatSpellsTheBzip2SignatureIsStillPlain() throws Exception {
        byte[] record = message(9, "", "18 c63364");
        System.arraycopy("BZh9".getBytes(StandardCharsets.US_ASCII), 0, record, 0, 4);
        read(record);
        assertThat(routes).containsExactly(ROUTE);
    }

    @Test
    void countsAndSkipsUnknownAndMalformedRecords() throws Exception {
        MrtReader.Outcome outcome = read(
                record(48, 0, "0102"),
                record(13, 6, "00"),
                message(9, "", "08 0b 21 c633640000"),
                message(9, "", "18 c63364"));
        assertThat(routes).containsExactly(ROUTE);
        assertThat(List.of(outcome.records(), outcome.unknown(), outcome.malformed()))
                .containsExactly(4L, 2L, 1L);
        assertThat(outcome.warnings()).anyMatch(warning -> warning.contains("record 3: a prefix is 33 bits long"));
    }

    @Test
    void aFileCutAnywhereGivesItsWholeRecordsAndAWarning() throws Exception {
        byte[] record = message(9, "", "18 c63364");
        for (int kept = 1; kept < record.length; kept++) {
            routes.clear();
            MrtReader.Outcome outcome = read(record, Arrays.copyOf(record, kept));
            assertThat(routes).containsExactly(ROUTE);
            assertThat(outcome.warnings()).singleElement().asString().contains("routes.mrt is truncated");
        }
    }

    @Test
    void noDamagedByteEscapesAsAnUncheckedException() throws Exception {
        byte[] row = record(13, 4, "00000000 20 20010db8 0001 0001 00000000" + sized(PATH + "800e11 10" + IPV6_HOST));
        byte[] sound = join(peerIndex(), row, message(9, "08 0b", "18 c63364"));
        Random random = new Random(1);
        long noticed = 0;
        for (int round = 0; round < 2000; round++) {
            byte[] damaged = sound.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            try {
                noticed += read(damaged).malformed();
            } catch (MrtException e) {
                assertThat(e).hasMessageContaining("routes.mrt");
            }
        }
        assertThat(noticed).isPositive();
    }

    @Test
    void zerosAfterTheRecordsAreABrokenDownload() throws Exception {
        assertThat(read(message(9, "", "18 c63364"), new byte[1000]).truncated())
                .isTrue();
        assertThat(routes).containsExactly(ROUTE);
    }

    @Test
    void refusesWhatIsNoMrtFile() {
        assertThatThrownBy(() -> read(hex("fd377a585a00 0004e6d6b446"))).hasMessageContaining("compressed with xz");
        assertThatThrownBy(() -> read("<html>404 Not Found</html>".getBytes(StandardCharsets.US_ASCII)))
                .hasMessageContaining("not an MRT file");
        assertThatThrownBy(() -> read(hex("00000000 000d 0002 7fffffff"))).hasMessageContaining("the limit is 16 MiB");
        assertThatThrownBy(() -> MrtReader.read(folder.resolve("absent"), route -> {}))
                .hasMessageContaining("no such file");
    }

    private MrtReader.Outcome read(byte[]... records) throws IOException, MrtException {
        return MrtReader.read(
                Files.write(folder.resolve("routes.mrt"), join(records)),
                route -> routes.add(route.peer().address() + " " + route.prefix() + " "
                        + (route.withdrawn() ? "withdrawn" : route.attributes())));
    }
}
