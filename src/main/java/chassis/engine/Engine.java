package chassis.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import chassis.engine.rtm.RouteTableManager;
import chassis.fabric.NodeMessage;
import chassis.fabric.NodeMessage.Envelope;
import chassis.fabric.NodeMessage.ProcessRestarted;
import chassis.fabric.NodeMessage.Request;
import chassis.fabric.NodeMessage.SyncFaults;
import chassis.fabric.NodeMessage.Unreachable;
import chassis.fabric.Question;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.Protocol;
import java.util.concurrent.ThreadLocalRandom;

/** A routing engine: it hands each message to one of its processes, and applies the faults of the sync log. */
final class Engine extends AbstractBehavior<NodeMessage> {

    private final ActorRef<ControlPlane.Command> controlPlane;
    private final ActorRef<ProtocolActor.Command> rtm;
    private final ActorRef<ProtocolActor.Command> rip;
    private SyncFaults faults = SyncFaults.NONE;

    private Engine(
            ActorContext<NodeMessage> context,
            ActorRef<ControlPlane.Command> controlPlane,
            ActorRef<ProtocolActor.Command> rtm,
            ActorRef<ProtocolActor.Command> rip) {
        super(context);
        this.controlPlane = controlPlane;
        this.rtm = rtm;
        this.rip = rip;
    }

    static Behavior<NodeMessage> create(
            ActorRef<ControlPlane.Command> controlPlane,
            ActorRef<ProtocolActor.Command> rtm,
            ActorRef<ProtocolActor.Command> rip) {
        return Behaviors.setup(context -> new Engine(context, controlPlane, rtm, rip));
    }

    @Override
    public Receive<NodeMessage> createReceive() {
        return newReceiveBuilder()
                .onMessage(Envelope.class, this::onEnvelope)
                .onMessage(Request.class, this::onRequest)
                .onMessage(Unreachable.class, event -> pass(new ControlPlane.NodeUnreachable(event.node())))
                .onMessage(NodeMessage.Reconfigured.class, event -> pass(new ControlPlane.Reconfigured()))
                .onMessage(SyncFaults.class, this::onFaults)
                .onMessage(ProcessRestarted.class, this::onRestarted)
                .build();
    }

    private Behavior<NodeMessage> onEnvelope(Envelope envelope) {
        Signal signal = envelope.signal();
        ControlPlane.Received received = new ControlPlane.Received(envelope.from(), signal);
        if (signal instanceof Signal.ToProtocol message && message.protocol() == Protocol.RIP) {
            rip.tell(new ProtocolActor.Received(envelope.from(), signal));
        } else if (RouteTableManager.takes(signal)) {
            rtm.tell(new ProtocolActor.Received(envelope.from(), signal));
        } else if (!(signal instanceof Signal.Append)) {
            controlPlane.tell(received);
        } else if (ThreadLocalRandom.current().nextDouble() >= faults.dropShare()) {
            if (faults.delay().isZero()) {
                controlPlane.tell(received);
            } else {
                getContext().scheduleOnce(faults.delay(), controlPlane, received);
            }
        }
        return this;
    }

    private Behavior<NodeMessage> onFaults(SyncFaults next) {
        faults = next;
        return pass(new ControlPlane.Slow(next.bytesPerSecond()));
    }

    private Behavior<NodeMessage> onRestarted(ProcessRestarted restarted) {
        return restarted.process().equals(TcpProcess.PROCESS)
                ? pass(new ControlPlane.TcpRestarted())
                : onFaults(faults);
    }

    private Behavior<NodeMessage> onRequest(Request request) {
        if (request.question() instanceof Question.Rip) {
            rip.tell(new ProtocolActor.Asked(request));
        } else if (request.question() instanceof Question.SetPort) {
            rtm.tell(new ProtocolActor.Asked(request));
        } else {
            controlPlane.tell(new ControlPlane.Asked(request));
        }
        return this;
    }

    private Behavior<NodeMessage> pass(ControlPlane.Command command) {
        controlPlane.tell(command);
        return this;
    }
}
