package chassis.card;

import chassis.card.element.SocketEvent;
import chassis.card.element.Sockets;
import chassis.config.ChassisConfig;
import chassis.config.NodeConfig;
import chassis.fabric.StartException;
import chassis.fabric.reload.Participant;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.redundancy.Socket;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The socket transport: the kernel's TCP, on one Netty thread. Events wait here rather than in a mailbox, so none is lost
 * while the card's actors are replaced. Each answers a read, a write or a connection, which bounds them.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
final class NettySockets implements Sockets, Participant {
    private static final int READ_BYTES = 128 * 1024;

    private final NodeConfig card;
    private final Listeners listeners;
    private final EventLoopGroup loop;
    /** Every connection, including those that are being made or closed. */
    private final ChannelGroup open;

    private final Map<Long, PeerChannel> channels = new ConcurrentHashMap<>();
    private final Map<IpAddress, ChannelFuture> attempts = new ConcurrentHashMap<>();
    private final Queue<SocketEvent> events = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean stirred = new AtomicBoolean();
    private volatile PeerOptions options;
    private boolean withControlChannel;
    private volatile Consumer<Throwable> supervisor = cause -> {};
    private volatile Runnable listener = () -> {};

    private NettySockets(ChassisConfig config, String name) {
        card = config.node(name);
        options = new PeerOptions(name, config.peers().values());
        withControlChannel = config.hasControlChannel(name);
        loop = new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory(name + "-sockets", true), Kernel.handler());
        open = new DefaultChannelGroup(loop.next());
        listeners = new Listeners(card, loop, initializer(false), this::emit);
    }

    static NettySockets open(ChassisConfig config, String name) throws StartException {
        NettySockets sockets = new NettySockets(config, name);
        try {
            sockets.options.check();
            sockets.listen();
        } catch (StartException e) {
            sockets.shutDown();
            throw e;
        }
        return sockets;
    }

    /** Opens whichever of the listeners and control channels is not open. It blocks. */
    synchronized void listen() throws StartException {
        listeners.open(options, withControlChannel);
    }

    @Override
    public synchronized void check(ChassisConfig next) throws StartException {
        new PeerOptions(card.name(), next.peers().values()).check();
        if (next.hasControlChannel(card.name())) {
            listeners.checkControlChannels();
        }
    }

    /** No connection is closed here: the engine resets a session whose options have changed, and tells the peer why. */
    @Override
    public synchronized void apply(ChassisConfig next) {
        options = new PeerOptions(card.name(), next.peers().values());
        withControlChannel = next.hasControlChannel(card.name());
        try {
            listen();
        } catch (StartException e) {
            supervisor.accept(e);
        }
    }

    /** Closes everything as the death of a process would, and blocks until the ports are free. */
    synchronized void abort() {
        listeners.close();
        loop.submit(() -> {
                    emit(new SocketEvent.TransportFailed());
                    attempts.forEach((address, attempt) -> {
                        if (attempt.cancel(false)) {
                            emit(new SocketEvent.ConnectFailed(address, "the transport has failed"));
                        }
                    });
                    channels.clear();
                    open.stream()
                            .filter(Channel::isOpen)
                            .forEach(channel -> channel.config().setOption(ChannelOption.SO_LINGER, 0));
                    open.close();
                })
                .syncUninterruptibly();
        // A closed channel keeps its port until the selector has next run.
        loop.schedule(() -> {}, 1, TimeUnit.MILLISECONDS).syncUninterruptibly();
    }

    /** Says who hears of an error that is the transport's own, and not one connection's. */
    void onFailure(Consumer<Throwable> next) {
        supervisor = next;
    }

    /** Has the listener told, once, whenever there are events to {@link #drain}. */
    void onEvents(Runnable next) {
        listener = next;
        next.run();
    }

    void drain(Consumer<SocketEvent> reader) {
        stirred.set(false);
        for (SocketEvent event = events.poll(); event != null; event = events.poll()) {
            reader.accept(event);
        }
    }

    void shutDown() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @Override
    public void connect(Endpoint remote, int localPort) {
        Family family = remote.address().family();
        ChannelFactory<Channel> factory = () -> {
            Channel channel = Kernel.stream(family);
            options.calling(channel, remote.address());
            return channel;
        };
        Endpoint listen = card.bgpListen(family);
        InetSocketAddress from = listen == null ? null : new Endpoint(listen.address(), localPort).toSocketAddress();
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channelFactory(factory)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0)
                .option(ChannelOption.SO_REUSEADDR, true)
                .handler(initializer(true))
                .connect(remote.toSocketAddress(), from);
        ChannelFuture earlier = attempts.put(remote.address(), attempt);
        if (earlier != null && earlier.cancel(false)) {
            earlier.channel().close();
        }
        attempt.addListener(done -> {
            attempts.remove(remote.address(), attempt);
            if (!done.isSuccess() && !done.isCancelled()) {
                emit(new SocketEvent.ConnectFailed(remote.address(), PeerChannel.describe(done.cause())));
            }
        });
    }

    @Override
    public void announce(Endpoint remote, byte[] datagram) {
        ControlChannel channel = listeners.control(remote.address().family());
        if (channel != null) {
            channel.send(remote, datagram);
        }
    }

    @Override
    public void read(long connection) {
        with(channels.get(connection), PeerChannel::read);
    }

    @Override
    public void write(long connection, byte[] bytes, long endOffset) {
        with(channels.get(connection), channel -> channel.write(bytes, endOffset));
    }

    @Override
    public void close(long connection) {
        with(channels.remove(connection), PeerChannel::close);
    }

    /** After {@link #abort} a connection is gone before the element has heard so. */
    private static void with(@Nullable PeerChannel channel, Consumer<PeerChannel> action) {
        if (channel != null) {
            action.accept(channel);
        }
    }

    /** Whether the kernel's limits for that peer let in a connection that it has just accepted. */
    private boolean admits(SocketChannel channel) {
        IpAddress remote = IpAddress.of(channel.remoteAddress().getAddress());
        String refusal = options.accepting(channel, remote);
        if (refusal != null) {
            channel.config().setSoLinger(0);
            channel.close();
            emit(new SocketEvent.Refused(remote, refusal));
        }
        return refusal == null;
    }

    private ChannelInitializer<SocketChannel> initializer(boolean dialled) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(SocketChannel channel) {
                if (!dialled && !admits(channel)) {
                    return;
                }
                channel.config()
                        .setAutoRead(false)
                        .setAutoClose(false)
                        .setAllocator(PooledByteBufAllocator.DEFAULT)
                        .setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(1024, 8192, READ_BYTES));
                open.add(channel);
                long id = ThreadLocalRandom.current().nextLong();
                channel.pipeline()
                        .addLast(new PeerChannel(
                                id,
                                channel,
                                NettySockets.this::emit,
                                opened -> {
                                    channels.put(id, opened);
                                    Endpoint local = Endpoint.of(channel.localAddress());
                                    Endpoint remote = Endpoint.of(channel.remoteAddress());
                                    emit(new SocketEvent.Opened(new Socket(
                                            id,
                                            card.name(),
                                            local,
                                            remote,
                                            dialled,
                                            LinkLocal.towards(local.address(), remote.address()))));
                                },
                                cause -> supervisor.accept(cause)));
            }
        };
    }

    private void emit(SocketEvent event) {
        events.add(event);
        if (!stirred.getAndSet(true)) {
            listener.run();
        }
    }
}
