package chassis.rip;

import chassis.fib.Application;
import chassis.net.IpAddress;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one destination. An attached network is advertised before a redistributed route, and that before
 * a learned one. With none of the three, it is advertised as unreachable until garbage collection.
 *
 * @param attachedCost the cost of the RIP interface that is on this network, or 0
 * @param lostMillis when it became unreachable
 */
record Route(
        int attachedCost,
        @Nullable Offered offered,
        @Nullable Learned learned,
        long lostMillis) {
    static final Route NONE = new Route(0, null, null, 0);

    /** A route that the RTM gave for redistribution. */
    record Offered(Application application, IpAddress nextHop) {}

    /** The best route that a neighbour advertises. The metric includes the circuit's cost. */
    record Learned(String circuit, IpAddress source, IpAddress nextHop, int metric, int tag, long heardMillis) {
        boolean sameSource(Learned other) {
            return circuit.equals(other.circuit) && source.equals(other.source);
        }

        boolean sameRoute(@Nullable Learned other) {
            return other != null
                    && sameSource(other)
                    && nextHop.equals(other.nextHop)
                    && metric == other.metric
                    && tag == other.tag;
        }
    }

    boolean reachable() {
        return attachedCost > 0 || offered != null || learned != null;
    }

    /** The learned route, if that is the one advertised. */
    @Nullable
    Learned relayed() {
        return attachedCost > 0 || offered != null ? null : learned;
    }

    int metric(RipSettings settings) {
        if (attachedCost > 0) {
            return attachedCost;
        }
        if (offered != null) {
            return settings.redistributeMetric();
        }
        return learned != null ? learned.metric() : RipSettings.INFINITY;
    }

    int tag(RipSettings settings) {
        if (attachedCost > 0) {
            return 0;
        }
        if (offered != null) {
            return settings.redistributeTag();
        }
        return learned != null ? learned.tag() : 0;
    }

    @Nullable
    IpAddress nextHop() {
        if (attachedCost > 0) {
            return null;
        }
        if (offered != null) {
            return offered.application() == Application.CONNECTED ? null : offered.nextHop();
        }
        return learned != null ? learned.nextHop() : null;
    }

    Route with(@Nullable Learned other) {
        return new Route(attachedCost, offered, other, lostMillis);
    }

    Route offering(@Nullable Offered other) {
        return new Route(attachedCost, other, learned, lostMillis);
    }

    /** Nothing is learned about a network that RIP is itself on. */
    Route attached(int cost) {
        return new Route(cost, offered, cost > 0 ? null : learned, lostMillis);
    }
}
