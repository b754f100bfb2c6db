package chassis.card;

import chassis.card.element.SocketEvent;
import chassis.config.NodeConfig;
import chassis.fabric.StartException;
import chassis.net.Endpoint;
import chassis.net.Family;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a card opens at its bgp-listen addresses: a TCP listener at each, and a UDP control channel if it needs one. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
final class Listeners {
    private static final int ACCEPT_BACKLOG = 4096;

    private final NodeConfig card;
    private final EventLoopGroup loop;
    private final ChannelHandler accepted;
    private final Consumer<SocketEvent> events;
    private final Map<Family, Channel> servers = new EnumMap<>(Family.class);
    private final Map<Family, ControlChannel> controls = new ConcurrentHashMap<>();

    Listeners(NodeConfig card, EventLoopGroup loop, ChannelHandler accepted, Consumer<SocketEvent> events) {
        this.card = card;
        this.loop = loop;
        this.accepted = accepted;
        this.events = events;
    }

    /** Opens whatever is not open, and gives the listeners these options. It blocks. */
    void open(PeerOptions options, boolean withControlChannel) throws StartException {
        for (Endpoint endpoint : card.bgpListeners()) {
            Family family = endpoint.address().family();
            Channel server = servers.get(family);
            if (server == null) {
                servers.put(family, bind(endpoint, options));
            } else {
                update(server, family, options);
            }
            if (withControlChannel && !controls.containsKey(family)) {
                controls.put(family, ControlChannel.open(loop, endpoint, events));
            }
        }
        if (!withControlChannel) {
            closeControlChannels();
        }
    }

    /** Throws if a control channel that is not open could not be opened. */
    void checkControlChannels() throws StartException {
        for (Endpoint endpoint : card.bgpListeners()) {
            if (!controls.containsKey(endpoint.address().family())) {
                ControlChannel.open(loop, endpoint, event -> {}).close();
            }
        }
    }

    /** Any thread may call this. */
    @Nullable
    ControlChannel control(Family family) {
        return controls.get(family);
    }

    /** It blocks. */
    void close() {
        servers.values().forEach(server -> server.close().awaitUninterruptibly());
        servers.clear();
        closeControlChannels();
    }

    private void closeControlChannels() {
        controls.values().forEach(ControlChannel::close);
        controls.clear();
    }

    private void update(Channel server, Family family, PeerOptions options) throws StartException {
        try {
            options.listening(server, family);
        } catch (ChannelException e) {
            throw new StartException(card.name() + " cannot set its listener's options: " + PeerChannel.describe(e));
        }
    }

    private Channel bind(Endpoint endpoint, PeerOptions options) throws StartException {
        Family family = endpoint.address().family();
        ChannelFactory<ServerChannel> factory = () -> {
            ServerChannel server = Kernel.listener(family);
            options.listening(server, family);
            return server;
        };
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channelFactory(factory)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.SO_BACKLOG, ACCEPT_BACKLOG)
                .childHandler(accepted)
                .bind(endpoint.toSocketAddress())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new StartException(card.name() + " cannot listen for BGP on " + endpoint + ": "
                    + PeerChannel.describe(bound.cause()) + "; free that port, or change bgp-listen");
        }
        return bound.channel();
    }
}
