package chassis.lab.peer;

import akka.actor.typed.ActorRef;
import chassis.lab.capture.BgpTap;
import chassis.lab.capture.Capture;
import chassis.net.Endpoint;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;

/** One peer's TCP connections and UDP control channel, as messages to its actor. */
@ChannelHandler.Sharable
@SuppressWarnings("FutureReturnValueIgnored") // Whatever fails ends in a closed channel, which is reported.
final class PeerSockets extends SimpleChannelInboundHandler<ByteBuf> implements PeerTransport {
    private static final int READ_BYTES = 64 << 10;

    /** Left to itself the kernel buffers megabytes, which would hide back-pressure from a short scenario. */
    private static final int KERNEL_BUFFER_BYTES = 128 << 10;

    private final PeerSettings settings;
    private final EventLoopGroup loop;
    private final Capture capture;
    /** The ports open before the actor has started, and a call that comes in between waits for it. */
    private final CompletableFuture<ActorRef<EmulatedPeer.Command>> peer = new CompletableFuture<>();

    PeerSockets(PeerSettings settings, EventLoopGroup loop, Capture capture) {
        this.settings = settings;
        this.loop = loop;
        this.capture = capture;
    }

    @Override
    public void deliverTo(ActorRef<EmulatedPeer.Command> actor) {
        peer.complete(actor);
    }

    @Override
    public void listen() throws IOException {
        await(new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_RCVBUF, KERNEL_BUFFER_BYTES)
                .childOption(ChannelOption.SO_SNDBUF, KERNEL_BUFFER_BYTES)
                .childOption(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(READ_BYTES))
                .childHandler(this)
                .bind(settings.local().toSocketAddress()));
    }

    @Override
    public void openControlChannel() throws IOException {
        await(new Bootstrap()
                .group(loop)
                .channel(NioDatagramChannel.class)
                .handler(new SimpleChannelInboundHandler<DatagramPacket>() {
                    @Override
                    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                        Endpoint sender = Endpoint.of(packet.sender());
                        byte[] datagram = ByteBufUtil.getBytes(packet.content());
                        capture.datagram(sender, settings.local(), datagram);
                        tell(new EmulatedPeer.Announced(sender.address(), datagram));
                    }
                })
                .bind(settings.local().toSocketAddress()));
    }

    private void await(ChannelFuture bound) throws IOException {
        if (!bound.awaitUninterruptibly().isSuccess()) {
            throw new IOException(settings.name() + " cannot listen on " + settings.local(), bound.cause());
        }
    }

    @Override
    public void connect(Endpoint to) {
        new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.SO_RCVBUF, KERNEL_BUFFER_BYTES)
                .option(ChannelOption.SO_SNDBUF, KERNEL_BUFFER_BYTES)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(READ_BYTES))
                .handler(this)
                .connect(
                        to.toSocketAddress(),
                        new InetSocketAddress(settings.local().address().toInetAddress(), 0));
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        Channel channel = context.channel();
        BgpTap.attach(capture, channel);
        boolean called = channel.parent() != null;
        tell(new EmulatedPeer.Connected(
                new SocketLine(channel), called ? Endpoint.of((InetSocketAddress) channel.remoteAddress()) : null));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
        tell(new EmulatedPeer.Read(new SocketLine(context.channel()), ByteBufUtil.getBytes(bytes)));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        tell(new EmulatedPeer.Closed(new SocketLine(context.channel())));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }

    private void tell(EmulatedPeer.Command message) {
        peer.thenAccept(actor -> actor.tell(message));
    }

    private record SocketLine(Channel channel) implements Line {
        @Override
        public void read() {
            channel.read();
        }

        @Override
        public void write(byte[] bytes, Runnable taken) {
            channel.writeAndFlush(Unpooled.wrappedBuffer(bytes)).addListener(result -> taken.run());
        }

        @Override
        public void close() {
            channel.close();
        }
    }
}
