package chassis.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;

/**
 * The process that an engine's TCP state lives and dies with. Segments do not pass through it: they are entries of the
 * sync log, so the control plane handles them in step with the rest of it.
 */
final class TcpProcess {
    static final String PROCESS = "tcp";

    private TcpProcess() {}

    static Behavior<Void> create() {
        return Behaviors.receiveMessage(nothing -> Behaviors.same());
    }
}
