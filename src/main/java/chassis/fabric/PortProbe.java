package chassis.fabric;

import chassis.net.Endpoint;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;

/** Tells a dead process from a silent one. It blocks. */
final class PortProbe {
    private static final int TIMEOUT_MILLIS = 500;

    /** A frozen process still accepts, and a partition is silent. */
    enum Outcome {
        ACCEPTED,
        REFUSED,
        SILENT
    }

    private PortProbe() {}

    /** Whether the host answers that nothing listens there. */
    static boolean refuses(Endpoint endpoint) {
        try (Socket socket = new Socket()) {
            return connect(socket, endpoint) == Outcome.REFUSED;
        } catch (IOException e) {
            return false;
        }
    }

    static Outcome connect(Socket socket, Endpoint endpoint) {
        try {
            socket.connect(endpoint.toSocketAddress(), TIMEOUT_MILLIS);
            // The kernel may pick the very port that is called, and must not then keep it from its node.
            if (socket.getLocalSocketAddress().equals(socket.getRemoteSocketAddress())) {
                socket.setSoLinger(true, 0);
                return Outcome.REFUSED;
            }
            return Outcome.ACCEPTED;
        } catch (IOException e) {
            return e instanceof ConnectException ? Outcome.REFUSED : Outcome.SILENT;
        }
    }
}
