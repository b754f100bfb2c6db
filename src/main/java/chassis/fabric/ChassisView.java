package chassis.fabric;

import chassis.fabric.reload.ConfigurationView;
import chassis.fabric.status.Binding;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.Event;
import chassis.fabric.status.ForwardingListing;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.PortStatus;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RibPage;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.TcpStatus;
import chassis.fib.ForwardingEntry;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The whole chassis, from any of its nodes. Every answer comes within a few seconds, or fails with an {@link
 * UnavailableException}.
 */
public interface ChassisView {
    /** The most rows that one listing or one batch of lookups may have. */
    int MAX_ROWS = 1000;

    ConfigurationView configuration();

    CompletionStage<RedundancyStatus> redundancy();

    CompletionStage<Map<String, SessionStatus>> sessions();

    CompletionStage<TcpStatus> tcp();

    /** By card, then by protocol. */
    CompletionStage<Map<String, Map<String, Binding>>> bindings();

    BindingView cards();

    /** The best paths of the lowest prefixes. */
    CompletionStage<RouteListing> routes(int limit);

    /** The stale paths of the lowest prefixes that have one. */
    CompletionStage<RouteListing> staleRoutes(int limit);

    /** A page of a walk over every path. */
    CompletionStage<RibPage> rib(long cursor);

    /** The message goes to the peer with a reset. */
    CompletionStage<Void> clear(String peer, Clearing how, String message);

    CompletionStage<PeerDetails> peer(String name);

    /** A peer's received or advertised routes, from behind the prefix {@code after}. */
    CompletionStage<RouteListing> peerRoutes(String peer, boolean advertised, @Nullable Prefix after, int limit);

    /** Every path for the prefix, or with {@code longestMatch} for the longest one that covers its address. */
    CompletionStage<RouteListing> routes(Prefix prefix, boolean longestMatch);

    /** A card's table. With no card named it is this node's own, or else that of the card whose name sorts lowest. */
    CompletionStage<ForwardingListing> forwarding(@Nullable String card, int limit);

    /** What a card does with a packet for each address: null where it has no route. */
    CompletionStage<List<@Nullable ForwardingEntry>> lookup(@Nullable String card, List<IpAddress> addresses);

    /** The packet ports of every card that has some and answers, by card and then by name. */
    CompletionStage<Map<String, Map<String, PortStatus>>> ports();

    /** The recent events of every node that answers, oldest first. */
    CompletionStage<List<Event>> events();

    /** This node's own recent events with a number above the given one. They are numbered from 1. */
    List<Event> localEvents(long after);

    /** Hands over to the named standby, or to the best one. It completes with the new active engine's name. */
    CompletionStage<String> switchover(@Nullable String to);
}
