package chassis.card.rip;

import chassis.net.Endpoint;
import chassis.redundancy.overlay.Payload.Datagram;
import chassis.rip.Effects;
import chassis.rip.RipSettings;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.RawUnixChannelOption;
import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** One socket: of an interface, or for the unicast neighbours. It is used on its event loop alone. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
final class UdpSocket extends SimpleChannelInboundHandler<DatagramPacket> {
    private static final int NAME_BYTES = 16;
    private static final RawUnixChannelOption BIND_TO_DEVICE =
            new RawUnixChannelOption("SO_BINDTODEVICE", 1, 25, NAME_BYTES);
    private static final IntegerUnixChannelOption ALL_GROUPS = new IntegerUnixChannelOption("IP_MULTICAST_ALL", 0, 49);
    private static final int INTERNETWORK_CONTROL = 0xc0;

    /** For a neighbour that sends a whole table at once. The kernel grants at most net.core.rmem_max. */
    private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

    private final EpollDatagramChannel channel = new EpollDatagramChannel(SocketProtocolFamily.INET);
    private final String via;
    private final Consumer<Datagram> receiver;
    private final Consumer<String> problems;

    private UdpSocket(String via, Consumer<Datagram> receiver, Consumer<String> problems) {
        this.via = via;
        this.receiver = receiver;
        this.problems = problems;
    }

    /**
     * Opens a socket at once.
     *
     * @param shared whether the socket for the neighbours and those of the interfaces are both in use
     */
    static UdpSocket open(
            EventLoop loop,
            String via,
            Endpoint local,
            boolean shared,
            Consumer<Datagram> receiver,
            Consumer<String> problems)
            throws IOException {
        UdpSocket socket = new UdpSocket(via, receiver, problems);
        try {
            socket.bind(loop, local, shared);
            return socket;
        } catch (ChannelException e) {
            socket.close();
            throw new IOException(e.getMessage(), e);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    void send(Datagram datagram) {
        if (!channel.isWritable()) {
            problems.accept("drops packets, because the kernel takes no more");
            return;
        }
        channel.writeAndFlush(new DatagramPacket(
                        Unpooled.wrappedBuffer(datagram.bytes()),
                        datagram.remote().toSocketAddress()))
                .addListener(sent -> {
                    if (!sent.isSuccess()) {
                        problems.accept("cannot send: " + sent.cause().getMessage());
                    }
                });
    }

    void close() {
        channel.close();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
        receiver.accept(new Datagram(via, Endpoint.of(packet.sender()), ByteBufUtil.getBytes(packet.content())));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        problems.accept("cannot receive: " + cause.getMessage());
    }

    private void bind(EventLoop loop, Endpoint local, boolean shared) throws IOException {
        channel.pipeline().addLast(this);
        check(loop.register(channel));
        channel.config().setReuseAddress(shared);
        channel.config().setReceiveBufferSize(RECEIVE_BUFFER_BYTES);
        channel.config().setTrafficClass(INTERNETWORK_CONTROL);
        channel.config().setOption(ALL_GROUPS, 0);
        if (via.equals(Effects.ANY_INTERFACE)) {
            check(channel.bind(local.toSocketAddress()));
            return;
        }
        NetworkInterface device = NetworkInterface.getByName(via);
        if (device == null) {
            throw new IOException("the interface is gone");
        }
        ByteBuffer name = ByteBuffer.allocateDirect(NAME_BYTES).put(0, via.getBytes(StandardCharsets.US_ASCII));
        channel.config().setOption(BIND_TO_DEVICE, name);
        channel.config().setLoopbackModeDisabled(true);
        check(channel.bind(local.toSocketAddress()));
        check(channel.joinGroup(RipSettings.GROUP.toInetAddress(), device, null));
    }

    /** On the loop itself these operations are done when they return. */
    private static void check(ChannelFuture done) throws IOException {
        if (done.cause() != null) {
            throw new IOException(done.cause().getMessage(), done.cause());
        }
    }
}
