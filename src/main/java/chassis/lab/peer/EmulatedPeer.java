package chassis.lab.peer;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import chassis.lab.peer.PeerTransport.Line;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The actor around a {@link PeerRouter}. It asks its connection for one read at a time, which bounds its mailbox. */
final class EmulatedPeer extends AbstractBehavior<EmulatedPeer.Command> implements PeerRouter.Effects {
    private static final Duration TICK = Duration.ofMillis(50);

    sealed interface Command {}

    record Obey(PeerOrder order, CompletableFuture<Void> done) implements Command {}

    record Connected(Line line, @Nullable Endpoint caller) implements Command {}

    record Announced(IpAddress sender, byte[] datagram) implements Command {}

    record Read(Line line, byte[] bytes) implements Command {}

    record Closed(Line line) implements Command {}

    record CaughtUp() implements Command {}

    private record Written(Line line, int bytes) implements Command {}

    private record Tick() implements Command {}

    private final PeerRouter router;
    private final PeerTransport transport;
    private final ActorRef<Referee.Command> referee;
    private final LongSupplier clock;
    private @Nullable Line line;
    private boolean readRequested;
    private boolean refereeBehind;

    private EmulatedPeer(
            ActorContext<Command> context,
            Function<PeerRouter.Effects, PeerRouter> router,
            PeerTransport transport,
            ActorRef<Referee.Command> referee,
            LongSupplier clock) {
        super(context);
        this.transport = transport;
        this.referee = referee;
        this.clock = clock;
        this.router = router.apply(this);
        transport.deliverTo(context.getSelf());
    }

    static Behavior<Command> create(
            Function<PeerRouter.Effects, PeerRouter> router,
            PeerTransport transport,
            ActorRef<Referee.Command> referee,
            LongSupplier clock) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), TICK);
            return new EmulatedPeer(context, router, transport, referee, clock);
        }));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Tick.class, tick -> onTick())
                .onMessage(Read.class, this::onRead)
                .onMessage(Written.class, this::onWritten)
                .onMessage(CaughtUp.class, caughtUp -> onCaughtUp())
                .onMessage(Connected.class, this::onConnected)
                .onMessage(Announced.class, this::onAnnounced)
                .onMessage(Closed.class, this::onClosed)
                .onMessage(Obey.class, this::onObey)
                .build();
    }

    @Override
    public void connect(Endpoint to) {
        transport.connect(to);
    }

    @Override
    public void write(byte[] bytes) {
        Line current = requireNonNull(line);
        ActorRef<Command> self = getContext().getSelf();
        current.write(bytes, () -> self.tell(new Written(current, bytes.length)));
    }

    @Override
    public void disconnect() {
        requireNonNull(line).close();
        line = null;
    }

    @Override
    public void report(Referee.Command report) {
        referee.tell(report);
    }

    private Behavior<Command> onTick() {
        router.tick(readRequested, clock.getAsLong());
        return this;
    }

    private Behavior<Command> onConnected(Connected connected) {
        if (!router.admits(connected.caller, clock.getAsLong())) {
            connected.line.close();
            return this;
        }
        line = connected.line;
        readRequested = false;
        router.connected(clock.getAsLong());
        return readOn();
    }

    private Behavior<Command> onAnnounced(Announced announced) {
        router.announced(announced.sender, announced.datagram, clock.getAsLong());
        return this;
    }

    private Behavior<Command> onRead(Read read) {
        if (read.line.equals(line)) {
            readRequested = false;
            router.received(read.bytes, clock.getAsLong());
            refereeBehind = true;
            referee.tell(new Referee.CatchUp(getContext().getSelf()));
        }
        return this;
    }

    private Behavior<Command> onCaughtUp() {
        refereeBehind = false;
        return readOn();
    }

    private Behavior<Command> onWritten(Written written) {
        if (written.line.equals(line)) {
            router.written(written.bytes, clock.getAsLong());
        }
        return this;
    }

    private Behavior<Command> onClosed(Closed closed) {
        if (closed.line.equals(line)) {
            router.disconnected(clock.getAsLong());
        }
        return this;
    }

    private Behavior<Command> onObey(Obey obey) {
        router.obey(obey.order, clock.getAsLong());
        obey.done.complete(null);
        return readOn();
    }

    private Behavior<Command> readOn() {
        if (line != null && router.reading() && !readRequested && !refereeBehind) {
            readRequested = true;
            line.read();
        }
        return this;
    }
}
