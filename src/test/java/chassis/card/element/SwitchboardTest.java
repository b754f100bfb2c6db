package chassis.card.element;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.fabric.Context;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.redundancy.EventKind;
import chassis.redundancy.NodeClock;
import chassis.redundancy.overlay.Payload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SwitchboardTest {
    private static final int LOG_INPUTS = 16_384;

    private final Map<EventKind, String> events = new EnumMap<>(EventKind.class);

    @Test
    void withNoEngineDatagramsBeyondTheLogAreDroppedAndCounted(@TempDir Path folder) throws IOException {
        ChassisConfig config = Configuration.read(Files.writeString(folder.resolve("chassis.conf"), """
                chassis {
                  asn = 65000, router-id = 192.0.2.1
                  engines.re0 { fabric = "127.0.0.1:25520", api = "127.0.0.1:8520" }
                  line-cards.lc0 { fabric = "127.0.0.1:25530", api = "127.0.0.1:8530" }
                  rip.interfaces = [eth1]
                }
                """))
                .chassis();
        Context context = new Context(
                "lc0",
                config,
                new NodeClock(0),
                (to, signal) -> {},
                (kind, subject, text) -> events.put(kind, text),
                new Random(1));
        Switchboard switchboard = new Switchboard(context, List::of, List.of(), 0);
        Payload datagram = new Payload.Datagram("eth1", new Endpoint(IpAddress.parse("192.0.2.2"), 520), new byte[4]);

        // The configuration is in the log already.
        for (int sent = 1; sent < LOG_INPUTS + 10; sent++) {
            switchboard.arrived(datagram);
        }
        switchboard.work();

        assertThat(events.get(EventKind.PROTOCOL_OVERLOAD)).startsWith("lc0 has dropped 10 RIP packets");
    }
}
