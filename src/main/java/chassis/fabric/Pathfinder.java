package chassis.fabric;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import chassis.redundancy.Signal;
import chassis.redundancy.discovery.Discovery;
import java.time.Duration;

/** The actor round a node's {@link Discovery}. It runs where the configuration lists links. */
final class Pathfinder {

    sealed interface Command {}

    record Advertised(String from, Signal.Advertisement advertisement) implements Command {}

    private record Tick() implements Command {}

    private Pathfinder() {}

    static Behavior<Command> create(Fabric fabric) {
        return Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Duration.ofMillis(Context.TICK_MILLIS));
            Context context = fabric.newContext();
            Discovery discovery =
                    new Discovery(context, fabric.config().binding().neighbours(fabric.self()));
            return Behaviors.receiveMessage(command -> {
                context.clock().advanceTo(SteadyTime.nowMillis());
                if (command instanceof Advertised advertised) {
                    discovery.receive(advertised.from, advertised.advertisement);
                } else {
                    discovery.tick();
                }
                fabric.paths().update(discovery.paths());
                return Behaviors.same();
            });
        });
    }
}
