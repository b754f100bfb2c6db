package chassis.redundancy.overlay;

import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.Endpoint;
import chassis.net.InterfaceAddress;
import chassis.net.Prefix;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;

/** What goes into and comes out of a message-based protocol. Inputs are journaled under the names given here. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
public sealed interface Payload {

    /** About how many bytes it takes in a frame. */
    default int weight() {
        return 128;
    }

    /**
     * A UDP datagram from or to a peer.
     *
     * @param via the name of the card's interface
     * @param remote a peer, or on the way out also a multicast group
     */
    @JsonTypeName("datagram")
    record Datagram(String via, Endpoint remote, byte[] bytes) implements Payload {
        @Override
        public int weight() {
            return 128 + bytes.length;
        }
    }

    /** An interface as it now is. One that is disabled is not up. */
    @JsonTypeName("link")
    record LinkState(String name, boolean up, List<InterfaceAddress> addresses) implements Payload {}

    /** The operator's word on an interface. */
    @JsonTypeName("port")
    record PortSetting(String name, boolean enabled) implements Payload {}

    /** The protocol's block of the configuration, as HOCON. It comes before any other input, and after each change. */
    @JsonTypeName("configure")
    record Configure(String text) implements Payload {
        @Override
        public int weight() {
            return 128 + text.length();
        }

        /** The text may hold keys. */
        @Override
        public String toString() {
            return "Configure";
        }
    }

    /**
     * An application's routes, for the RTM.
     *
     * @param whole whether they replace all that it had
     */
    @JsonTypeName("routes")
    record Routes(Application application, boolean whole, List<LocalRoute> present, List<Prefix> gone)
            implements Payload {
        @Override
        public int weight() {
            return 128 + 96 * present.size() + 24 * gone.size();
        }
    }

    /**
     * The RTM's routes that a protocol is configured to redistribute.
     *
     * @param whole whether they replace all that it was offered
     */
    @JsonTypeName("offer")
    record Offer(boolean whole, List<LocalRoute> present, List<Prefix> gone) implements Payload {
        @Override
        public int weight() {
            return 128 + 96 * present.size() + 24 * gone.size();
        }
    }
}
