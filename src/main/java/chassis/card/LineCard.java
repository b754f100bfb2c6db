package chassis.card;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import chassis.fabric.NodeMessage;
import chassis.fabric.NodeMessage.Envelope;
import chassis.fabric.NodeMessage.ProcessRestarted;
import chassis.fabric.NodeMessage.Request;
import chassis.fabric.NodeMessage.Unreachable;
import chassis.fabric.Question;
import chassis.redundancy.Signal;

/**
 * A line card: it hands each message to its forwarding element, its bindings, its ports' traffic or its table. It stops
 * when one of the first three does; the table is a process that is restarted.
 */
final class LineCard {
    private LineCard() {}

    static Behavior<NodeMessage> create(
            ActorRef<NpTable.Command> table,
            Behavior<NodeMessage> trafficBehavior,
            Behavior<ForwardingElement.Command> elementBehavior,
            Behavior<Bindings.Command> bindingsBehavior) {
        return Behaviors.setup(context -> {
            ActorRef<ForwardingElement.Command> element = context.spawn(elementBehavior, "forwarding-element");
            context.watch(element);
            ActorRef<Bindings.Command> bindings = context.spawn(bindingsBehavior, "bindings");
            context.watch(bindings);
            ActorRef<NodeMessage> traffic = context.spawn(trafficBehavior, "port-traffic");
            context.watch(traffic);
            return Behaviors.receiveMessage(message -> {
                if (PortTraffic.takes(message)) {
                    traffic.tell(message);
                } else if (message instanceof Envelope envelope) {
                    if (envelope.signal() instanceof Signal.Download download) {
                        table.tell(new NpTable.Downloaded(download));
                    } else if (envelope.signal() instanceof Signal.FromProtocol) {
                        bindings.tell(new Bindings.Received(envelope.from(), envelope.signal()));
                    } else {
                        element.tell(new ForwardingElement.Received(envelope.from(), envelope.signal()));
                        if (envelope.signal() instanceof Signal.EngineHello
                                || envelope.signal() instanceof Signal.Ended) {
                            bindings.tell(new Bindings.Received(envelope.from(), envelope.signal()));
                        }
                    }
                } else if (message instanceof Request request) {
                    if (request.question() instanceof Question.Redundancy) {
                        element.tell(new ForwardingElement.Describe(request.replyTo()));
                    } else if (request.question() instanceof Question.Bindings) {
                        bindings.tell(new Bindings.Describe(request.replyTo()));
                    } else {
                        table.tell(new NpTable.Asked(request));
                    }
                } else if (message instanceof NodeMessage.Reconfigured) {
                    bindings.tell(new Bindings.Reconfigured());
                } else if (message instanceof Unreachable unreachable) {
                    element.tell(new ForwardingElement.NodeUnreachable(unreachable.node()));
                } else if (message instanceof ProcessRestarted restarted
                        && restarted.process().equals(NpTable.PROCESS)) {
                    element.tell(new ForwardingElement.TableLost());
                    bindings.tell(new Bindings.TableLost());
                }
                return Behaviors.same();
            });
        });
    }
}
