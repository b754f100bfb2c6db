package chassis.fabric;

import akka.actor.typed.ActorRef;
import chassis.redundancy.Signal;
import chassis.redundancy.SocketBuffer;
import java.time.Duration;
import java.util.List;

/** What the top actor of an engine or a card takes. */
public sealed interface NodeMessage {
    record Envelope(String from, Signal signal) implements NodeMessage, FabricMessage {}

    /** An envelope on its way along a source route. The last of the nodes that it has yet to visit is its addressee. */
    record Relayed(List<String> onward, Envelope envelope) implements NodeMessage, FabricMessage {}

    /** A question for the named node. */
    record Request(String node, Question question, ActorRef<Answer> replyTo) implements NodeMessage, FabricMessage {}

    /** The cluster has found a node unreachable. */
    record Unreachable(String node) implements NodeMessage {}

    /** {@link Fabric#config} has changed. */
    record Reconfigured() implements NodeMessage {}

    /** The fault that crashes one of the node's processes. */
    record Crash(String process) implements NodeMessage {}

    /** The fault that leaves one of the node's processes alive and deaf. */
    record Hang(String process) implements NodeMessage {}

    /** Ends every hang. */
    record Resume() implements NodeMessage {}

    record ProcessCrashed(String process, String reason) implements NodeMessage {}

    /** The process runs again, without what it held. */
    record ProcessRestarted(String process) implements NodeMessage {}

    /** The faults that are now in force on an engine's way in from the sync log. */
    record SyncFaults(long bytesPerSecond, double dropShare, Duration delay) implements NodeMessage {
        public static final SyncFaults NONE = new SyncFaults(SocketBuffer.UNLIMITED, 0, Duration.ZERO);
    }
}
