package chassis.rip;

import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.rip.CircuitSettings.SplitHorizon;
import chassis.rip.Message.Command;
import chassis.rip.Route.Learned;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The output on one interface or to one neighbour (RFC 2453, 3.10). None of its state is in a checkpoint, because an
 * instance that becomes active starts over with a whole update.
 */
final class Circuit {
    static final int PACKETS_PER_SECOND = 500;

    /** Well within the default receive buffer of a Linux socket, which holds about 160. */
    static final int BURST_PACKETS = 64;

    static final int MAX_ANSWERS = 16;
    private static final int MILLIS_PER_PACKET = 1000 / PACKETS_PER_SECOND;

    /** Something to send that may take many packets. */
    private interface Transfer {
        Endpoint to();

        /** The next entries, or none at the end. */
        List<Entry> next(int capacity);
    }

    private final CircuitSettings own;
    private final RipSettings settings;
    private final Database database;
    private final Links links;
    private final Tally tally;
    private final Endpoint destination;
    private final SplittableRandom jitter;

    /** They take turns, a packet each, so that neither churn nor requests can starve the periodic update. */
    private final Deque<Transfer> transfers = new ArrayDeque<>();

    private NavigableSet<Prefix> changed = new TreeSet<>();
    private @Nullable Transfer periodic;
    private @Nullable Transfer triggered;
    private boolean requestDue = true;
    private long periodicMillis;
    private long triggeredMillis;

    /** The rate's clock: each packet moves it on, and it never lags more than a burst behind. */
    private long pacedMillis;

    Circuit(CircuitSettings own, RipSettings settings, Database database, Links links, Tally tally, long seed) {
        this.own = own;
        this.settings = settings;
        this.database = database;
        this.links = links;
        this.tally = tally;
        Endpoint neighbour = own.neighbour();
        destination = neighbour != null ? neighbour : new Endpoint(RipSettings.GROUP, settings.port());
        jitter = new SplittableRandom(seed + own.name().hashCode());
    }

    CircuitSettings settings() {
        return own;
    }

    /** The port that the routers here send their responses from. */
    int port() {
        return destination.port();
    }

    String via() {
        return own.neighbour() == null ? own.name() : links.towards(destination.address());
    }

    boolean up() {
        String via = via();
        return via.equals(Effects.ANY_INTERFACE) || !links.addresses(via).isEmpty();
    }

    void trigger(Prefix prefix) {
        if (!own.passive() && up()) {
            changed.add(prefix);
        }
    }

    /** Returns false if too many answers are under way. */
    boolean answerWithTable(Endpoint to) {
        transfers.removeIf(
                other -> isAnswer(other) && other instanceof Walk && other.to().equals(to));
        return answer(new Walk(to, database.routes().navigableKeySet()));
    }

    boolean answerWith(Endpoint to, List<Entry> entries) {
        return answer(new Listing(to, new ArrayDeque<>(entries)));
    }

    void advance(long nowMillis, Effects effects) {
        if (!up()) {
            return;
        }
        pacedMillis = Math.max(pacedMillis, nowMillis - (long) BURST_PACKETS * MILLIS_PER_PACKET);
        if (!own.passive()) {
            schedule(nowMillis, effects);
        }
        while (!transfers.isEmpty() && pacedMillis < nowMillis) {
            Transfer transfer = transfers.removeFirst();
            List<Entry> entries = transfer.next(Message.capacity(key()));
            if (!entries.isEmpty()) {
                send(Command.RESPONSE, entries, transfer.to(), nowMillis, effects);
                transfers.addLast(transfer);
            }
        }
    }

    private void schedule(long nowMillis, Effects effects) {
        long update = settings.update().toMillis();
        if (requestDue) {
            requestDue = false;
            send(Command.REQUEST, List.of(Entry.WHOLE_TABLE), destination, nowMillis, effects);
        }
        if (nowMillis >= periodicMillis && !transfers.contains(periodic)) {
            // With the standard 30 s this is the standard's 25 to 35 s, and below its 1 to 5 s.
            periodicMillis = nowMillis + update + jitter.nextLong(-update / 6, update / 6 + 1);
            changed.clear();
            periodic = new Walk(destination, database.routes().navigableKeySet());
            transfers.addLast(periodic);
        }
        if (!changed.isEmpty() && nowMillis >= triggeredMillis && !transfers.contains(triggered)) {
            triggeredMillis = nowMillis + jitter.nextLong(update / 30, update / 6 + 1);
            triggered = new Walk(destination, changed);
            changed = new TreeSet<>();
            transfers.addLast(triggered);
        }
    }

    private boolean answer(Transfer transfer) {
        return transfers.stream().filter(this::isAnswer).count() < MAX_ANSWERS && transfers.add(transfer);
    }

    private boolean isAnswer(Transfer transfer) {
        return !transfer.equals(periodic) && !transfer.equals(triggered);
    }

    /** The sequence number is the time in seconds, so it needs no state to survive a failover or a restart. */
    private void send(Command command, List<Entry> entries, Endpoint to, long nowMillis, Effects effects) {
        pacedMillis += MILLIS_PER_PACKET;
        tally.count(Counter.PACKETS_SENT);
        effects.send(via(), to, Message.encode(command, entries, key(), nowMillis / 1000));
    }

    private @Nullable Key key() {
        return own.keys().isEmpty() ? null : own.keys().get(0);
    }

    /** Null if split horizon leaves the route out. */
    private @Nullable Entry advertise(Prefix prefix, Route route, String via) {
        Learned learned = route.relayed();
        if (learned != null && own.splitHorizon() != SplitHorizon.OFF && cameFromHere(learned)) {
            return own.splitHorizon() == SplitHorizon.SIMPLE
                    ? null
                    : Entry.of(prefix, learned.tag(), Entry.SENDER, RipSettings.INFINITY);
        }
        IpAddress nextHop = route.nextHop();
        if (nextHop == null || nextHop.equals(destination.address()) || !links.hasNeighbour(via, nextHop)) {
            nextHop = Entry.SENDER;
        }
        return Entry.of(prefix, route.tag(settings), nextHop, route.metric(settings));
    }

    /** A unicast neighbour also hears what is multicast on its network. */
    private boolean cameFromHere(Learned learned) {
        return learned.circuit().equals(own.name()) || links.reaches(own.name(), learned.source());
    }

    /** Goes through destinations in order, and says of each what is true when its turn comes. */
    private final class Walk implements Transfer {
        private final Endpoint to;
        private final NavigableSet<Prefix> prefixes;
        private @Nullable Prefix last;

        Walk(Endpoint to, NavigableSet<Prefix> prefixes) {
            this.to = to;
            this.prefixes = prefixes;
        }

        @Override
        public Endpoint to() {
            return to;
        }

        @Override
        public List<Entry> next(int capacity) {
            String via = via();
            List<Entry> entries = new ArrayList<>();
            Iterator<Prefix> rest = (last == null ? prefixes : prefixes.tailSet(last, false)).iterator();
            while (entries.size() < capacity && rest.hasNext()) {
                last = rest.next();
                Entry entry = advertise(last, database.get(last), via);
                if (entry != null) {
                    entries.add(entry);
                }
            }
            return entries;
        }
    }

    private record Listing(Endpoint to, Deque<Entry> rest) implements Transfer {
        @Override
        public List<Entry> next(int capacity) {
            List<Entry> entries = new ArrayList<>();
            while (entries.size() < capacity && !rest.isEmpty()) {
                entries.add(rest.removeFirst());
            }
            return entries;
        }
    }
}
