package chassis.card;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.card.element.SocketEvent;
import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.fabric.StartException;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.redundancy.Socket;
import chassis.testing.Await;
import chassis.testing.Loopback;
import chassis.testing.Needs;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Cards that call each other on loopback. Each has an IPv4 and an IPv6 listener, and one peer of each family. */
class NettySocketsTest {
    @TempDir
    Path folder;

    private final List<Card> cards = new ArrayList<>();

    @BeforeEach
    void needs() throws IOException {
        Needs.that(Kernel.NATIVE, "Netty's native library");
        Needs.that(NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "IPv6 on loopback");
    }

    @AfterEach
    void stop() {
        cards.forEach(card -> card.sockets.shutDown());
    }

    @ParameterizedTest
    @EnumSource
    void onlyTheRightPasswordGetsInAndAReloadChangesWhichThatIs(Family family) throws Exception {
        Card listener = new Card("password = old");
        Card right = new Card("password = old");
        Card wrong = new Card("password = new");
        Card unsigned = new Card("");
        wrong.call(listener, family);
        unsigned.call(listener, family);
        right.call(listener, family);
        Socket kept = right.await(SocketEvent.Opened.class, 1).socket();
        long accepted = listener.await(SocketEvent.Opened.class, 1).socket().id();
        assertThat(wrong.seen(SocketEvent.class)).isEmpty();
        assertThat(unsigned.seen(SocketEvent.class)).isEmpty();

        listener.reload("password = new");
        wrong.call(listener, family);
        wrong.await(SocketEvent.Opened.class, 1);
        assertThat(unsigned.seen(SocketEvent.class)).isEmpty();
        // The old connection must still carry the NOTIFICATION that ends it.
        listener.sockets.write(accepted, new byte[] {7}, 1);
        right.sockets.read(kept.id());
        assertThat(right.await(SocketEvent.Received.class, 1).bytes()).containsExactly(7);

        listener.reload("");
        unsigned.call(listener, family);
        unsigned.await(SocketEvent.Opened.class, 1);
    }

    @ParameterizedTest
    @EnumSource
    void ttlSecurityRefusesACallFromTooFar(Family family) throws Exception {
        Card listener = new Card("");
        Card caller = new Card("multihop = 253");
        caller.call(listener, family);
        listener.await(SocketEvent.Opened.class, 1);

        listener.reload("ttl-security = on, multihop = 2");
        caller.call(listener, family);
        assertThat(listener.await(SocketEvent.Refused.class, 1).reason()).contains("TTL is 253", "at least 254");

        caller.reload("ttl-security = on");
        caller.call(listener, family);
        listener.sockets.write(
                listener.await(SocketEvent.Opened.class, 2).socket().id(), new byte[] {7}, 1);
        Await.until("the answer passes the caller's own limit", () -> {
            caller.seen(SocketEvent.Opened.class)
                    .forEach(opened -> caller.sockets.read(opened.socket().id()));
            return !caller.seen(SocketEvent.Received.class).isEmpty();
        });
    }

    @Test
    void aReloadOpensTheControlChannelOrIsRefusedBeforehand() throws Exception {
        Card card = new Card("");
        Endpoint listen = card.endpoint(Family.IPV4);
        try (DatagramSocket squatter = new DatagramSocket(listen.toSocketAddress())) {
            assertThatThrownBy(() -> card.reload("graceful-failover = on"))
                    .hasMessageContaining("control channel on 127.0.0.1:" + squatter.getLocalPort());
        }
        card.reload("graceful-failover = on");
        card.sockets.announce(listen, new byte[] {7});
        assertThat(card.await(SocketEvent.Announced.class, 1).datagram()).containsExactly(7);
    }

    @Test
    void aRefusedCallIsToldInTheSystemsWords() throws Exception {
        Card card = new Card("");
        card.sockets.connect(Endpoint.parse(Loopback.endpoint()), 0);
        assertThat(card.await(SocketEvent.ConnectFailed.class, 1).reason()).isEqualTo("connection refused");
    }

    private final class Card {
        final String text = Loopback.chassis(
                """
                line-cards.lc0.bgp-listen = ["127.0.0.1:%d", "[::1]:%<d"]
                bgp.peers.four { address = 127.0.0.1, asn = 65001, SETTINGS }
                bgp.peers.six { address = "::1", asn = 65001, SETTINGS }
                """.formatted(Endpoint.parse(Loopback.endpoint()).port()));
        final List<SocketEvent> events = new ArrayList<>();
        final ChassisConfig config;
        final NettySockets sockets;

        Card(String settings) throws IOException, StartException {
            config = read(settings);
            sockets = NettySockets.open(config, "lc0");
            cards.add(this);
        }

        Endpoint endpoint(Family family) {
            return config.node("lc0").bgpListen(family);
        }

        void call(Card other, Family family) {
            sockets.connect(other.endpoint(family), 0);
        }

        void reload(String settings) throws IOException, StartException {
            sockets.check(read(settings));
            sockets.apply(read(settings));
        }

        <E extends SocketEvent> List<E> seen(Class<E> type) {
            sockets.drain(events::add);
            return events.stream().filter(type::isInstance).map(type::cast).toList();
        }

        <E extends SocketEvent> E await(Class<E> type, int number) {
            return Await.value(
                            type.getSimpleName() + " number " + number, () -> seen(type), all -> all.size() >= number)
                    .get(number - 1);
        }

        private ChassisConfig read(String settings) throws IOException {
            Path file = Files.writeString(folder.resolve("chassis.conf"), text.replace("SETTINGS", settings));
            return Configuration.read(file).chassis();
        }
    }
}
