package chassis.card.port;

import chassis.config.PortConfig;
import chassis.config.PortConfig.Emulated;
import chassis.fabric.StartException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;

/** An emulated link: a packet in each UDP datagram. It is always up, and hears its other end alone. */
final class UdpWire implements Wire {
    private static final int BUFFER_BYTES = 4 << 20;

    private final DatagramChannel channel;
    private final Selector selector;
    private final InetSocketAddress remote;

    private UdpWire(DatagramChannel channel, Selector selector, InetSocketAddress remote) {
        this.channel = channel;
        this.selector = selector;
        this.remote = remote;
    }

    static UdpWire open(PortConfig port, Emulated link) throws StartException {
        try {
            UdpWire wire = new UdpWire(
                    DatagramChannel.open(), Selector.open(), link.remote().toSocketAddress());
            wire.bind(link.listen().toSocketAddress());
            return wire;
        } catch (IOException e) {
            throw new StartException(port.fullName() + " cannot listen on UDP " + link.listen() + ": " + e.getMessage()
                    + "; free that port, or change emulated.listen");
        }
    }

    @Override
    public int receive(byte[] into) {
        try {
            ByteBuffer buffer = ByteBuffer.wrap(into);
            SocketAddress sender = channel.receive(buffer);
            if (sender == null) {
                selector.select(ready -> {}, PATIENCE_MILLIS);
            }
            return remote.equals(sender) ? buffer.position() : NOTHING;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean send(byte[] packet, int length) {
        try {
            return channel.send(ByteBuffer.wrap(packet, 0, length), remote) == length;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public boolean up() {
        return true;
    }

    @Override
    public void close() {
        try {
            selector.close();
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void bind(InetSocketAddress local) throws IOException {
        try {
            channel.setOption(StandardSocketOptions.SO_RCVBUF, BUFFER_BYTES).bind(local);
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
        } catch (IOException e) {
            close();
            throw e;
        }
    }
}
