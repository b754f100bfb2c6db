package chassis.fabric;

import chassis.fabric.status.Binding;
import chassis.fabric.status.Event;
import chassis.fabric.status.ForwardingListing;
import chassis.fabric.status.InterfaceStatus;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.PortStatus;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RibPage;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.TcpStatus;
import chassis.fib.ForwardingEntry;
import chassis.rip.RipStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node's reply to a {@link Question}. */
public sealed interface Answer extends FabricMessage {
    record Redundancy(RedundancyStatus status) implements Answer {}

    record Sessions(Map<String, SessionStatus> sessions) implements Answer {}

    record Routes(RouteListing listing) implements Answer {}

    record PeerDetail(PeerDetails details) implements Answer {}

    record RibWalk(RibPage page) implements Answer {}

    record Successor(String engine) implements Answer {}

    record Tcp(TcpStatus status) implements Answer {}

    record Ports(Map<String, PortStatus> ports) implements Answer {}

    record Table(ForwardingListing listing) implements Answer {}

    record Entries(List<@Nullable ForwardingEntry> entries) implements Answer {}

    /** A card's bindings of the message-based protocols, its paths to the engines, and its interfaces. */
    record Bound(Map<String, Binding> bindings, Map<String, List<String>> paths, List<InterfaceStatus> interfaces)
            implements Answer {}

    record Rip(RipStatus status) implements Answer {}

    record RecentEvents(List<Event> events) implements Answer {}

    record Done() implements Answer {}

    record Refusal(String reason) implements Answer {}
}
