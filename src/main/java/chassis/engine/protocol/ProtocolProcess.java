package chassis.engine.protocol;

import chassis.fabric.Answer;
import chassis.fabric.Question;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.Host;

/** One protocol's process on an engine, as plain Java. After any other call, the owner calls {@link #work}. */
public interface ProtocolProcess {

    Host<?> host();

    void receive(String from, Signal signal);

    /** Does one slice of what is waiting, and returns whether there is more. */
    boolean work();

    Answer answer(Question question);
}
