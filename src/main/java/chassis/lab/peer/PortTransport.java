package chassis.lab.peer;

import akka.actor.typed.ActorRef;
import chassis.config.PortConfig;
import chassis.lab.capture.Capture;
import chassis.net.Endpoint;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Udp;
import chassis.tcp.ControlBlock;
import chassis.tcp.Flow;
import chassis.tcp.Segment;
import chassis.tcp.TcpConnection;
import chassis.tcp.TcpCounters;
import chassis.tcp.TcpHost;
import chassis.tcp.TcpProfile;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The far end of an emulated port: a host with the project's own TCP, whose IP packets are UDP datagrams. All of its state
 * belongs to one event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that cannot be sent is a lost packet.
final class PortTransport extends SimpleChannelInboundHandler<DatagramPacket> implements PeerTransport, TcpHost.Owner {
    private static final int READ_BYTES = 64 << 10;
    private static final int SEND_BUFFER_BYTES = 512 << 10;
    private static final int KERNEL_BUFFER_BYTES = 4 << 20;
    private static final int DATAGRAMS_PER_READ = 64;
    private static final long TICK_MILLIS = 10;

    private final PeerSettings settings;
    private final PortConfig.Emulated link;
    private final TcpProfile profile;
    private final EventLoop loop;
    private final Capture capture;
    private final TcpHost host = new TcpHost(this, new Random(), new TcpCounters());
    private final List<TcpLine> lines = new ArrayList<>();
    private final CompletableFuture<ActorRef<EmulatedPeer.Command>> peer = new CompletableFuture<>();
    private volatile @Nullable Channel socket;
    private volatile boolean listening;
    private volatile boolean hearsAnnouncements;

    private PortTransport(PeerSettings settings, PortConfig port, EventLoop loop, Capture capture) {
        this.settings = settings;
        this.loop = loop;
        this.capture = capture;
        link = Objects.requireNonNull(port.emulated());
        profile = TcpProfile.plain(port.mtu());
    }

    /** Blocks until its end of the link is open. That closes with the event loop. */
    static PortTransport open(PeerSettings settings, PortConfig port, EventLoop loop, Capture capture)
            throws IOException {
        PortTransport transport = new PortTransport(settings, port, loop, capture);
        ChannelFuture bound = new Bootstrap()
                .group(loop)
                .channel(NioDatagramChannel.class)
                .option(ChannelOption.SO_RCVBUF, KERNEL_BUFFER_BYTES)
                .option(
                        ChannelOption.RECVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(port.mtu()).maxMessagesPerRead(DATAGRAMS_PER_READ))
                .handler(transport)
                .bind(transport.link.remote().toSocketAddress());
        if (!bound.awaitUninterruptibly().isSuccess()) {
            throw new IOException(settings.name() + " cannot listen on " + transport.link.remote(), bound.cause());
        }
        transport.socket = bound.channel();
        loop.scheduleWithFixedDelay(transport::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        return transport;
    }

    @Override
    public void deliverTo(ActorRef<EmulatedPeer.Command> actor) {
        peer.complete(actor);
    }

    @Override
    public void listen() {
        listening = true;
    }

    @Override
    public void openControlChannel() {
        hearsAnnouncements = true;
    }

    @Override
    public void connect(Endpoint to) {
        inLoop(() -> host.connect(settings.local().address(), 0, to, nowMillis()));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) throws BadPacketException {
        byte[] bytes = ByteBufUtil.getBytes(datagram.content());
        copy(bytes);
        IpPacket packet = IpPacket.parse(bytes);
        if (packet.protocol() == IpPacket.TCP) {
            host.receive(bytes, nowMillis());
        } else if (packet.protocol() == IpPacket.UDP && hearsAnnouncements) {
            tell(new EmulatedPeer.Announced(packet.source(), Udp.parse(packet).data()));
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        serve();
    }

    @Override
    public TcpProfile profile(Flow flow) {
        return profile;
    }

    @Override
    public boolean listens(Flow flow) {
        return listening && flow.local().equals(settings.local());
    }

    @Override
    public void opened(TcpConnection connection, ControlBlock block, boolean dialled) {
        TcpLine line = new TcpLine(connection);
        lines.add(line);
        tell(new EmulatedPeer.Connected(line, dialled ? null : connection.flow().remote()));
    }

    @Override
    public void connectFailed(Flow flow, String reason) {
        // The router tries again.
    }

    @Override
    public void arrived(TcpConnection connection, Segment segment) {
        connection.receive(segment, nowMillis());
    }

    @Override
    public void transmit(Flow flow, byte[] packet) {
        Channel open = socket;
        if (open != null) {
            copy(packet);
            open.writeAndFlush(new DatagramPacket(
                    Unpooled.wrappedBuffer(packet), link.listen().toSocketAddress()));
        }
    }

    private void copy(byte[] packet) {
        if (capture.recording()) {
            capture.packet(packet);
        }
    }

    private void tick() {
        host.tick(nowMillis(), nowMillis());
        serve();
    }

    private void serve() {
        List.copyOf(lines).forEach(TcpLine::serve);
        host.flush(nowMillis());
    }

    private void inLoop(Runnable action) {
        loop.execute(() -> {
            action.run();
            serve();
        });
    }

    private void tell(EmulatedPeer.Command message) {
        peer.thenAccept(actor -> actor.tell(message));
    }

    private static long nowMillis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }

    private record Write(long end, Runnable taken) {}

    private final class TcpLine implements Line {
        private final TcpConnection tcp;
        private final ArrayDeque<Write> writes = new ArrayDeque<>();
        private boolean readAsked;

        TcpLine(TcpConnection tcp) {
            this.tcp = tcp;
        }

        @Override
        public void read() {
            inLoop(() -> readAsked = true);
        }

        @Override
        public void write(byte[] bytes, Runnable taken) {
            inLoop(() -> {
                tcp.write(bytes);
                writes.add(new Write(tcp.written(), taken));
            });
        }

        @Override
        public void close() {
            inLoop(this::end);
        }

        void serve() {
            while (!writes.isEmpty() && writes.element().end - tcp.acknowledged() <= SEND_BUFFER_BYTES) {
                writes.remove().taken.run();
            }
            if (readAsked && tcp.received() > tcp.released()) {
                readAsked = false;
                byte[] bytes = tcp.read(tcp.released(), READ_BYTES);
                tcp.release(tcp.released() + bytes.length);
                tell(new EmulatedPeer.Read(this, bytes));
            } else if (readAsked && tcp.ending() != null) {
                end();
                tell(new EmulatedPeer.Closed(this));
            }
        }

        private void end() {
            lines.remove(this);
            tcp.close(nowMillis());
        }
    }
}
