package chassis.fabric;

import chassis.fabric.status.Clearing;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link ChassisView} asks a node. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Question {
    record Redundancy() implements Question {}

    record Sessions() implements Question {}

    record LowestRoutes(int limit) implements Question {}

    record StaleRoutes(int limit) implements Question {}

    record Clear(String peer, Clearing how, String message) implements Question {}

    record PeerDetail(String peer) implements Question {}

    record PeerRoutes(
            String peer, boolean advertised, @Nullable Prefix after, int limit) implements Question {}

    record RibWalk(long cursor) implements Question {}

    record Paths(Prefix prefix, boolean longestMatch) implements Question {}

    record Switchover(@Nullable String to) implements Question {}

    record Tcp() implements Question {}

    record Ports() implements Question {}

    record Table(int limit) implements Question {}

    record Lookup(List<IpAddress> addresses) implements Question {}

    record Bindings() implements Question {}

    record SetPort(String card, String name, boolean enabled) implements Question {}

    record Rip(String card, int limit) implements Question {}

    record RecentEvents() implements Question {}
}
