package chassis.testing;

import chassis.bgp.wire.Header;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.fib.ForwardingEntry;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The peer of a {@link LocalChassis}. It has one TCP connection and never opens another, so a reset cannot hide. */
public final class PlainPeer implements AutoCloseable {
    static final IpAddress ADDRESS = IpAddress.parse("127.0.0.2");
    static final long ASN = 65001;

    private final LocalChassis chassis;
    private final Socket socket;
    private int announced;

    /** Opens a session with no hold time, so that it owes no keepalives. */
    public PlainPeer(LocalChassis chassis) throws IOException {
        this.chassis = chassis;
        InetSocketAddress card = chassis.config().node("lc0").bgpListen().toSocketAddress();
        socket = new Socket(card.getAddress(), card.getPort(), InetAddress.getByName(ADDRESS.toString()), 0);
        socket.getOutputStream().write(new Open(ASN, 0, ADDRESS, Set.of(Family.IPV4), true, true).encode());
        socket.getOutputStream().write(Header.keepalive());
    }

    /** Announces a new route, and returns its prefix once the card forwards by it. */
    public Prefix announce() throws IOException {
        return announce(1);
    }

    /** The same for several routes, each with a path of its own. It returns the last. */
    public Prefix announce(int count) throws IOException {
        UpdateWriter writer = new UpdateWriter(Family.IPV4, true);
        for (int i = 0; i < count; i++, announced++) {
            writer.announce(prefix(announced), PathAttributes.of(ADDRESS, ASN, 100_000 + announced));
        }
        Prefix prefix = prefix(announced - 1);
        socket.getOutputStream().write(writer.finish());
        Await.until("lc0 forwards " + prefix, () -> lookup(prefix).join() != null);
        return prefix;
    }

    /** The card's own answer for a packet to the prefix; null if it has no route. */
    public CompletableFuture<ForwardingEntry> lookup(Prefix prefix) {
        return chassis.view("lc0")
                .lookup(null, List.of(prefix.address()))
                .thenApply(entries -> entries.get(0))
                .toCompletableFuture();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private static Prefix prefix(int number) {
        return new Prefix(IpAddress.ipv4(0x0a000000 + (number << 8)), 24);
    }
}
