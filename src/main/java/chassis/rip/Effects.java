package chassis.rip;

import chassis.fib.LocalRoute;
import chassis.net.Endpoint;
import chassis.net.Prefix;
import java.util.List;

/** What a {@link RipRouter} does to the world. */
public interface Effects {
    /** As an interface's name: whichever one the kernel's routes choose. */
    String ANY_INTERFACE = "*";

    void send(String via, Endpoint to, byte[] datagram);

    /**
     * Reports learned routes.
     *
     * @param whole whether they replace all earlier ones
     */
    void install(boolean whole, List<LocalRoute> present, List<Prefix> gone);
}
