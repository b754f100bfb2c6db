package chassis.lab.peer;

import akka.actor.typed.ActorRef;
import chassis.net.Endpoint;
import java.io.IOException;

/** How an emulated peer reaches the chassis. What happens comes back as messages to its actor. */
interface PeerTransport {
    /** One connection. No method blocks. */
    interface Line {
        /** Asks for one more {@link EmulatedPeer.Read}. */
        void read();

        /** Runs {@code taken} when the transport has room for more. */
        void write(byte[] bytes, Runnable taken);

        void close();
    }

    void deliverTo(ActorRef<EmulatedPeer.Command> actor);

    /** Blocks until the port is open. It closes with the event loop. */
    void listen() throws IOException;

    /** The same for the UDP port of that number. */
    void openControlChannel() throws IOException;

    /** A failure needs no answer, because the router tries again. */
    void connect(Endpoint to);
}
