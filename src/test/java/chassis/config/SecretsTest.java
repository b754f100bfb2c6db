package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The habits of other routers' files make mistakes near a password, and no message about one may show it. */
class SecretsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "password sesame\n\nasn = 1",
                "password \"sesame\";\n# a\n// b\nasn = 1",
                "password sesame asn = 1",
                "neighbor 192.0.2.2 password 7 sesame\n\n\nasn = 1",
                "password = open,sesame\n\n# a\nasn = 1",
                "peer = {\n asn = 1\n hold-time = 9s\n password = sesame\n port = 1\n passive = on\n};",
                "authentication = [\n\n\n{ key = sesame }\n\n\n];",
                "common.password = sesame\nasn = 1\npeer = ${common};"
            })
    void aMistakeIsFoundAndThePasswordIsNotShown(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("trial.conf"), text);
        assertThatThrownBy(() -> HoconFile.read(file).allow("asn", "password"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(file + ":")
                .hasMessageNotContaining("sesame");
    }

    @Test
    void aNameMaySpeakOfSecrets() throws IOException {
        Files.writeString(folder.resolve("secrets.conf"), "secret-peer.\"password\" = open sesame");
        Path file = Files.writeString(folder.resolve("trial.conf"), "Include Required(FILE(\"secrets.conf\"))");
        assertThat(HoconFile.read(file).section("secret-peer").get("password").text())
                .isEqualTo("open sesame");
    }
}
