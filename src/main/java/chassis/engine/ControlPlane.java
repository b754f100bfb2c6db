package chassis.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import chassis.engine.control.Controller;
import chassis.engine.store.StoreFiles;
import chassis.fabric.Context;
import chassis.fabric.Fabric;
import chassis.fabric.NodeMessage;
import chassis.fabric.SteadyTime;
import chassis.fib.LocalRoute;
import chassis.redundancy.Chunk;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Signal;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/** The actor round a {@link Controller}. It works in slices, each behind whatever has arrived meanwhile. */
final class ControlPlane extends AbstractBehavior<ControlPlane.Command> {
    static final String PROCESS = "bgp";

    sealed interface Command {}

    record Received(String from, Signal signal) implements Command {}

    record Asked(NodeMessage.Request request) implements Command {}

    record NodeUnreachable(String node) implements Command {}

    record Slow(long bytesPerSecond) implements Command {}

    record BufferDrained(int buffer, List<Chunk> chunks) implements Command {}

    record WatermarkCrossed(int buffer, boolean high) implements Command {}

    record Reconfigured() implements Command {}

    record TcpRestarted() implements Command {}

    private record Recovered(Storage from, Storage.Recovery recovery) implements Command {}

    private record Tick() implements Command {}

    private record Work() implements Command {}

    private final Fabric fabric;
    private final NodeClock clock;
    private final Controller controller;
    private final Storage storage;
    private final HeapWatch heap = HeapWatch.ofThisJvm();

    /** The RTM's latest word on the connected, static and RIP routes, which outlives a crash of either process. */
    private final Supplier<List<LocalRoute>> rtm;

    private List<LocalRoute> localRoutes = List.of();
    private boolean recovered;
    private boolean workQueued;

    private ControlPlane(ActorContext<Command> actor, Fabric fabric, StoreFiles files, Supplier<List<LocalRoute>> rtm) {
        super(actor);
        this.rtm = rtm;
        this.fabric = fabric;
        Context context = fabric.newContext();
        clock = context.clock();
        BufferActors buffers =
                new BufferActors(actor, fabric.config().redundancy().buffer().watermarks());
        storage = new Storage(actor, fabric, files, buffers);
        controller = new Controller(context, buffers, storage.checkpoints());
        actor.pipeToSelf(storage.recovery(), (recovery, failure) -> new Recovered(storage, recovery));
        fabric.active(false);
    }

    static Behavior<Command> create(Fabric fabric, StoreFiles files, Supplier<List<LocalRoute>> rtm) {
        return Behaviors.setup(actor -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Duration.ofMillis(Context.TICK_MILLIS));
            return new ControlPlane(actor, fabric, files, rtm);
        }));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Work.class, work -> onWork())
                .onMessage(
                        Recovered.class, message -> message.from.equals(storage) ? onRecovered(message.recovery) : this)
                // Until it knows what it holds, the engine is silent and the others count it as down. After a
                // crash this also drops what the old socket buffers left in the mailbox.
                .onMessage(
                        Command.class,
                        command -> !recovered
                                && (command instanceof Received
                                        || command instanceof Tick
                                        || command instanceof BufferDrained
                                        || command instanceof WatermarkCrossed
                                        || command instanceof NodeUnreachable),
                        command -> this)
                .onMessage(Received.class, message -> run(() -> controller.receive(message.from, message.signal)))
                .onMessage(Tick.class, tick -> run(this::tick))
                .onMessage(Reconfigured.class, message -> run(() -> controller.reconfigure(fabric.config())))
                .onMessage(
                        BufferDrained.class, message -> run(() -> controller.drained(message.buffer, message.chunks)))
                .onMessage(
                        WatermarkCrossed.class,
                        message -> run(() -> controller.watermark(message.buffer, message.high)))
                .onMessage(TcpRestarted.class, message -> run(controller::tcpRestarted))
                .onMessage(NodeUnreachable.class, message -> run(() -> controller.unreachable(message.node)))
                .onMessage(Slow.class, message -> run(() -> controller.slow(message.bytesPerSecond)))
                .onMessage(
                        Asked.class,
                        asked -> run(() -> asked.request
                                .replyTo()
                                .tell(controller.operations().answer(asked.request.question()))))
                .build();
    }

    private Behavior<Command> onRecovered(Storage.Recovery recovery) {
        recovered = true;
        return run(() -> controller.recover(recovery.highest(), recovery.replica()));
    }

    private void tick() {
        List<LocalRoute> latest = rtm.get();
        if (!latest.equals(localRoutes)) {
            controller.localRoutes(latest);
        }
        localRoutes = latest;
        controller.tick();
        String alarm = heap.alarm(controller.footprint());
        if (alarm != null) {
            controller.shed(alarm);
        }
    }

    private Behavior<Command> run(Runnable action) {
        clock.advanceTo(SteadyTime.nowMillis());
        action.run();
        queueWork();
        return this;
    }

    private Behavior<Command> onWork() {
        workQueued = false;
        clock.advanceTo(SteadyTime.nowMillis());
        if (controller.work()) {
            queueWork();
        }
        fabric.active(controller.active());
        storage.seen(controller.highestTerm());
        return this;
    }

    private void queueWork() {
        if (!workQueued) {
            workQueued = true;
            getContext().getSelf().tell(new Work());
        }
    }
}
