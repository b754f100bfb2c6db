package chassis.card;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import chassis.card.element.Switchboard;
import chassis.fabric.Answer;
import chassis.fabric.Context;
import chassis.fabric.SteadyTime;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Signal;
import java.time.Duration;

/** The actor round a card's {@link Switchboard}. */
final class Bindings {

    sealed interface Command {}

    record Received(String from, Signal signal) implements Command {}

    record Describe(ActorRef<Answer> replyTo) implements Command {}

    record TableLost() implements Command {}

    record Reconfigured() implements Command {}

    private record Stirred() implements Command {}

    private record Tick() implements Command {}

    private Bindings() {}

    static Behavior<Command> create(
            Switchboard switchboard, NodeClock clock, Arrivals arrivals, ActorRef<NpTable.Command> table) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            ActorRef<Command> self = context.getSelf();
            timers.startTimerWithFixedDelay(new Tick(), Duration.ofMillis(Context.TICK_MILLIS));
            arrivals.onArrival(() -> self.tell(new Stirred()));
            switchboard.onLease(lease -> table.tell(new NpTable.Leased(lease)));
            self.tell(new Reconfigured());
            return Behaviors.receiveMessage(command -> {
                clock.advanceTo(SteadyTime.nowMillis());
                take(command, switchboard, arrivals);
                switchboard.work();
                return Behaviors.same();
            });
        }));
    }

    private static void take(Command command, Switchboard switchboard, Arrivals arrivals) {
        if (command instanceof Received received) {
            switchboard.receive(received.from, received.signal);
        } else if (command instanceof Stirred) {
            switchboard.dropped(arrivals.drain(switchboard::arrived));
        } else if (command instanceof TableLost) {
            switchboard.tableLost();
        } else if (command instanceof Reconfigured) {
            switchboard.reconfigure();
        } else if (command instanceof Describe describe) {
            describe.replyTo.tell(
                    new Answer.Bound(switchboard.bindings(), switchboard.paths(), switchboard.interfaces()));
        }
    }
}
