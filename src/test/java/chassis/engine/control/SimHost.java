package chassis.engine.control;

import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Header;
import chassis.config.TcpPeers;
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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** The TCP of a peer on a packet port, and the link to its card. */
final class SimHost implements TcpHost.Owner {
    private static final int FIRST_EPHEMERAL_PORT = 49152;
    private static final int READ_BYTES = 128 * 1024;

    /** Sees each packet that reaches the peer or leaves it. */
    Consumer<byte[]> capture = packet -> {};

    private final Simulation sim;
    private final SimPeer peer;
    private final TcpPeers.Neighbour neighbour;
    private final TcpHost host;
    private final Timeline.Pipe towardsCard;
    private final Timeline.Pipe towardsPeer;
    private final List<Line> lines = new ArrayList<>();
    private final ArrayDeque<TcpConnection> accepted = new ArrayDeque<>();
    private boolean serviceQueued;

    SimHost(Simulation sim, SimPeer peer, TcpPeers.Neighbour neighbour) {
        this.sim = sim;
        this.peer = peer;
        this.neighbour = neighbour;
        host = new TcpHost(this, new Random(sim.random.nextLong()), new TcpCounters());
        towardsCard = sim.time.new Pipe();
        towardsPeer = sim.time.new Pipe();
        sim.time.every(20, () -> true, () -> {
            host.tick(sim.time.now(), sim.time.now());
            serve();
        });
    }

    /** The peer's latest connection. */
    TcpConnection connection() {
        return lines.get(lines.size() - 1).tcp;
    }

    /** Takes up the call that has just come in, or makes one. */
    void plug(boolean called) {
        if (called) {
            attach(accepted.remove(), false);
        } else {
            host.connect(peer.address, 0, new Endpoint(neighbour.local(), TcpPeers.BGP_PORT), sim.time.now());
        }
    }

    /** A packet that the card has sent, to any address. */
    void offer(byte[] bytes) {
        try {
            IpPacket packet = IpPacket.parse(bytes);
            if (!packet.destination().equals(peer.address)) {
                return;
            }
            if (packet.protocol() == IpPacket.UDP) {
                Udp datagram = Udp.parse(packet);
                carry(towardsPeer, () -> peer.announced(datagram.destination().port(), datagram.data()));
                return;
            }
        } catch (BadPacketException e) {
            throw new AssertionError("the chassis has sent a bad packet", e);
        }
        carry(towardsPeer, () -> {
            capture.accept(bytes);
            host.receive(bytes, sim.time.now());
            stir();
        });
    }

    /** Puts any packet on the link towards the card. */
    void inject(byte[] packet) {
        carry(towardsCard, () -> {
            SimCard card = sim.card(peer.config.card());
            card.run(() -> card.element.punted(packet));
        });
    }

    @Override
    public TcpProfile profile(Flow flow) {
        return neighbour.profile();
    }

    @Override
    public boolean listens(Flow flow) {
        return peer.reachable && flow.local().port() < FIRST_EPHEMERAL_PORT;
    }

    @Override
    public void opened(TcpConnection connection, ControlBlock block, boolean dialled) {
        if (dialled) {
            attach(connection, true);
        } else {
            int port = connection.flow().remote().port();
            accepted.add(connection);
            peer.called(sim.card(peer.config.card()), port < FIRST_EPHEMERAL_PORT ? port : 0);
        }
    }

    @Override
    public void connectFailed(Flow flow, String reason) {}

    @Override
    public void arrived(TcpConnection connection, Segment segment) {
        connection.receive(segment, sim.time.now());
    }

    @Override
    public void transmit(Flow flow, byte[] packet) {
        capture.accept(packet);
        inject(packet);
    }

    private void attach(TcpConnection connection, boolean own) {
        Line line = new Line(connection);
        lines.add(line);
        peer.connected(line, own);
    }

    private void carry(Timeline.Pipe way, Runnable arrival) {
        double chance = sim.packetLoss == 0 ? 1 : sim.random.nextDouble() / sim.packetLoss;
        if (sim.packetLoss == 0 || chance >= 1.4) {
            way.send(sim.jitter(), arrival);
        } else if (chance >= 1.2) {
            way.send(sim.jitter(), arrival);
            sim.time.after(sim.random.nextInt(30), arrival);
        } else if (chance >= 1) {
            sim.time.after(sim.random.nextInt(30), arrival);
        }
    }

    private void stir() {
        if (!serviceQueued) {
            serviceQueued = true;
            sim.time.after(0, () -> {
                serviceQueued = false;
                serve();
            });
        }
    }

    private void serve() {
        List.copyOf(lines).forEach(Line::serve);
        host.flush(sim.time.now());
    }

    private final class Line implements SimWire {
        final TcpConnection tcp;
        Consumer<byte[]> input;
        Runnable closed;
        boolean reads = true;

        Line(TcpConnection tcp) {
            this.tcp = tcp;
        }

        @Override
        public void attachPeer(Consumer<byte[]> peerInput, Runnable peerClosed) {
            input = peerInput;
            closed = peerClosed;
        }

        @Override
        public void peerReads(boolean willRead) {
            reads = willRead;
        }

        @Override
        public void toCard(byte[] bytes) {
            tcp.write(bytes);
            stir();
        }

        @Override
        public void closeFromPeer() {
            tcp.close(sim.time.now());
            lines.remove(this);
            stir();
        }

        void serve() {
            for (byte[] messages = next(); reads && messages.length > 0; messages = next()) {
                tcp.release(tcp.released() + messages.length);
                input.accept(messages);
            }
            if (tcp.ending() != null && lines.remove(this)) {
                closed.run();
            }
        }

        private byte[] next() {
            byte[] bytes = tcp.read(tcp.released(), reads ? READ_BYTES : 0);
            try {
                return Arrays.copyOf(bytes, Header.wholeMessages(bytes, true));
            } catch (BgpException e) {
                throw new AssertionError("the stream to " + peer.config.name() + " is corrupt", e);
            }
        }
    }
}
