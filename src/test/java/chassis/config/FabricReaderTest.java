package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FabricReaderTest {
    private static final String EXPOSED = "line-cards.lc0.fabric = \"192.0.2.1:25530\"\n";

    @TempDir
    Path folder;

    @Test
    void aPortAloneIsOnLoopbackAndNeedsNoTls() throws IOException {
        Configuration configuration = read("");
        assertThat(configuration.chassis().node("re0").fabric()).hasToString("127.0.0.1:25520");
        assertThat(configuration.chassis().node("re0").api()).hasToString("127.0.0.1:8520");
        assertThat(configuration.chassis().certificates()).isNull();
        assertThat(configuration.warnings()).isEmpty();
    }

    @Test
    void anyOtherAddressNeedsTlsOrAnOptOut() throws IOException {
        assertThatThrownBy(() -> read(EXPOSED))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("chassis.conf:5: ", "chassis certificates", "fabric.tls = off");
        assertThat(read(EXPOSED + "fabric.tls = off").warnings())
                .singleElement()
                .asString()
                .contains("no authentication");
        assertThat(read(EXPOSED + "fabric.tls = on").chassis().certificates())
                .isEqualTo(folder.resolve("certificates"));
        assertThat(read(EXPOSED + "fabric.certificates = pki").chassis().certificates())
                .isEqualTo(folder.resolve("pki"));
    }

    @Test
    void javaSerializationIsOff() {
        assertThat(ConfigFactory.load(ConfigFactory.parseResources("chassis/node.conf"))
                        .getBoolean("akka.actor.allow-java-serialization"))
                .isFalse();
    }

    private Configuration read(String more) throws IOException {
        return Configuration.read(Files.writeString(folder.resolve("chassis.conf"), """
                chassis {
                  asn = 65000, router-id = 192.0.2.1
                  engines.re0 { fabric = 25520, api = 8520 }
                  line-cards.lc0 { fabric = 25530, api = 8530 }
                  %s
                }
                """.formatted(more)));
    }
}
