package chassis.card;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import chassis.card.port.PacketProcessor;
import chassis.fabric.Answer;
import chassis.fabric.NodeMessage;
import chassis.fabric.NodeMessage.Envelope;
import chassis.fabric.NodeMessage.Request;
import chassis.fabric.Question;
import chassis.redundancy.Signal;

/** The actor that takes other cards' packets to this card's ports, so that they delay no routing message. */
final class PortTraffic {
    private PortTraffic() {}

    static boolean takes(NodeMessage message) {
        if (message instanceof Envelope envelope) {
            return envelope.signal() instanceof Signal.Transit || envelope.signal() instanceof Signal.TransitAck;
        }
        return message instanceof Request request && request.question() instanceof Question.Ports;
    }

    static Behavior<NodeMessage> create(PacketProcessor processor) {
        return Behaviors.receiveMessage(message -> {
            if (message instanceof Request request) {
                request.replyTo().tell(new Answer.Ports(processor.status()));
            } else if (message instanceof Envelope envelope) {
                if (envelope.signal() instanceof Signal.Transit batch) {
                    processor.received(envelope.from(), batch);
                } else if (envelope.signal() instanceof Signal.TransitAck ack) {
                    processor.received(envelope.from(), ack);
                }
            }
            return Behaviors.same();
        });
    }
}
