package chassis.card;

import chassis.config.Password;
import chassis.config.PeerConfig;
import chassis.fabric.StartException;
import chassis.net.Family;
import chassis.net.IpAddress;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelException;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.RawUnixChannelOption;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the kernel enforces for a card's peers: TCP-MD5 signatures (RFC 2385), the TTL that is sent, and the least TTL that
 * is accepted (RFC 5082).
 *
 * <p>A listener has a key for each peer, but one TTL for all. So it answers with 255 and takes any SYN, and a connection
 * gets its peer's limits as it is accepted. The kernel keeps the SYN, and that is checked too, so that nothing which came
 * from too far before the limit was set is ever read.
 */
final class PeerOptions {
    private static final int IP = 0;
    private static final int TCP = 6;
    private static final int IPV6 = 41;
    private static final int MAX_TTL = 255;
    private static final IntegerUnixChannelOption TTL = new IntegerUnixChannelOption("IP_TTL", IP, 2);
    private static final IntegerUnixChannelOption MIN_TTL = new IntegerUnixChannelOption("IP_MINTTL", IP, 21);
    private static final IntegerUnixChannelOption HOPS = new IntegerUnixChannelOption("IPV6_UNICAST_HOPS", IPV6, 16);
    private static final IntegerUnixChannelOption MIN_HOPS = new IntegerUnixChannelOption("IPV6_MINHOPCOUNT", IPV6, 73);
    private static final IntegerUnixChannelOption SAVE_SYN = new IntegerUnixChannelOption("TCP_SAVE_SYN", TCP, 27);
    private static final RawUnixChannelOption SAVED_SYN = new RawUnixChannelOption("TCP_SAVED_SYN", TCP, 28, 2048);

    private final String card;
    private final Map<IpAddress, PeerConfig> peers = new HashMap<>();

    PeerOptions(String card, Collection<PeerConfig> all) {
        this.card = card;
        all.stream().filter(peer -> peer.card().equals(card)).forEach(peer -> peers.put(peer.address(), peer));
    }

    /** Throws unless this host can protect every peer as it is configured. */
    void check() throws StartException {
        for (PeerConfig peer : peers.values()) {
            if (!Kernel.NATIVE
                    && (peer.security().password() != null || peer.security().minTtl() > 0)) {
                throw new StartException(card + " cannot give " + peer.name() + " a password or TTL security, because"
                        + " Netty's native library does not load; set -Dio.netty.native.workdir in conf/jvm.options"
                        + " to a folder that allows programs");
            }
        }
        for (Family family : Family.values()) {
            Map<InetAddress, byte[]> keys = keys(family);
            if (!keys.isEmpty()) {
                tryKeys(family, keys);
            }
        }
    }

    /** Before the listener is bound, and again after a reload. Connections that are open keep the key that they have. */
    void listening(Channel listener, Family family) {
        if (Kernel.NATIVE) {
            listener.config().setOption(family == Family.IPV4 ? TTL : HOPS, MAX_TTL);
            listener.config().setOption(EpollChannelOption.TCP_MD5SIG, keys(family));
            if (peers.values().stream().anyMatch(peer -> peer.security().minTtl() > 0)) {
                listener.config().setOption(SAVE_SYN, 1);
            }
        }
    }

    /** Before the connection is made. */
    void calling(Channel channel, IpAddress remote) {
        PeerConfig peer = peers.get(remote);
        if (Kernel.NATIVE && peer != null) {
            limitHops(channel.config(), peer);
            Password password = peer.security().password();
            if (password != null) {
                channel.config()
                        .setOption(EpollChannelOption.TCP_MD5SIG, Map.of(remote.toInetAddress(), password.bytes()));
            }
        }
    }

    /** Returns why the connection must be refused, if it must. */
    @Nullable
    String accepting(Channel channel, IpAddress remote) {
        PeerConfig peer = peers.get(remote);
        if (!Kernel.NATIVE || peer == null) {
            return null;
        }
        limitHops(channel.config(), peer);
        int least = peer.security().minTtl();
        if (least == 0) {
            return null;
        }
        ByteBuffer syn = channel.config().getOption(SAVED_SYN);
        // Under a SYN flood the kernel keeps none, and the limit on later segments has to do.
        int version = (syn.get(0) & 0xff) >> 4;
        int ttl = version == 0 ? MAX_TTL : syn.get(version == 4 ? 8 : 7) & 0xff;
        return ttl >= least
                ? null
                : "its TTL is " + ttl + ", and ttl-security needs at least " + least
                        + "; turn TTL security on at the peer";
    }

    private static void limitHops(ChannelConfig socket, PeerConfig peer) {
        boolean ipv4 = peer.address().family() == Family.IPV4;
        socket.setOption(ipv4 ? TTL : HOPS, peer.security().ttl());
        if (peer.security().minTtl() > 0) {
            socket.setOption(ipv4 ? MIN_TTL : MIN_HOPS, peer.security().minTtl());
        }
    }

    private Map<InetAddress, byte[]> keys(Family family) {
        Map<InetAddress, byte[]> keys = new HashMap<>();
        peers.forEach((address, peer) -> {
            Password password = peer.security().password();
            if (password != null && address.family() == family) {
                keys.put(address.toInetAddress(), password.bytes());
            }
        });
        return keys;
    }

    private void tryKeys(Family family, Map<InetAddress, byte[]> keys) throws StartException {
        Channel trial = Kernel.stream(family);
        try {
            trial.config().setOption(EpollChannelOption.TCP_MD5SIG, keys);
        } catch (ChannelException e) {
            throw new StartException("the kernel under " + card + " refuses " + keys.size() + " TCP-MD5 keys; it needs"
                    + " CONFIG_TCP_MD5SIG, and for many keys a larger net.core.optmem_max");
        } finally {
            trial.unsafe().closeForcibly();
        }
    }
}
