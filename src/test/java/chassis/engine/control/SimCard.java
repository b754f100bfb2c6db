package chassis.engine.control;

import chassis.card.element.Element;
import chassis.card.element.NetworkProcessor;
import chassis.card.element.SocketEvent;
import chassis.card.element.Sockets;
import chassis.card.element.Switchboard;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.redundancy.Direction;
import chassis.redundancy.Link;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.Signal;
import chassis.redundancy.Socket;
import chassis.redundancy.Term;
import chassis.tcp.ControlBlock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A card's real element and table over simulated sockets. It checks every order that it is about to obey. */
final class SimCard extends SimNode implements Sockets {
    final Element element;
    final NetworkProcessor processor;
    final Switchboard switchboard;
    private final Map<Long, SimSocket> wires = new HashMap<>();
    private final Map<Long, List<SimEngine>> holders = new HashMap<>();
    private Link<Report> shadow;
    private Term announced = Term.NONE;
    private Signal.Grant shadowed;

    SimCard(Simulation sim, String name) {
        super(sim, name);
        element = new Element(context, this, this::transmit, sim.storedTerms.getOrDefault(name, Term.NONE));
        processor = new NetworkProcessor(context.outbox(), context.events(), sim.config.tableRecovery());
        switchboard = new Switchboard(context, List::of, List.of(), 0);
        switchboard.onLease(processor::obey);
    }

    @Override
    void receive(String from, Signal signal) {
        if (signal instanceof Signal.Download download) {
            processor.download(download);
            return;
        }
        switchboard.receive(from, signal);
        if (signal instanceof Signal.FromProtocol) {
            return;
        }
        if (signal instanceof Signal.Orders frame
                && shadowed != null
                && frame.term().equals(element.term())
                && frame.term().equals(shadowed.term())
                && frame.link() == shadowed.link()) {
            shadow.receive(new Link.Header(frame.header().position(), 0, false), frame.orders())
                    .forEach(this::checkMirrorFirst);
        }
        Term before = element.term();
        element.receive(from, signal);
        if (!element.term().equals(before) && element.term().epoch() <= before.epoch()) {
            throw new AssertionError(name + " has gone from " + before + " to " + element.term());
        }
    }

    void granted(Signal.Grant grant) {
        if (!grant.equals(shadowed)) {
            shadowed = grant;
            shadow = new Link<>(context.clock());
        }
    }

    @Override
    void tick() {
        element.tick();
    }

    @Override
    void afterMessage() {
        Term term = element.term();
        if (term.after(announced)) {
            announced = term;
            processor.obey(term);
            sim.time.after(
                    sim.jitter(),
                    () -> run(() -> {
                        sim.storedTerms.merge(name, term, (old, next) -> next.after(old) ? next : old);
                        element.stored(term);
                    }));
        }
        element.flush();
        switchboard.work();
    }

    @Override
    void kill() {
        super.kill();
        wires.values().forEach(SimSocket::closeFromCard);
    }

    /** Connects a peer. */
    void plug(SimPeer peer, boolean dialled) {
        SimHost host = sim.hosts.get(peer.address);
        if (host != null) {
            host.plug(dialled);
        } else {
            plugSocket(peer, dialled);
        }
    }

    void plugSocket(SimPeer peer, boolean dialled) {
        long id = sim.random.nextLong();
        IpAddress local = peer.address.family() == Family.IPV4 ? Simulation.LOCAL : Simulation.LOCAL6;
        Socket socket = new Socket(id, name, new Endpoint(local, 179), new Endpoint(peer.address, 179), dialled);
        SimSocket wire = new SimSocket(sim, id, event -> run(() -> element.happened(event)));
        wires.put(id, wire);
        run(() -> element.happened(new SocketEvent.Opened(socket)));
        peer.connected(wire, !dialled);
    }

    @Override
    public void connect(Endpoint remote, int localPort) {
        sim.time.after(sim.jitter(), () -> {
            if (alive()) {
                sim.peerAt(remote.address()).called(this, localPort);
            }
        });
    }

    @Override
    public void announce(Endpoint remote, byte[] datagram) {
        sim.time.after(sim.jitter(), () -> sim.peerAt(remote.address()).announced(remote.port(), datagram));
    }

    /** The transport of each of its peers fails: its sockets, and for those on its port the active engine's TCP. */
    void crashTransport() {
        if (!sim.config.node(name).ports().isEmpty()) {
            sim.crashEveryTcp();
        }
        wires.values().forEach(SimSocket::closeFromCard);
        wires.clear();
        run(() -> element.happened(new SocketEvent.TransportFailed()));
    }

    @Override
    public void read(long connection) {
        wires.get(connection).read();
    }

    @Override
    public void write(long connection, byte[] bytes, long endOffset) {
        wires.get(connection).toPeer(bytes, endOffset);
    }

    @Override
    public void close(long connection) {
        wires.remove(connection).closeFromCard();
    }

    private void transmit(byte[] packet) {
        if (alive()) {
            sim.hosts.values().forEach(host -> host.offer(packet));
        }
    }

    /** Promise 1. */
    private void checkMirrorFirst(Order order) {
        if (order instanceof Order.Hold hold) {
            holders.put(hold.connection(), sim.named.get(hold));
        } else if (order instanceof Order.Release release) {
            checkHeld(release.connection(), Direction.RECEIVE, release.offset());
        } else if (order instanceof Order.Transmit transmit) {
            checkHeld(transmit.connection(), Direction.SEND, transmit.written());
            checkAcknowledged(transmit.connection(), transmit.acknowledged());
        } else if (order instanceof Order.Write write) {
            for (int i = 0; i < write.connections().length; i++) {
                checkHeld(write.connections()[i], Direction.SEND, write.offsets()[i] + write.bytes().length);
            }
        }
    }

    private void checkAcknowledged(long id, long offset) {
        for (SimEngine holder : holders.getOrDefault(id, List.of())) {
            ControlBlock block = holder.controller.blocks().get(id);
            if (block != null && holder.alive() && sim.replicatesPackets && block.received() < offset) {
                throw new AssertionError(name + " is told to acknowledge byte " + offset + " of a stream that "
                        + holder.name + " holds up to " + block.received());
            }
        }
    }

    private void checkHeld(long id, Direction direction, long offset) {
        for (SimEngine holder : holders.getOrDefault(id, List.of())) {
            Connection connection = holder.replica().connection(id);
            if (connection != null && holder.alive() && connection.offset(direction) < offset) {
                throw new AssertionError(name + " is told to pass byte " + offset + " of a " + direction
                        + " stream that " + holder.name + " holds up to " + connection.offset(direction));
            }
        }
    }
}
