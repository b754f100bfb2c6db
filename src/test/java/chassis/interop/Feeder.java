package chassis.interop;

import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.MessageType;
import chassis.bgp.wire.Open;
import chassis.bgp.wire.Update;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One BGP session on loopback, with no hold time. It never opens a second connection, so a reset cannot hide. */
final class Feeder implements AutoCloseable {
    private final Socket socket;
    private final Map<Prefix, IpAddress> nextHops = new ConcurrentHashMap<>();
    private volatile boolean ended;

    Feeder(IpAddress address, long asn, IpAddress routerId, Endpoint router) throws IOException {
        socket = new Socket(router.address().toInetAddress(), router.port(), address.toInetAddress(), 0);
        send(new Open(asn, 0, routerId, Set.of(Family.values()), true, true).encode());
        send(Header.keepalive());
        Thread reader = new Thread(this::read, "feeder-" + address);
        reader.setDaemon(true);
        reader.start();
    }

    void send(byte[] messages) throws IOException {
        socket.getOutputStream().write(messages);
    }

    /** What the router has announced. */
    Map<Prefix, IpAddress> nextHops() {
        return nextHops;
    }

    boolean ended() {
        return ended;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void read() {
        byte[] message = new byte[Header.MAX_MESSAGE_BYTES];
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()))) {
            while (true) {
                in.readFully(message, 0, Header.BYTES);
                in.readFully(message, Header.BYTES, Header.length(message, 0) - Header.BYTES);
                if (Header.type(message, 0) == MessageType.UPDATE) {
                    take(Update.decode(message, 0, Dialect.CANONICAL));
                }
            }
        } catch (IOException | BgpException e) {
            ended = true;
        }
    }

    private void take(Update update) {
        update.withdrawn().forEach(prefixes -> prefixes.toList().forEach(nextHops::remove));
        for (Update.Announcement announcement : update.announced()) {
            IpAddress nextHop = announcement.attributes().nextHop();
            announcement.prefixes().toList().forEach(prefix -> nextHops.put(prefix, nextHop));
        }
    }
}
