package chassis.engine.control;

import chassis.config.RedundancyConfig.Topology;
import chassis.engine.tcp.StateReplication;
import chassis.fabric.Context;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Order;
import chassis.redundancy.Ring;
import chassis.redundancy.Roster;
import chassis.redundancy.Sequence;
import chassis.redundancy.Signal.Ack;
import chassis.redundancy.Signal.Append;
import chassis.redundancy.Signal.Dismissal;
import chassis.redundancy.Signal.Follow;
import chassis.redundancy.Signal.Welcome;
import chassis.redundancy.SyncLog;
import chassis.redundancy.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Carries the active engine's log to its standbys, as a star or a ring, and knows how far they all have it. */
final class Followers {
    /** How much of the log may be unacknowledged before new work waits. */
    private static final int WINDOW_BYTES = 2 * 1024 * 1024;

    private final Context context;
    private final Term term;
    private final Roster roster;
    private final Replica replica;
    private final StateReplication blocks;
    private final Cards cards;
    private final LogWriter writer;
    private final SortedMap<String, Follower> followers;
    private List<String> ring = List.of();

    Followers(Context context, Term term, Roster roster, Replica replica, StateReplication blocks, Cards cards) {
        this.blocks = blocks;
        this.context = context;
        this.term = term;
        this.roster = roster;
        this.replica = replica;
        this.cards = cards;
        followers = new TreeMap<>(Ring.downstreamOf(context.self()));
        writer = new LogWriter(context, term, replica.log(), this::passAlongRing, cards::send);
    }

    LogWriter writer() {
        return writer;
    }

    /** In ring order. */
    Collection<Follower> all() {
        return followers.values();
    }

    @Nullable
    Follower get(String name) {
        return followers.get(name);
    }

    boolean ready(String name) {
        Follower follower = followers.get(name);
        return follower != null && follower.ready();
    }

    /** The engine that this standby gets the log from. */
    String upstreamOf(String name) {
        int place = ring.indexOf(name);
        return place > 0 ? ring.get(place - 1) : context.self();
    }

    /** Whether every standby that is waited for has the whole log. */
    boolean level() {
        return mirroredUpTo() == writer.latest();
    }

    boolean windowOpen() {
        return replica.log().weightAfter(mirroredUpTo()) < WINDOW_BYTES;
    }

    void follow(String name, Follow follow) {
        if (!follow.term().equals(term) || !context.config().logsToStandbys()) {
            return;
        }
        Follower known = followers.get(name);
        if (known != null && known.welcome().attempt() == follow.attempt()) {
            context.send(name, known.welcome());
            return;
        }
        remove(name);
        writer.seal();
        SyncLog log = replica.log();
        boolean blank = follow.position().term().equals(Term.NONE);
        boolean continued = !blank && log.continues(follow.position());
        if (continued) {
            long missed = log.head().sequence() - follow.position().sequence();
            context.record(
                    EventKind.LOG_CONTINUED,
                    name,
                    name + " keeps its state and fetches " + Events.count(missed, "entry", "entries"));
        } else {
            String reason =
                    blank ? "it has no state" : "its log does not lead into what " + context.self() + " has kept";
            context.record(EventKind.SNAPSHOT_STARTED, name, name + " gets a snapshot: " + reason);
        }
        Welcome welcome = new Welcome(follow.attempt(), continued, continued ? follow.position() : log.head());
        context.send(name, welcome);
        MirrorSet mirrors = new MirrorSet(context, name, replica, blocks, writer, this::recordHolders);
        followers.put(name, new Follower(context, name, term, welcome, log, writer, mirrors));
    }

    void acknowledge(String name, Ack ack) {
        Follower follower = followers.get(name);
        if (follower == null || follower.welcome().attempt() != ack.attempt()) {
            context.send(name, new Dismissal(ack.attempt()));
        } else {
            follower.acknowledge(ack);
        }
    }

    /**
     * Tells the card who holds the session. This order passes the gate, and the link keeps order, so the card has taken a
     * standby off its record before it sees a byte that the standby lacks.
     */
    void recordHolders(Connection connection) {
        List<String> holders = new ArrayList<>(List.of(context.self()));
        all().stream()
                .filter(follower -> mirroring() && follower.mirrors().recorded(connection))
                .forEach(follower -> holders.add(follower.name()));
        cards.send(connection.socket().card(), new Order.Hold(connection.id(), holders));
    }

    void tick() {
        for (Follower follower : List.copyOf(all())) {
            follower.tick(roster.alive(follower.name()));
            if (!replica.log().holdsAllAfter(follower.acknowledged())) {
                String name = follower.name();
                context.record(EventKind.LOG_GAP, name, name + " has missed more of the log than is kept");
                remove(name);
            }
        }
    }

    /**
     * Ends the open entry, sends what each standby lacks, and lets out the orders that are now safe. Returns the number of
     * the last entry that nothing waits for.
     */
    long flush() {
        writer.seal();
        for (Follower follower : all()) {
            if (roster.alive(follower.name())) {
                follower.catchUp();
            }
        }
        long safe = mirroring() ? mirroredUpTo() : writer.latest();
        writer.release(safe);
        return safe;
    }

    /** Without non-stop routing the standbys just shadow the tables: no byte waits for them, and no card lists them. */
    private boolean mirroring() {
        return context.config().redundancy().nonStopRouting();
    }

    private long mirroredUpTo() {
        long sequence = replica.log().head().sequence();
        for (Follower follower : all()) {
            if (follower.waitedFor() && Sequence.reached(sequence, follower.acknowledged())) {
                sequence = follower.acknowledged();
            }
        }
        return sequence;
    }

    private void remove(String name) {
        Follower follower = followers.remove(name);
        if (follower != null) {
            follower.mirrors().forgetAll();
        }
    }

    /** Each entry names its own route, so a repair needs no agreement: the next entry simply goes another way. */
    private void passAlongRing(LogEntry entry) {
        if (context.config().redundancy().topology() != Topology.RING) {
            return;
        }
        repairRing();
        List<Follower> route =
                all().stream().filter(follower -> follower.expects(entry)).toList();
        if (!route.isEmpty()) {
            List<String> onward = route.stream().skip(1).map(Follower::name).toList();
            context.send(route.get(0).name(), new Append(term, entry, onward));
            route.forEach(follower -> follower.passed(entry));
        }
    }

    private void repairRing() {
        List<String> members =
                all().stream().filter(Follower::inRing).map(Follower::name).toList();
        if (members.equals(ring)) {
            return;
        }
        if (!members.containsAll(ring)) {
            // Whatever the engine that left had not passed on is lost.
            all().stream().filter(Follower::waitedFor).forEach(Follower::rewind);
        }
        ring = members;
        StringJoiner text = new StringJoiner(" > ", "the ring is now ", "").add(context.self());
        members.forEach(text::add);
        context.record(EventKind.RING_CHANGED, context.self(), text.toString());
    }
}
