package chassis.card;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PreRestart;
import akka.actor.typed.javadsl.Behaviors;
import chassis.card.element.NetworkProcessor;
import chassis.fabric.Answer;
import chassis.fabric.NodeMessage;
import chassis.fabric.Question;
import chassis.fib.ForwardingEntry;
import chassis.redundancy.Signal;
import chassis.redundancy.Term;
import chassis.redundancy.overlay.Lease;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The actor round the {@link NetworkProcessor}. It frees marked entries and compiles the table in slices, each behind whatever has arrived. */
final class NpTable {
    static final String PROCESS = "np";

    private static final Duration COMPILE_DELAY = Duration.ofMillis(200);

    sealed interface Command {}

    record Obey(Term term) implements Command {}

    record Leased(Lease lease) implements Command {}

    record Downloaded(Signal.Download download) implements Command {}

    record Asked(NodeMessage.Request request) implements Command {}

    private record Free() implements Command {}

    private record Compile() implements Command {}

    private NpTable() {}

    /** The slot keeps the processor while the actor system is replaced. A crash leaves an empty one in it. */
    static Behavior<Command> create(String card, AtomicReference<NetworkProcessor> slot) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            NetworkProcessor processor = requireNonNull(slot.get());
            ActorRef<Command> self = context.getSelf();
            self.tell(new Free());
            self.tell(new Compile());
            return Behaviors.receive(Command.class)
                    .onAnyMessage(command -> {
                        take(command, card, processor, self);
                        if (command instanceof Downloaded && !timers.isTimerActive(new Compile())) {
                            timers.startSingleTimer(new Compile(), COMPILE_DELAY);
                        } else if (command instanceof Compile
                                && processor.table().compile()
                                && !timers.isTimerActive(command)) {
                            // The next download ends this run, so a table that is loading is not compiled over and
                            // over.
                            self.tell(command);
                        }
                        return Behaviors.same();
                    })
                    .onSignal(PreRestart.class, signal -> {
                        slot.set(processor.restarted());
                        return Behaviors.same();
                    })
                    .build();
        }));
    }

    private static void take(Command command, String card, NetworkProcessor processor, ActorRef<Command> self) {
        if (command instanceof Downloaded downloaded) {
            boolean freeing = processor.table().marked() > 0;
            processor.download(downloaded.download);
            if (!freeing) {
                self.tell(new Free());
            }
        } else if (command instanceof Free && processor.free()) {
            self.tell(command);
        } else if (command instanceof Leased leased) {
            processor.obey(leased.lease);
        } else if (command instanceof Obey obey) {
            processor.obey(obey.term);
        } else if (command instanceof Asked asked) {
            asked.request.replyTo().tell(answer(card, processor, asked.request.question()));
        }
    }

    private static Answer answer(String card, NetworkProcessor processor, Question question) {
        if (question instanceof Question.Lookup lookup) {
            List<@Nullable ForwardingEntry> entries = new ArrayList<>();
            lookup.addresses().forEach(address -> entries.add(processor.table().lookup(address)));
            return new Answer.Entries(entries);
        }
        if (question instanceof Question.Table listing) {
            return new Answer.Table(processor.listing(card, listing.limit()));
        }
        return new Answer.Refusal(card + " is a line card, and holds no routing state");
    }
}
