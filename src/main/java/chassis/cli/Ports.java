package chassis.cli;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.Configuration.Listener;
import chassis.net.Endpoint;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.ServerSocket;

/** Tries a node's ports before it starts, when the error can still name the line that asks for the port. */
final class Ports {
    private static final int FIRST_UNPRIVILEGED = 1024;

    private Ports() {}

    static void check(Configuration configuration, String node) {
        ChassisConfig chassis = configuration.chassis();
        for (Listener listener : configuration.listeners()) {
            if (listener.node().equals(node)) {
                check(listener);
                if (chassis.hasControlChannel(node)
                        && chassis.node(node).bgpListeners().contains(listener.endpoint())) {
                    checkControlChannel(listener);
                }
            }
        }
    }

    private static void checkControlChannel(Listener listener) {
        try (DatagramSocket socket = new DatagramSocket(null)) {
            socket.bind(listener.endpoint().toSocketAddress());
        } catch (IOException e) {
            throw listener.source()
                    .error("graceful failover also needs this port for UDP: "
                            + explain(listener, String.valueOf(e.getMessage())));
        }
    }

    private static void check(Listener listener) {
        Endpoint endpoint = listener.endpoint();
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(endpoint.toSocketAddress());
        } catch (IOException e) {
            throw listener.source().error(explain(listener, String.valueOf(e.getMessage())));
        }
    }

    private static String explain(Listener listener, String cause) {
        Endpoint endpoint = listener.endpoint();
        if (cause.contains("in use")) {
            return endpoint + " is in use; if " + listener.node() + " is not running already, choose another port";
        }
        if (cause.contains("assign")) {
            return endpoint.host() + " is not an address of this host; add it to an interface, or choose another";
        }
        if (cause.contains("denied") && endpoint.port() < FIRST_UNPRIVILEGED) {
            return "port " + endpoint.port() + " needs root or CAP_NET_BIND_SERVICE; choose one above 1023";
        }
        return "cannot listen on " + endpoint + ": " + cause;
    }
}
