package chassis.card;

import chassis.card.element.SocketEvent;
import chassis.fabric.StartException;
import chassis.fabric.SteadyTime;
import chassis.net.Budget;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The UDP control channel of graceful failover, on the same address and port number as the card's BGP listener. */
@SuppressWarnings("FutureReturnValueIgnored") // An announcement that is lost is sent again.
final class ControlChannel {
    /** Beyond this, datagrams are dropped here, so that a flood cannot fill the card's memory. */
    private static final int DATAGRAMS_PER_SECOND = 10_000;

    private static final long WARNING_MILLIS = 10_000;
    private static final Logger LOG = LoggerFactory.getLogger(ControlChannel.class);

    private final Channel channel;

    private ControlChannel(Channel channel) {
        this.channel = channel;
    }

    static ControlChannel open(EventLoopGroup loop, Endpoint endpoint, Consumer<SocketEvent> events)
            throws StartException {
        ChannelFactory<Channel> factory =
                () -> Kernel.datagram(endpoint.address().family());
        ChannelFuture bound = new Bootstrap()
                .group(loop)
                .channelFactory(factory)
                .handler(new Reader(events))
                .bind(endpoint.toSocketAddress())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new StartException("cannot open the UDP control channel on " + endpoint + ": "
                    + PeerChannel.describe(bound.cause()) + "; free that port, or change bgp-listen");
        }
        return new ControlChannel(bound.channel());
    }

    void close() {
        channel.close();
    }

    void send(Endpoint remote, byte[] datagram) {
        channel.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(datagram), remote.toSocketAddress()));
    }

    private static final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
        private final Consumer<SocketEvent> events;
        private final Budget budget = new Budget(DATAGRAMS_PER_SECOND);
        private long dropped;
        private long warnAtMillis = Long.MIN_VALUE;

        Reader(Consumer<SocketEvent> events) {
            this.events = events;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            long nowMillis = SteadyTime.nowMillis();
            IpAddress sender = IpAddress.of(packet.sender().getAddress());
            if (budget.spend(nowMillis)) {
                events.accept(new SocketEvent.Announced(sender, ByteBufUtil.getBytes(packet.content())));
                return;
            }
            dropped++;
            if (nowMillis >= warnAtMillis) {
                warnAtMillis = nowMillis + WARNING_MILLIS;
                LOG.warn(
                        "the UDP control channel gets over {} datagrams a second; {} dropped so far, the last from {}",
                        DATAGRAMS_PER_SECOND,
                        dropped,
                        sender);
            }
        }
    }
}
