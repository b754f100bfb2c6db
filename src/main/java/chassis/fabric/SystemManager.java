package chassis.fabric;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import chassis.fabric.NodeMessage.Crash;
import chassis.fabric.NodeMessage.ProcessCrashed;
import chassis.fabric.NodeMessage.ProcessRestarted;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * The parent of a node's processes and of its engine or card. A process that crashes starts again alone, and the engine or
 * card then gets {@link ProcessRestarted}. When any child stops, so does the node.
 */
public final class SystemManager extends AbstractBehavior<NodeMessage> {
    /** Starts a node's processes. It may be used only within the function that it is given to. */
    public interface Processes {
        /** The behaviour is set up anew after each crash. The reference and the mailbox stay. */
        <T> ActorRef<T> start(String name, Behavior<T> behavior, Props props);
    }

    private final String self;
    private final Events events;
    private final Map<String, ActorRef<Object>> processes = new HashMap<>();
    private final ActorRef<NodeMessage> node;

    private SystemManager(
            ActorContext<NodeMessage> context,
            String self,
            Events events,
            Function<Processes, Behavior<NodeMessage>> program) {
        super(context);
        this.self = self;
        this.events = events;
        node = context.spawn(program.apply(this::start), "node");
        context.watch(node);
    }

    public static Behavior<NodeMessage> create(
            String self, Events events, Function<Processes, Behavior<NodeMessage>> program) {
        return Behaviors.setup(context -> new SystemManager(context, self, events, program));
    }

    @Override
    public Receive<NodeMessage> createReceive() {
        return newReceiveBuilder()
                .onMessage(Crash.class, crash -> inject(crash.process(), crash))
                .onMessage(NodeMessage.Hang.class, hang -> inject(hang.process(), hang))
                .onMessage(NodeMessage.Resume.class, this::onResume)
                .onMessage(ProcessCrashed.class, this::onCrashed)
                .onMessage(ProcessRestarted.class, this::onRestarted)
                .onAnyMessage(this::pass)
                .build();
    }

    private <T> ActorRef<T> start(String name, Behavior<T> behavior, Props props) {
        ActorRef<Object> process = getContext()
                .spawn(ProcessGuard.around(name, behavior, getContext().getSelf()), name, props);
        getContext().watch(process);
        processes.put(name, process);
        return process.narrow();
    }

    private Behavior<NodeMessage> inject(String name, NodeMessage fault) {
        ActorRef<Object> process = processes.get(name);
        if (process != null) {
            process.tell(fault);
        }
        return this;
    }

    private Behavior<NodeMessage> onResume(NodeMessage.Resume resume) {
        processes.values().forEach(process -> process.tell(resume));
        return this;
    }

    private Behavior<NodeMessage> onCrashed(ProcessCrashed crashed) {
        String subject = self + "/" + crashed.process();
        events.record(EventKind.PROCESS_CRASHED, subject, subject + " has crashed: " + crashed.reason());
        return this;
    }

    private Behavior<NodeMessage> onRestarted(ProcessRestarted restarted) {
        String subject = self + "/" + restarted.process();
        events.record(EventKind.PROCESS_RESTARTED, subject, subject + " has restarted");
        return pass(restarted);
    }

    private Behavior<NodeMessage> pass(NodeMessage message) {
        node.tell(message);
        return this;
    }
}
