package chassis.redundancy;

import static java.util.Objects.requireNonNull;

import chassis.redundancy.Signal.CardHello;
import chassis.redundancy.Signal.EngineHello;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Which other nodes are alive, and what each last said of itself. */
public final class Roster {
    private final Surroundings context;
    private final Map<String, Long> heardAtMillis = new TreeMap<>();
    private final SortedMap<String, EngineHello> engines = new TreeMap<>();
    private final SortedMap<String, CardHello> cards = new TreeMap<>();
    private final Set<String> ended = new HashSet<>();
    private final Interval probes;
    private Term highest = Term.NONE;
    private long highestEpoch;

    public Roster(Surroundings context) {
        this.context = context;
        probes = context.every(Surroundings.HEARTBEAT_MILLIS);
    }

    /** Notes any signal but an end as a sign of life, and keeps it if it is a hello. */
    public void heard(String node, Signal signal) {
        if (signal instanceof Signal.Ended) {
            ended.add(node);
            if (alive(node)) {
                lose(node, "its process has ended");
            }
            return;
        } else if (signal instanceof EngineHello hello) {
            ended.remove(node);
            engines.put(node, hello);
            // A standby's word may be from the other side of a partition, and must not depose this side's engine.
            if (hello.active()) {
                learn(hello.term());
            }
            highestEpoch = Math.max(highestEpoch, hello.term().epoch());
        } else if (signal instanceof CardHello hello) {
            cards.put(node, hello);
            learn(hello.term());
        } else if (!alive(node)) {
            return;
        }
        if (heardAtMillis.put(node, context.awakeMillis()) == null) {
            context.record(EventKind.NODE_REACHABLE, node, node + " is reachable");
        }
    }

    /** Probes the nodes that have been silent for half the failure timeout, and gives up those silent for all of it. */
    public void tick() {
        boolean probing = probes.due();
        for (String node : List.copyOf(heardAtMillis.keySet())) {
            if (silentMillis(node) >= context.failureTimeoutMillis()) {
                lose(node, "it left a probe unanswered");
            } else if (probing && quiet(node)) {
                context.send(node, new Signal.Probe());
            }
        }
    }

    /** The cluster's verdict counts at once, unless this node still hears the other: it may be a third node's view. */
    public void unreachable(String node) {
        if (alive(node) && quiet(node)) {
            lose(node, "the cluster reports it unreachable");
        }
    }

    public boolean alive(String node) {
        return heardAtMillis.containsKey(node);
    }

    /** Whether the engine is known to be dead, and so cannot just be pausing. */
    public boolean ended(String engine) {
        return ended.contains(engine);
    }

    public SortedMap<String, EngineHello> engines() {
        return Collections.unmodifiableSortedMap(engines);
    }

    public SortedMap<String, CardHello> cards() {
        return Collections.unmodifiableSortedMap(cards);
    }

    /** How many connections name the engine as a holder, on the cards that are heard. */
    public int sessionsHeldBy(String engine) {
        return cards.values().stream()
                .mapToInt(card -> card.sessionsHeld().getOrDefault(engine, 0))
                .sum();
    }

    /** The highest term that any card is known to have granted. */
    public Term highest() {
        return highest;
    }

    /** An epoch above any that this node has heard of, even at second hand. */
    public long nextEpoch() {
        return Math.max(highest.epoch(), highestEpoch) + 1;
    }

    public void learn(Term term) {
        if (term.after(highest)) {
            highest = term;
        }
    }

    /** The hello of the live engine that is active in the highest term, if there is one. */
    public @Nullable EngineHello leader() {
        EngineHello hello = engines.get(highest.engine());
        return hello != null && hello.active() && hello.term().equals(highest) ? hello : null;
    }

    private boolean quiet(String node) {
        return silentMillis(node) >= context.failureTimeoutMillis() / 2;
    }

    private long silentMillis(String node) {
        return context.awakeMillis() - requireNonNull(heardAtMillis.get(node));
    }

    private void lose(String node, String reason) {
        context.record(EventKind.NODE_LOST, node, node + " is lost after " + silentMillis(node) + " ms: " + reason);
        heardAtMillis.remove(node);
        engines.remove(node);
        cards.remove(node);
    }
}
