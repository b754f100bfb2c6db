package chassis.engine.control;

import static java.util.Objects.requireNonNull;

import chassis.fib.RouteBatch;
import chassis.net.ChangeQueue;
import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.PrefixIndex;
import chassis.redundancy.Outbox;
import chassis.redundancy.RepeatTimer;
import chassis.redundancy.Signal;
import chassis.redundancy.Surroundings;
import chassis.redundancy.Term;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * BGP's feed to one engine's RTM, one acknowledged batch at a time. Nothing of it is kept: an RTM that has lost its
 * place gets a new stream with the whole table.
 */
final class RtmLink {

    private static final long HEARTBEAT_MILLIS = 200;

    /** An RTM that serves no card gets a batch this often, so that it costs the active ones little. */
    private static final long STANDBY_PACE_MILLIS = 250;

    /** Changes are not queued for an RTM that has been silent for this long. */
    private static final long PATIENCE_MILLIS = 5000;

    /** One family's best routes. The next hop is null for a prefix that is not to be forwarded by BGP. */
    record Source(PrefixIndex prefixes, IntFunction<@Nullable IpAddress> nextHop) {}

    private final Surroundings context;
    private final Term term;
    private final String engine;
    private final Outbox gate;
    private final RepeatTimer repeats = new RepeatTimer();
    private final Map<Family, Source> sources;
    private final EnumMap<Family, ChangeQueue> queues = new EnumMap<>(Family.class);
    private Signal.@Nullable Feed inFlight;
    private Signal.Feed.@Nullable State said;
    private long stream = 1;
    private long number;
    private long ask;
    private boolean serving;
    private boolean dormant;
    private boolean walked;

    /** The last batch took every change, so the next is the walk's: a trickle of changes must not starve it. */
    private boolean walksNext;

    private long begunAtMillis;

    RtmLink(Surroundings context, Term term, String engine, Map<Family, Source> sources, Outbox gate) {
        this.gate = gate;
        this.context = context;
        this.term = term;
        this.engine = engine;
        this.sources = sources;
        sources.forEach((family, source) -> queues.put(family, new ChangeQueue(source.prefixes)));
    }

    void changed(Family family, int prefix) {
        if (!dormant) {
            requireNonNull(queues.get(family)).add(prefix);
        }
    }

    void acknowledged(Signal.FeedAck ack) {
        if (!ack.term().equals(term) || ack.stream() != stream) {
            return;
        }
        serving = ack.serving();
        ask = Math.max(ask, ack.ask());
        if (ack.number() == number) {
            inFlight = null;
            dormant = false;
        } else if (ack.number() < number - 1) {
            restart();
        }
    }

    /**
     * Sends what is due, and returns whether that was routes.
     *
     * @param started whether the whole table may go
     * @param settled whether BGP waits for no peer's table
     * @param cards the cards whose sessions BGP has accounted for
     */
    boolean work(boolean started, boolean settled, Set<String> cards) {
        long idleMillis = repeats.idleMillis(context.awakeMillis());
        if (inFlight != null && !dormant && context.awakeMillis() - begunAtMillis >= PATIENCE_MILLIS) {
            restart();
            dormant = true;
        }
        if (inFlight != null) {
            if (repeats.due(context.awakeMillis())) {
                if (dormant) {
                    repeats.start(context.awakeMillis());
                } else {
                    repeats.backOff(context.awakeMillis());
                }
                gate.send(engine, inFlight);
            }
            return false;
        }
        if (started && !walked && !dormant) {
            walked = true;
            queues.values().forEach(ChangeQueue::walk);
        }
        boolean waiting = !drained();
        boolean due = waiting
                ? serving || idleMillis >= STANDBY_PACE_MILLIS
                : idleMillis >= HEARTBEAT_MILLIS || !state(settled, cards).equals(said);
        if (!due && number > 0) {
            return false;
        }
        boolean live = !current() && !walksNext;
        List<RouteBatch> routes = take(live);
        walksNext = live && current() && !drained();
        said = state(settled, cards);
        inFlight = new Signal.Feed(term, stream, ++number, routes, live, said);
        begunAtMillis = context.awakeMillis();
        repeats.start(context.awakeMillis());
        gate.send(engine, inFlight);
        return waiting;
    }

    void close() {
        queues.values().forEach(ChangeQueue::clear);
    }

    private void restart() {
        close();
        stream++;
        number = 0;
        ask = 0;
        inFlight = null;
        walked = false;
        walksNext = false;
    }

    private Signal.Feed.State state(boolean settled, Set<String> cards) {
        return new Signal.Feed.State(ask, cards, current(), walked && drained(), settled);
    }

    private boolean current() {
        return queues.values().stream().noneMatch(ChangeQueue::hasChanges);
    }

    private boolean drained() {
        return queues.values().stream().allMatch(ChangeQueue::isEmpty);
    }

    private List<RouteBatch> take(boolean live) {
        List<RouteBatch> batches = new ArrayList<>();
        queues.forEach((family, queue) -> {
            if (live ? !queue.hasChanges() : queue.isEmpty()) {
                return;
            }
            Source source = requireNonNull(sources.get(family));
            RouteBatch.Builder batch = new RouteBatch.Builder(source.prefixes);
            IntConsumer add = prefix -> {
                IpAddress nextHop = source.nextHop.apply(prefix);
                if (nextHop != null || live) {
                    batch.add(prefix, nextHop);
                }
            };
            if (live) {
                queue.takeChanges(RouteBatch.ROUTES, add);
            } else {
                queue.takeWalk(RouteBatch.ROUTES, add);
            }
            batches.add(batch.build());
        });
        return batches;
    }
}
