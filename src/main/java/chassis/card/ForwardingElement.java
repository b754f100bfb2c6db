package chassis.card;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import chassis.card.element.Element;
import chassis.card.port.Punts;
import chassis.fabric.Answer;
import chassis.fabric.Context;
import chassis.fabric.SteadyTime;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Signal;
import chassis.redundancy.Term;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** The actor round a card's {@link Element}. */
final class ForwardingElement extends AbstractBehavior<ForwardingElement.Command> {
    private static final int PUNTS_PER_SLICE = 1024;

    sealed interface Command {}

    record Received(String from, Signal signal) implements Command {}

    record NodeUnreachable(String node) implements Command {}

    record Describe(ActorRef<Answer> replyTo) implements Command {}

    record TableLost() implements Command {}

    private record Stored(Term term) implements Command {}

    private record SocketsStirred() implements Command {}

    private record PortsStirred() implements Command {}

    private record Tick() implements Command {}

    private record Flush() implements Command {}

    private final Element element;
    private final NodeClock clock;
    private final NettySockets sockets;
    private final Punts punts;
    private final EpochFile epochs;
    private final ActorRef<NpTable.Command> table;
    private Term announced = Term.NONE;
    private boolean flushQueued;

    private ForwardingElement(
            ActorContext<Command> context,
            Element element,
            NodeClock clock,
            NettySockets sockets,
            Punts punts,
            EpochFile epochs,
            ActorRef<NpTable.Command> table) {
        super(context);
        this.element = element;
        this.clock = clock;
        this.sockets = sockets;
        this.punts = punts;
        this.epochs = epochs;
        this.table = table;
        ActorRef<Command> self = context.getSelf();
        sockets.onEvents(() -> self.tell(new SocketsStirred()));
        punts.onPunts(() -> self.tell(new PortsStirred()));
    }

    static Behavior<Command> create(
            Element element,
            NodeClock clock,
            NettySockets sockets,
            Punts punts,
            EpochFile epochs,
            ActorRef<NpTable.Command> table) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Duration.ofMillis(Context.TICK_MILLIS));
            return new ForwardingElement(context, element, clock, sockets, punts, epochs, table);
        }));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::onCommand).build();
    }

    private Behavior<Command> onCommand(Command command) {
        clock.advanceTo(SteadyTime.nowMillis());
        if (command instanceof Received received) {
            element.receive(received.from, received.signal);
        } else if (command instanceof SocketsStirred) {
            sockets.drain(element::happened);
        } else if (command instanceof PortsStirred) {
            takePunts();
        } else if (command instanceof Tick) {
            element.tick();
        } else if (command instanceof Stored stored) {
            element.stored(stored.term);
        } else if (command instanceof NodeUnreachable unreachable) {
            element.unreachable(unreachable.node);
        } else if (command instanceof TableLost) {
            element.tableLost();
        } else if (command instanceof Describe describe) {
            describe.replyTo.tell(new Answer.Redundancy(element.redundancy()));
        }
        if (element.term().after(announced)) {
            announce(element.term());
        }
        if (command instanceof Flush) {
            flushQueued = false;
            element.flush();
        } else if (!flushQueued) {
            // Behind whatever else has arrived, so that one frame reports on all of it.
            flushQueued = true;
            getContext().getSelf().tell(new Flush());
        }
        return this;
    }

    /** A slice at a time, so that orders and heartbeats get their turn in a flood. */
    private void takePunts() {
        List<byte[]> taken = new ArrayList<>();
        punts.drain(PUNTS_PER_SLICE, taken::add);
        taken.forEach(element::punted);
        if (taken.size() == PUNTS_PER_SLICE) {
            getContext().getSelf().tell(new PortsStirred());
        }
    }

    private void announce(Term term) {
        announced = term;
        table.tell(new NpTable.Obey(term));
        Executor blocking = getContext().getSystem().dispatchers().lookup(DispatcherSelector.blocking());
        getContext()
                .pipeToSelf(
                        CompletableFuture.runAsync(() -> epochs.write(term), blocking),
                        (done, failure) -> new Stored(term));
    }
}
