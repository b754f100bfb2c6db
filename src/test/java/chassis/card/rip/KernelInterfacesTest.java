package chassis.card.rip;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.config.RipConfig;
import chassis.net.Endpoint;
import chassis.redundancy.overlay.Payload;
import chassis.redundancy.overlay.Payload.Datagram;
import chassis.redundancy.overlay.Payload.LinkState;
import chassis.rip.Effects;
import chassis.testing.Loopback;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** On the loopback interface. The interop test has multicast between namespaces. */
class KernelInterfacesTest {
    private final BlockingQueue<Payload> heard = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> problems = new LinkedBlockingQueue<>();
    private final KernelInterfaces interfaces = new KernelInterfaces(Set.of("p0"), problems::add);
    private final Endpoint own = Endpoint.parse(Loopback.endpoint());
    private final Endpoint other = Endpoint.parse(Loopback.endpoint());

    @BeforeEach
    void listen() {
        interfaces.listen(heard::add);
    }

    @AfterEach
    void close() {
        interfaces.close();
    }

    @Test
    void followsAnInterfaceThroughDisablingAndRemoval() throws Exception {
        configure("interfaces = [lo, p0]");
        assertThat(next(LinkState.class).toString()).contains("name=lo", "up=true", "127.0.0.1/8");
        exchange("lo");
        interfaces.enable("lo", false);
        assertThat(next(LinkState.class).up()).isFalse();
        interfaces.enable("lo", true);
        assertThat(next(LinkState.class).up()).isTrue();
        configure("neighbours = [\"" + other + "\"]");
        assertThat(next(LinkState.class).addresses()).isEmpty();
        interfaces.enable("lo", true);
        configure("neighbours = [\"" + other + "\"], interfaces = [absent0]");
        assertThat(next(LinkState.class).up()).isFalse();
        exchange(Effects.ANY_INTERFACE);
        assertThat(problems).containsExactly("RIP on absent0 waits for an interface of that name with an IPv4 address");
    }

    @Test
    void anInterfaceStaysDisabledWhenAReloadTakesItAwayAndBringsItBack() throws Exception {
        configure("interfaces = [lo]");
        assertThat(next(LinkState.class).up()).isTrue();
        interfaces.enable("lo", false);
        assertThat(next(LinkState.class).up()).isFalse();

        interfaces.reconfigure(null);
        assertThat(next(LinkState.class).addresses()).isEmpty();
        configure("interfaces = [lo]");
        assertThat(next(LinkState.class).up()).isFalse();
    }

    @Test
    void reportsAPortThatIsTakenAndGetsItOnceItIsFree() throws Exception {
        try (DatagramSocket squatter = new DatagramSocket(own.toSocketAddress())) {
            configure("interfaces = [lo]");
            assertThat(problems.poll(30, TimeUnit.SECONDS))
                    .contains("cannot open UDP", ":" + squatter.getLocalPort(), "in use");
            assertThat(next(LinkState.class).up()).isFalse();
        }
        assertThat(next(LinkState.class).up()).isTrue();
    }

    private void configure(String settings) {
        interfaces.reconfigure(RipConfig.parse("line-card = lc0, listen = \"" + own + "\", " + settings));
    }

    private void exchange(String via) throws IOException, InterruptedException {
        try (DatagramSocket neighbour = new DatagramSocket(other.toSocketAddress())) {
            neighbour.setSoTimeout(30_000);
            interfaces.send(new Datagram(via, other, new byte[] {1, 2, 3}));
            DatagramPacket packet = new DatagramPacket(new byte[9], 9);
            neighbour.receive(packet);
            assertThat(packet.getPort()).isEqualTo(own.port());
            neighbour.send(packet);
            Datagram echo = next(Datagram.class);
            assertThat(echo.via()).isEqualTo(via);
            assertThat(echo.remote()).isEqualTo(other);
            assertThat(echo.bytes()).containsExactly(1, 2, 3);
        }
    }

    private <T> T next(Class<T> type) throws InterruptedException {
        Payload payload = heard.poll(30, TimeUnit.SECONDS);
        assertThat(payload).isInstanceOf(type);
        return type.cast(payload);
    }
}
