package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.config.Configuration;
import chassis.net.Endpoint;
import chassis.testing.Loopback;
import chassis.testing.Output;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands say when no chassis runs. */
class BadInputTest {
    private Path file;

    @BeforeEach
    void write(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("chassis.conf"), Loopback.chassis("""
                line-cards.lc0.bgp-listen = "%s"
                bgp.peers.uplink { address = 127.0.0.2, asn = 1, import = all, export = all, passive = on, graceful-failover = on }
                """.formatted(Loopback.endpoint())));
    }

    @Test
    void theShippedConfigurationIsValid() {
        Output output = Commands.run("check", Path.of("conf", "chassis.conf"));
        assertThat(output.success()).contains("valid configuration");
        assertThat(output.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            node re2 -c                    | 2 | no node is named "re2"
            show redundnacy -c             | 2 | did you mean "redundancy"?
            show route 10.0.0.1/8 -c       | 2 | write 10.0.0.0/8
            show forwarding --card re0 -c  | 2 | no line card is named
            show events --limit 0 -c       | 2 | from 1 to 1000
            switchover --to lc0 -c         | 2 | no engine is named
            fault freeze re0 --for 3 -c    | 2 | write 3s
            fault slow re0 -c              | 2 | bytes-per-second
            fault kill re0 --share 1 -c    | 2 | share
            clear uplnk -c                 | 2 | no peer is named "uplnk"; did you mean "uplink"?
            fault crash lc0 -c             | 2 | write lc0/transport or lc0/np
            show events --stale -c         | 2 | show route --stale
            show route 10.0.0.0/8 --stale -c | 2 | show route --stale
            clear uplink --hard -c         | 1 | no answer from lc0
            swichover -c                   | 2 | switchover
            show bgp summary -c            | 1 | ./chassis up
            fault kill re0 -c              | 1 | no answer from lc0
            """)
    void explainsWithoutAStackTrace(String command, int status, String message) {
        Output output = Commands.run(command, file);
        assertThat(output.status()).isEqualTo(status);
        assertThat(output.err()).startsWith("error: ").contains(message).doesNotContain("Exception");
    }

    @Test
    void aUdpPortInUseNamesItsLine() throws IOException {
        Endpoint listen = Configuration.read(file).chassis().node("lc0").bgpListen();
        try (DatagramSocket taken = new DatagramSocket(null)) {
            taken.bind(listen.toSocketAddress());
            Output output = Commands.run("node lc0 -c", file);
            assertThat(output.status()).isEqualTo(2);
            assertThat(output.err())
                    .contains(file + ":6: chassis.line-cards.lc0.bgp-listen", "UDP: " + listen + " is in use");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"up -c", "node re1 -c", "fault restart RE1 -c"})
    void aPortInUseNamesItsLine(String command) throws IOException {
        Endpoint api = Configuration.read(file).chassis().node("re1").api();
        try (ServerSocket taken = new ServerSocket()) {
            taken.bind(api.toSocketAddress());
            Output output = Commands.run(command, file);
            assertThat(output.status()).isEqualTo(2);
            assertThat(output.err()).contains(file + ":4: chassis.engines.re1.api: " + api + " is in use");
        }
    }
}
