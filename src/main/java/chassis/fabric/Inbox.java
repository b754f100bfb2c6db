package chassis.fabric;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.Behaviors;
import chassis.redundancy.Signal;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The root actor of a node. It hands the node's own messages to its engine or card, and passes on those for others. */
final class Inbox {
    /** What an engine sent just before its end may arrive after the news, and must not pass for a sign of life. */
    private static final long STRAGGLER_MILLIS = 300;

    private Inbox() {}

    static Behavior<NodeMessage> create(Fabric fabric, Behavior<NodeMessage> program) {
        return Behaviors.setup(context -> {
            ActorRef<NodeMessage> node = context.spawn(program, fabric.self());
            Set<String> known = fabric.config().nodes().keySet();
            Map<String, Long> deafUntilMillis = new HashMap<>();
            context.watch(node);
            ActorRef<Pathfinder.Command> pathfinder =
                    fabric.config().binding().links().isEmpty()
                            ? context.getSystem().ignoreRef()
                            : context.spawn(Pathfinder.create(fabric), "discovery.paths");
            return Behaviors.receive(NodeMessage.class)
                    .onMessage(
                            NodeMessage.Envelope.class,
                            envelope -> !known.contains(envelope.from())
                                    || SteadyTime.nowMillis()
                                            < deafUntilMillis.getOrDefault(envelope.from(), Long.MIN_VALUE),
                            envelope -> Behaviors.same())
                    .onMessage(NodeMessage.Envelope.class, envelope -> {
                        if (envelope.signal() instanceof Signal.Ended) {
                            deafUntilMillis.put(envelope.from(), SteadyTime.nowMillis() + STRAGGLER_MILLIS);
                        }
                        if (envelope.signal() instanceof Signal.Advertisement advertisement) {
                            pathfinder.tell(new Pathfinder.Advertised(envelope.from(), advertisement));
                        } else {
                            node.tell(envelope);
                        }
                        return Behaviors.same();
                    })
                    .onMessage(NodeMessage.Relayed.class, relayed -> {
                        fabric.relay(relayed.onward(), relayed.envelope());
                        return Behaviors.same();
                    })
                    .onMessage(
                            NodeMessage.Request.class,
                            request -> !request.node().equals(fabric.self()),
                            request -> {
                                fabric.pass(request);
                                return Behaviors.same();
                            })
                    .onMessage(
                            NodeMessage.Request.class,
                            request -> request.question() instanceof Question.RecentEvents,
                            request -> {
                                request.replyTo().tell(fabric.events().recent());
                                return Behaviors.same();
                            })
                    .onAnyMessage(message -> {
                        node.tell(message);
                        return Behaviors.same();
                    })
                    .onSignal(Terminated.class, signal -> Behaviors.stopped())
                    .build();
        });
    }
}
