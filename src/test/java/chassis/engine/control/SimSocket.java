package chassis.engine.control;

import chassis.card.element.SocketEvent;
import chassis.net.StreamWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A kernel's TCP connection between a card and a peer. It cuts the peer's stream anywhere, and has a window each way. */
final class SimSocket implements SimWire {
    private final Simulation sim;
    private final long id;
    private final Consumer<SocketEvent> card;
    private final Timeline.Pipe towardsCard;
    private final Timeline.Pipe towardsPeer;
    private final StreamWindow fromPeer = new StreamWindow(0);
    private final List<Runnable> unread = new ArrayList<>();
    private Consumer<byte[]> peerInput;
    private Runnable peerClosed;
    private boolean readAsked;
    private boolean closedByPeer;
    private boolean peerReads = true;

    SimSocket(Simulation sim, long id, Consumer<SocketEvent> card) {
        this.sim = sim;
        this.id = id;
        this.card = card;
        towardsCard = sim.time.new Pipe();
        towardsPeer = sim.time.new Pipe();
    }

    @Override
    public void attachPeer(Consumer<byte[]> input, Runnable closed) {
        peerInput = input;
        peerClosed = closed;
    }

    @Override
    public void peerReads(boolean reads) {
        peerReads = reads;
        if (reads) {
            unread.forEach(arrival -> towardsPeer.send(0, arrival));
            unread.clear();
        }
    }

    @Override
    public void toCard(byte[] bytes) {
        fromPeer.append(bytes);
        deliver();
    }

    void read() {
        readAsked = true;
        deliver();
    }

    @Override
    public void closeFromPeer() {
        closedByPeer = true;
        deliver();
    }

    void toPeer(byte[] bytes, long endOffset) {
        Runnable arrival = () -> {
            card.accept(new SocketEvent.Flushed(id, endOffset));
            peerInput.accept(bytes);
        };
        if (peerReads) {
            towardsPeer.send(sim.jitter(), arrival);
        } else {
            unread.add(arrival);
        }
    }

    void closeFromCard() {
        towardsPeer.send(sim.jitter(), () -> peerClosed.run());
    }

    private void deliver() {
        if (readAsked && fromPeer.size() > 0) {
            readAsked = false;
            byte[] piece = fromPeer.copy(fromPeer.start(), 1 + sim.random.nextInt(1 << (3 + sim.random.nextInt(14))));
            fromPeer.discardTo(fromPeer.start() + piece.length);
            towardsCard.send(sim.jitter(), () -> card.accept(new SocketEvent.Received(id, piece)));
        } else if (readAsked && closedByPeer) {
            readAsked = false;
            towardsCard.send(
                    sim.jitter(), () -> card.accept(new SocketEvent.Ended(id, "the peer closed the connection")));
        }
    }
}
