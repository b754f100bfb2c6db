package chassis.card.element;

import chassis.config.RipConfig;
import chassis.redundancy.overlay.Payload;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A card's interfaces as the message-based protocols see them: kernel interfaces for RIP, or packet ports. They outlive
 * the card's actors. No method blocks.
 */
public interface Interfaces {

    /**
     * Names the one listener, which may be called on any thread and never blocks. It is told at once of every
     * interface's {@link Payload.LinkState}, and then of each change, and of each RIP {@link Payload.Datagram} that
     * arrives. It bounds what it queues, and counts what it drops.
     */
    void listen(Consumer<Payload> listener);

    /** Sends a RIP datagram, if it is for one of these interfaces. */
    void send(Payload.Datagram datagram);

    /** Says where RIP runs on this card; null if it does not. */
    default void reconfigure(@Nullable RipConfig rip) {}

    /** Does nothing for a name that is not one of these. A disabled interface is reported down, and passes nothing. */
    void enable(String name, boolean enabled);
}
