package chassis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.net.IpAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortReaderTest {
    @TempDir
    Path folder;

    @Test
    void findsThePortThatFacesAnAddress() throws IOException {
        ChassisConfig chassis = read("p1 { tun = ch0, netns = a, addresses = [\"192.0.2.0/31\", \"2001:db8::1/64\"] }");
        PortConfig port = PortConfig.holding(chassis.cards().values(), IpAddress.parse("2001:db8::2"));
        assertThat(port.fullName()).isEqualTo("lc0/p1");
        assertThat(port.medium()).isEqualTo("tun ch0 in a");
        assertThat(port.addressFacing(IpAddress.parse("192.0.2.1"))).hasToString("192.0.2.0");
        assertThat(PortConfig.holding(chassis.cards().values(), IpAddress.parse("192.0.2.2")))
                .isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            p0.tun = null                                          | either a device
            p0.emulated.listen = "127.0.0.1:9"                     | either a device
            p0.tun = sixteen-letters-                              | use up to 15
            p0.netns = "../other"                                  | cannot name a namespace
            p0.addresses = []                                      | 1 to 16 addresses
            p0.addresses = ["192.0.2.1"]                           | write one like 198.51.100.1/24
            p0.addresses = ["192.0.2.1/33"]                        | must be 1 to 32
            p0.addresses = ["192.0.2.0/24"]                        | stands for all of 192.0.2.0/24
            p0.addresses = ["fe80::1/64"]                          | write a routable one
            p0 { addresses = ["2001:db8::1/64"], mtu = 1000 }      | from 1280 to 65000
            p0.impair.loss = 5                                     | like 0.25 or 25%
            p0.impair.los = 5%                                     | loss
            p1 { tun = ch0, addresses = ["192.0.2.1/24"] }         | already used by the port lc0/p0
            p1 { tun = ch1, addresses = ["198.51.100.129/25"] }    | overlaps 198.51.100.0/24 on lc0/p0
            p0 { tun = null, emulated.listen = "192.0.2.1:9" }     | stays on loopback
            """)
    void refusesWithTheFileAndTheFix(String lines, String message) {
        assertThatThrownBy(() -> read(lines))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("chassis.conf:", message);
    }

    private ChassisConfig read(String lines) throws IOException {
        return Configuration.read(Files.writeString(folder.resolve("chassis.conf"), """
                        chassis {
                          asn = 65000, router-id = 192.0.2.1
                          engines.re0 { fabric = "127.0.0.1:1", api = "127.0.0.1:2" }
                          line-cards.lc0 { fabric = "127.0.0.1:3", api = "127.0.0.1:4" }
                          line-cards.lc0.ports {
                            p0 { tun = ch0, addresses = ["198.51.100.1/24"] }
                            %s
                          }
                        }
                        """.formatted(lines)))
                .chassis();
    }
}
