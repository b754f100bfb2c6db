package chassis.card;

import chassis.net.Family;
import io.netty.channel.Channel;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.ServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.IntegerUnixChannelOption;
import java.nio.channels.spi.SelectorProvider;

/**
 * Makes the card's sockets, each of one address family. Where Netty's native library cannot be loaded, Java's own sockets
 * carry every session that needs no {@link PeerOptions}.
 */
final class Kernel {
    static final boolean NATIVE = Epoll.isAvailable();

    private static final IntegerUnixChannelOption IPV6_V6ONLY = new IntegerUnixChannelOption("IPV6_V6ONLY", 41, 26);

    private Kernel() {}

    static IoHandlerFactory handler() {
        return NATIVE ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
    }

    static SocketChannel stream(Family family) {
        return NATIVE
                ? new EpollSocketChannel(of(family))
                : new NioSocketChannel(SelectorProvider.provider(), of(family));
    }

    static ServerSocketChannel listener(Family family) {
        return NATIVE
                ? alone(new EpollServerSocketChannel(of(family)), family)
                : new NioServerSocketChannel(SelectorProvider.provider(), of(family));
    }

    static DatagramChannel datagram(Family family) {
        return NATIVE ? alone(new EpollDatagramChannel(of(family)), family) : new NioDatagramChannel(of(family));
    }

    /** Otherwise a socket at [::] takes the port of IPv4 as well. */
    private static <C extends Channel> C alone(C channel, Family family) {
        if (family == Family.IPV6) {
            channel.config().setOption(IPV6_V6ONLY, 1);
        }
        return channel;
    }

    private static SocketProtocolFamily of(Family family) {
        return family == Family.IPV4 ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
    }
}
