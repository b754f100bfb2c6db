package chassis.lab.peer;

import chassis.net.Prefix;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a scenario can tell a peer to do. */
public sealed interface PeerOrder {
    /** Completes "tell the peer to". */
    String describe();

    /** Zero stops the churn. */
    record SetChurn(int routesPerSecond) implements PeerOrder {
        @Override
        public String describe() {
            return routesPerSecond == 0 ? "stop its churn" : "change " + routesPerSecond + " routes a second";
        }
    }

    /** A peer that does not read goes on sending, and its hold timer waits. */
    record SetReading(boolean reading) implements PeerOrder {
        @Override
        public String describe() {
            return reading ? "read again" : "stop reading";
        }
    }

    /** Announces the prefixes with new attributes. */
    record Announce(List<Prefix> prefixes) implements PeerOrder {
        @Override
        public String describe() {
            return "announce " + prefixes;
        }
    }

    /**
     * Its control plane dies, and its connection closes with no NOTIFICATION.
     *
     * @param down how long it stays away; null for ever
     * @param forget how many of its routes it comes back without
     * @param endOfRib whether it ends its next table with End-of-RIB
     */
    record Restart(@Nullable Duration down, int forget, boolean endOfRib) implements PeerOrder {
        @Override
        public String describe() {
            if (down == null) {
                return "stop for ever";
            }
            return "restart" + (forget == 0 ? "" : " without " + forget + " of its routes")
                    + (endOfRib ? "" : ", and withhold End-of-RIB");
        }
    }

    /** Plays recorded changes, whose times count from now. */
    record StartReplay(Replay replay) implements PeerOrder {
        @Override
        public String describe() {
            return "replay its file";
        }
    }

    /** Withdraws those of the prefixes that are announced. */
    record Withdraw(List<Prefix> prefixes) implements PeerOrder {
        @Override
        public String describe() {
            return "withdraw " + prefixes;
        }
    }
}
