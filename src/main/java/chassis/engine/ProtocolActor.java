package chassis.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import chassis.engine.protocol.ProtocolProcess;
import chassis.engine.store.InputJournal;
import chassis.engine.store.StoreFiles;
import chassis.fabric.Answer;
import chassis.fabric.Context;
import chassis.fabric.Fabric;
import chassis.fabric.NodeMessage;
import chassis.fabric.SteadyTime;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.Host;
import chassis.redundancy.overlay.Protocol;
import chassis.redundancy.overlay.Recording;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The actor round one message-based protocol's process, with its journal. One write is in flight at a time, and nothing
 * waits for it: what a crash loses comes again through the card.
 */
final class ProtocolActor extends AbstractBehavior<ProtocolActor.Command> {

    /** For the journal, to recover and to write. */
    private static final long PATIENCE_MILLIS = 10_000;

    sealed interface Command {}

    record Received(String from, Signal signal) implements Command {}

    record Asked(NodeMessage.Request request) implements Command {}

    private record Written() implements Command {}

    private record Tick() implements Command {}

    private record Work() implements Command {}

    /** Makes the process from what was journaled for each card. */
    @FunctionalInterface
    interface Starter {
        ProtocolProcess start(Context context, Map<String, Recording> journal);
    }

    private final Context context;
    private final Starter starter;
    private final ActorRef<InputJournal.Write> journal;
    private final CompletableFuture<Map<String, Recording>> recovery = new CompletableFuture<>();
    private @Nullable ProtocolProcess process;
    private boolean workQueued;
    private boolean writing;
    private long writeDueAtMillis;

    private ProtocolActor(
            ActorContext<Command> actor, Fabric fabric, StoreFiles files, Protocol protocol, Starter starter) {
        super(actor);
        this.starter = starter;
        context = fabric.newContext().following(fabric::config);
        journal = actor.spawn(new InputJournal(protocol, files, recovery::complete), "journal");
        actor.pipeToSelf(
                recovery.completeOnTimeout(Map.of(), PATIENCE_MILLIS, TimeUnit.MILLISECONDS),
                (found, failure) -> new Tick());
    }

    static Behavior<Command> create(Fabric fabric, StoreFiles files, Protocol protocol, Starter starter) {
        return Behaviors.setup(actor -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Duration.ofMillis(Context.HEARTBEAT_MILLIS / 2));
            return new ProtocolActor(actor, fabric, files, protocol, starter);
        }));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder().onAnyMessage(this::onCommand).build();
    }

    private Behavior<Command> onCommand(Command command) {
        context.clock().advanceTo(SteadyTime.nowMillis());
        if (process == null && recovery.isDone()) {
            process = starter.start(context, recovery.join());
        }
        if (process == null) {
            if (command instanceof Asked asked) {
                asked.request.replyTo().tell(new Answer.Refusal(context.self() + " is still reading its journal"));
            }
            return this;
        }
        boolean more = true;
        if (command instanceof Received received) {
            process.receive(received.from, received.signal);
        } else if (command instanceof Asked asked) {
            asked.request.replyTo().tell(process.answer(asked.request.question()));
        } else if (command instanceof Written) {
            writing = false;
        } else {
            // A tick counts too, since a hung process has lost its Work.
            workQueued = false;
            more = process.work();
            write(process.host());
        }
        if (more && !workQueued && !(command instanceof Tick)) {
            workQueued = true;
            getContext().getSelf().tell(new Work());
        }
        return this;
    }

    private void write(Host<?> host) {
        if (writing && context.awakeMillis() >= writeDueAtMillis) {
            writing = false;
            host.journalLost();
        }
        List<Recording> recordings = writing ? List.of() : host.unjournaled();
        if (!recordings.isEmpty()) {
            writing = true;
            writeDueAtMillis = context.awakeMillis() + PATIENCE_MILLIS;
            ActorRef<Command> self = getContext().getSelf();
            journal.tell(new InputJournal.Write(recordings, () -> self.tell(new Written())));
        }
    }
}
