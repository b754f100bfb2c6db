package chassis.lab.model;

import chassis.fib.ForwardingEntry;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.net.PrefixIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Judges one card's answers. They must be given in the order that the card gave them. */
final class CardMeter {
    private final String card;
    private final History history;
    private final LocalRoutes local;
    private final Observer observer;
    private final RepairClock clock;
    private long peakTableBytes;
    private long probes;
    private long dropped;
    private long misrouted;
    private long unanswered;
    private @Nullable String earliestLoss;
    private String latestLoss = "";

    CardMeter(String card, History history, LocalRoutes local, RepairClock clock) {
        this.local = local;
        this.clock = clock;
        this.card = card;
        this.history = history;
        observer = new Observer(history, route -> route.attributes().nextHop().ipv4Bits());
    }

    void everythingArrived() {
        observer.everythingArrived();
        local.arrivedAt(card);
    }

    void tableMemory(long bytes) {
        peakTableBytes = Math.max(peakTableBytes, bytes);
    }

    void unanswered(int count, String reason) {
        probes += count;
        unanswered += count;
        noteLoss(card + " did not answer: " + reason);
    }

    void answered(IpAddress address, @Nullable ForwardingEntry answer) {
        probes++;
        if (local.has(address)) {
            if (!local.delivered(card, address, answer)) {
                lose(address, answer);
            }
            return;
        }
        int nextHop = answer == null ? Route.NONE : answer.nextHop().ipv4Bits();
        IntArrayList covering = covering(address);
        if (!delivered(covering, nextHop)) {
            lose(address, answer);
            return;
        }
        // The entry that matched shows its own state, and that no longer prefix is in the table.
        int matchedLength = answer == null ? -1 : answer.prefix().length();
        for (int prefix : covering) {
            int length = history.index().length(prefix);
            if (length >= matchedLength && observer.allows(prefix, length == matchedLength ? nextHop : Route.NONE)) {
                observer.confirm();
            }
        }
    }

    /** How the answer differs from the one that is due when every change has arrived; null if it does not. */
    @Nullable
    String difference(IpAddress address, @Nullable ForwardingEntry answer) {
        if (local.has(address)) {
            String instead = local.instead(address, answer);
            return instead == null ? null : describe(address, answer) + ", but " + instead;
        }
        int wanted = history.index().longestMatch(address, prefix -> history.best(prefix) != null);
        if (wanted == PrefixIndex.ABSENT) {
            return answer == null ? null : describe(address, answer) + ", but should have no route";
        }
        Prefix prefix = history.index().prefix(wanted);
        IpAddress nextHop = IpAddress.ipv4(observer.wanted(wanted));
        if (answer != null && answer.prefix().equals(prefix) && answer.nextHop().equals(nextHop)) {
            return null;
        }
        return describe(address, answer) + ", but should use " + prefix + " via " + nextHop;
    }

    String latestLoss() {
        return latestLoss;
    }

    CardFigures figures() {
        return new CardFigures(probes, dropped, misrouted, unanswered, earliestLoss, peakTableBytes);
    }

    private boolean delivered(IntArrayList covering, int nextHop) {
        for (int prefix : covering) {
            if (nextHop != Route.NONE && observer.allows(prefix, nextHop)) {
                return true;
            }
            if (!observer.allows(prefix, Route.NONE)) {
                return false;
            }
        }
        return nextHop == Route.NONE;
    }

    /** Every known prefix around the address, from the longest down. */
    private IntArrayList covering(IpAddress address) {
        IntArrayList covering = new IntArrayList();
        history.index().longestMatch(address, prefix -> !covering.add(prefix));
        return covering;
    }

    private String describe(IpAddress address, @Nullable ForwardingEntry answer) {
        return answer == null
                ? card + " has no route for " + address
                : card + " sends " + address + " by " + answer.prefix() + " via " + answer.nextHop();
    }

    private void lose(IpAddress address, @Nullable ForwardingEntry answer) {
        if (answer == null) {
            dropped++;
        } else {
            misrouted++;
        }
        noteLoss(describe(address, answer));
    }

    private void noteLoss(String description) {
        clock.unsettled();
        latestLoss = description;
        if (earliestLoss == null) {
            earliestLoss = description;
        }
    }
}
