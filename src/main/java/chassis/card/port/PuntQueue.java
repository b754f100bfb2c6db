package chassis.card.port;

import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;

import chassis.card.port.TokenBucket.Rate;
import chassis.config.ChassisConfig;
import chassis.config.PeerConfig;
import chassis.net.Bytes;
import chassis.net.IpAddress;
import chassis.net.packet.IpPacket;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Polices the TCP packets for the engines, and holds them until they are taken. Each kind of packet has a rate and a
 * share of the queue of its own, so a flood of one kind costs no other kind anything. A connection is known from the
 * moment that an engine sends on it.
 */
final class PuntQueue {
    static final Rate CONNECTION_RATE = new Rate(100_000, 8192);
    static final Rate PEER_SYN_RATE = new Rate(20, 20);
    static final Rate PEER_OTHER_RATE = new Rate(1000, 200);
    static final Rate STRANGER_RATE = new Rate(100, 100);

    private static final int CONNECTIONS_OF_A_PEER = 8;
    private static final int OVERHEAD_BYTES = 128;

    private static final int FLAGS_AT = 13;

    /** A part of the queue. */
    private static final class Share {
        final long limitBytes;
        long usedBytes;

        Share(long limitBytes) {
            this.limitBytes = limitBytes;
        }
    }

    /** One kind of packet. */
    private record Lane(TokenBucket bucket, Share share) {}

    private record Waiting(byte[] packet, Share share) {}

    private record Connection(IpAddress local, int localPort, int remotePort) {}

    /** The lanes of a configured peer. Its connections are in order of last use. */
    private record Peer(Lane syns, Lane others, Map<Connection, Lane> connections) {}

    private final Share connected = new Share(16 << 20);
    private final Share unconnected = new Share(1 << 20);
    private final Lane strangers = new Lane(new TokenBucket(STRANGER_RATE), new Share(256 << 10));
    private final ArrayDeque<Waiting> waiting = new ArrayDeque<>();
    private final Supplier<ChassisConfig> config;
    private Map<IpAddress, Peer> peers = Map.of();
    private @Nullable Map<String, PeerConfig> configured;
    private Runnable listener = () -> {};
    private boolean stirred;

    PuntQueue(Supplier<ChassisConfig> config) {
        this.config = config;
    }

    void offer(Port from, IpPacket packet, boolean credible, long nowMillis) {
        Runnable told;
        synchronized (this) {
            Lane lane = credible ? lane(packet) : strangers;
            int bytes = packet.length() + OVERHEAD_BYTES;
            if (!lane.bucket.take(nowMillis)) {
                from.drop(Drop.PUNT_RATE);
                return;
            }
            if (lane.share.usedBytes + bytes > lane.share.limitBytes) {
                from.drop(Drop.PUNT_QUEUE);
                return;
            }
            lane.share.usedBytes += bytes;
            waiting.add(new Waiting(packet.toArray(), lane.share));
            from.count(Port.Count.PUNTED);
            told = stirred ? null : listener;
            stirred = true;
        }
        if (told != null) {
            told.run();
        }
    }

    /** Learns from an engine's segment. A reset or a SYN-ACK proves nothing, since anyone can ask for one. */
    synchronized void sent(IpPacket packet) {
        Peer peer = peer(packet.destination());
        if (peer == null || packet.payloadLength() <= FLAGS_AT) {
            return;
        }
        int flags = flags(packet);
        if ((flags & RST) != 0 || (flags & (SYN | ACK)) == (SYN | ACK)) {
            return;
        }
        peer.connections.computeIfAbsent(
                new Connection(packet.source(), port(packet, 0), port(packet, 2)),
                any -> new Lane(new TokenBucket(CONNECTION_RATE), connected));
        if (peer.connections.size() > CONNECTIONS_OF_A_PEER) {
            peer.connections.remove(peer.connections.keySet().iterator().next());
        }
    }

    void onPunts(Runnable next) {
        synchronized (this) {
            listener = next;
        }
        next.run();
    }

    void drain(int limit, Consumer<byte[]> reader) {
        synchronized (this) {
            stirred = false;
        }
        for (int taken = 0; taken < limit; taken++) {
            byte[] packet = poll();
            if (packet == null) {
                return;
            }
            reader.accept(packet);
        }
    }

    private synchronized byte @Nullable [] poll() {
        Waiting next = waiting.poll();
        if (next == null) {
            return null;
        }
        next.share.usedBytes -= next.packet.length + OVERHEAD_BYTES;
        return next.packet;
    }

    private Lane lane(IpPacket packet) {
        Peer peer = peer(packet.source());
        if (peer == null) {
            return strangers;
        }
        if (packet.protocol() != IpPacket.TCP) {
            return peer.others;
        }
        if ((flags(packet) & (SYN | ACK)) == SYN) {
            return peer.syns;
        }
        Connection connection = new Connection(packet.destination(), port(packet, 2), port(packet, 0));
        return peer.connections.getOrDefault(connection, peer.others);
    }

    /** Follows a reloaded configuration, in which a peer that stays keeps its lanes. */
    @SuppressWarnings("ReferenceEquality") // A reload makes a new map, and comparing its content would cost too much.
    private @Nullable Peer peer(IpAddress address) {
        Map<String, PeerConfig> current = config.get().peers();
        if (current != configured) {
            configured = current;
            Map<IpAddress, Peer> next = new HashMap<>();
            for (PeerConfig peer : current.values()) {
                Peer known = peers.get(peer.address());
                next.put(peer.address(), known != null ? known : newPeer());
            }
            peers = next;
        }
        return peers.get(address);
    }

    private Peer newPeer() {
        return new Peer(
                new Lane(new TokenBucket(PEER_SYN_RATE), unconnected),
                new Lane(new TokenBucket(PEER_OTHER_RATE), unconnected),
                new LinkedHashMap<>(4, 0.75f, true));
    }

    private static int flags(IpPacket segment) {
        return Bytes.u8(segment.bytes(), segment.payloadAt() + FLAGS_AT);
    }

    private static int port(IpPacket segment, int at) {
        return Bytes.u16(segment.bytes(), segment.payloadAt() + at);
    }
}
