package chassis.bgp.wire;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotificationTest {
    /** Section 2. */
    @Test
    void aShutdownMessageIsUtf8BehindItsLengthRfc9003() {
        Notification farewell = Notification.saying(ErrorCode.ADMINISTRATIVE_SHUTDOWN, "aü");

        assertThat(farewell.encode()).isEqualTo(Wire.hex("ff".repeat(16) + "0019 03 0602 03 61c3bc"));
        assertThat(farewell.hard().encode()).endsWith(Wire.hex("03 0609 0602 03 61c3bc"));
    }

    /** Section 4. */
    @ParameterizedTest
    @CsvSource({
        "2, 00, (administrative shutdown)",
        "4, 026869, '(administrative reset) \"hi\"'",
        "2, 03610a62, '\"a?b\"'",
        "2, 0561, 'with a malformed message, 0561'",
        "2, 02c0af, 'with a malformed message, 02c0af'",
        "9, 0602026869, '(hard reset) for 6/2 (administrative shutdown) \"hi\"'",
        "9, 06090609, (hard reset) for 6/9 (hard reset)",
        "3, 026869, (peer deconfigured)"
    })
    void whatAPeerSaysIsShownAndNeverObeyedRfc9003(int subcode, String data, String shown) {
        assertThat(new Notification(6, subcode, Wire.hex(data)).toString()).endsWith(shown);
    }

    /** Section 5. */
    @Test
    void longDataIsCutToAnOrdinaryMessageRfc8654() {
        assertThat(Notification.of(ErrorCode.OPTIONAL_ATTRIBUTE_ERROR, new byte[9000])
                        .encode())
                .hasSize(4096);
    }
}
