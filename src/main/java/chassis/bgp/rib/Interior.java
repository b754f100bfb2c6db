package chassis.bgp.rib;

import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The connected, static and RIP routes, as far as BGP needs them to resolve next hops (RFC 4271, 9.1.2.1). */
public final class Interior {
    /** Bounds what a peer with endless next hops can make it remember. */
    private static final int MAX_REMEMBERED = 16_384;

    /**
     * The preferred interior route for a prefix.
     *
     * @param gateway null if the prefix is connected
     */
    public record Route(@Nullable IpAddress gateway, int metric) {}

    private final Map<IpAddress, Optional<Reach>> answers = new HashMap<>();
    private final BitSet lengths = new BitSet();
    private Map<Prefix, Route> routes = Map.of();
    private Set<IpAddress> own = Set.of();
    private boolean forgotSome;

    /** Takes the new routes, and returns whether any answer that was given may have become wrong. */
    boolean replace(Map<Prefix, Route> next, Set<IpAddress> addresses) {
        if (next.equals(routes) && addresses.equals(own)) {
            return false;
        }
        boolean changed = forgotSome;
        routes = next;
        own = addresses;
        lengths.clear();
        next.keySet().forEach(prefix -> lengths.set(prefix.length()));
        for (Map.Entry<IpAddress, Optional<Reach>> answer : answers.entrySet()) {
            Optional<Reach> now = lookUp(answer.getKey());
            changed |= !now.equals(answer.setValue(now));
        }
        return changed;
    }

    boolean hasAddresses(Set<IpAddress> addresses) {
        return own.equals(addresses);
    }

    boolean isOwn(IpAddress address) {
        return own.contains(address);
    }

    /** Null if no route covers the address. */
    @Nullable
    Reach resolve(IpAddress nextHop) {
        if (answers.size() == MAX_REMEMBERED) {
            answers.clear();
            forgotSome = true;
        }
        return answers.computeIfAbsent(nextHop, this::lookUp).orElse(null);
    }

    private Optional<Reach> lookUp(IpAddress address) {
        for (int length = lengths.previousSetBit(address.family().bits());
                length >= 0;
                length = lengths.previousSetBit(length - 1)) {
            Route route = routes.get(new Prefix(address, length));
            if (route != null) {
                return Optional.of(new Reach(route.gateway == null ? address : route.gateway, route.metric));
            }
        }
        return Optional.empty();
    }
}
