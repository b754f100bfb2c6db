package chassis.rip;

import chassis.fib.LocalRoute;
import chassis.net.Endpoint;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.rip.Message.Command;
import chassis.rip.Route.Learned;
import chassis.rip.Route.Offered;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One RIP router. Inputs only change its state; all output comes from {@link #advance}, which should be called about
 * every 100 ms. Times are milliseconds since 1970, because they are also the sequence numbers.
 */
public final class RipRouter {
    private final Tally tally = new Tally();
    private final Links links = new Links();
    private final Neighbours neighbours = new Neighbours();
    private final Map<String, Circuit> circuits = new LinkedHashMap<>();
    private final Database database;
    private RipSettings settings;
    private long latestMillis;

    public RipRouter(RipSettings settings, long nowMillis) {
        this.settings = settings;
        latestMillis = nowMillis;
        database = new Database(settings, tally, prefix -> circuits.values().forEach(one -> one.trigger(prefix)));
        settings.circuits().forEach(this::open);
    }

    /** Reads what {@link #save} wrote. */
    public static RipRouter restore(RipSettings settings, DataInput in) throws IOException {
        RipRouter router = new RipRouter(settings, in.readLong());
        new Image(router.links, router.neighbours, router.database, router.tally).read(in);
        return router;
    }

    /** Writes its state, without the settings. */
    public void save(DataOutput out) throws IOException {
        out.writeLong(latestMillis);
        new Image(links, neighbours, database, tally).write(out);
    }

    /** Keeps the routes of the circuits that remain. */
    public void configure(RipSettings next, long nowMillis) {
        expire(nowMillis);
        if (next.equals(settings)) {
            return;
        }
        settings = next;
        database.configure(next);
        circuits.clear();
        next.circuits().forEach(this::open);
        database.forget(learned -> !circuits.containsKey(learned.circuit()), nowMillis);
        attach(nowMillis);
    }

    public void link(String name, boolean up, List<InterfaceAddress> addresses, long nowMillis) {
        expire(nowMillis);
        List<InterfaceAddress> before = links.addresses(name);
        if (!links.set(name, up, addresses)) {
            return;
        }
        for (Circuit circuit : List.copyOf(circuits.values())) {
            if (circuit.via().equals(name)) {
                open(circuit.settings());
            }
        }
        database.forget(
                learned -> before.stream().anyMatch(own -> own.subnet().contains(learned.source()))
                        && !links.reaches(name, learned.source()),
                nowMillis);
        attach(nowMillis);
    }

    /**
     * Takes routes to redistribute.
     *
     * @param whole whether they replace all earlier ones
     */
    public void offer(boolean whole, List<LocalRoute> present, List<Prefix> gone, long nowMillis) {
        expire(nowMillis);
        Set<Prefix> kept = present.stream().map(LocalRoute::prefix).collect(Collectors.toSet());
        for (Prefix prefix : whole ? database.select(route -> route.offered() != null) : gone) {
            if (!kept.contains(prefix)) {
                database.offer(prefix, null, nowMillis);
            }
        }
        for (LocalRoute route : present) {
            if (Entry.routable(route.prefix())) {
                database.offer(route.prefix(), new Offered(route.application(), route.nextHop()), nowMillis);
            }
        }
    }

    public void receive(String via, Endpoint source, byte[] datagram, long nowMillis) {
        expire(nowMillis);
        if (source.port() == settings.port() && links.isOwn(source.address())) {
            return;
        }
        tally.count(Counter.PACKETS_RECEIVED);
        try {
            Circuit circuit = circuitOf(via, source);
            if (!circuit.up()) {
                throw new BadPacketException(Counter.NOT_FROM_NEIGHBOUR, "came while " + circuit.via() + " is down");
            }
            Message message = Message.decode(datagram);
            if (message.version() == 1) {
                throw new BadPacketException(Counter.WRONG_VERSION, "is RIP-1; set that router to version 2");
            }
            if (message.command() == Command.RESPONSE && source.port() != circuit.port()) {
                throw new BadPacketException(
                        Counter.NOT_FROM_NEIGHBOUR, "is a response from another port than " + circuit.port());
            }
            message.authenticate(datagram, circuit.settings().keys());
            neighbours.hear(circuit.settings().name(), source.address(), message.seal(), nowMillis);
            if (message.command() == Command.REQUEST) {
                answer(circuit, source, message);
            } else {
                learn(circuit, source.address(), message.entries(), nowMillis);
            }
        } catch (BadPacketException e) {
            tally.problem(e.counter(), "ignored a packet from " + source + " that " + e.getMessage());
        }
    }

    public void advance(long nowMillis, Effects effects) {
        expire(nowMillis);
        database.report(false, effects);
        circuits.values().forEach(circuit -> circuit.advance(nowMillis, effects));
    }

    /** Says everything afresh: all learned routes to the RTM, and a request and the whole table on each circuit. */
    public void announce(long nowMillis, Effects effects) {
        expire(nowMillis);
        database.report(true, effects);
        settings.circuits().forEach(this::open);
        advance(nowMillis, effects);
    }

    /** As of the latest call, with at most that many of the routes. */
    public RipStatus status(int maxRoutes) {
        return new StatusView(settings, database, latestMillis)
                .status(circuits.values(), links, neighbours, tally, maxRoutes);
    }

    private void expire(long nowMillis) {
        latestMillis = nowMillis;
        database.expire(nowMillis);
        neighbours.expire(nowMillis - settings.timeout().toMillis());
    }

    private void open(CircuitSettings circuit) {
        circuits.put(circuit.name(), new Circuit(circuit, settings, database, links, tally, latestMillis));
    }

    private void attach(long nowMillis) {
        Map<Prefix, Integer> costs = new HashMap<>();
        for (CircuitSettings circuit : settings.circuits()) {
            links.addresses(circuit.name()).stream()
                    .map(InterfaceAddress::subnet)
                    .filter(Entry::routable)
                    .forEach(subnet -> costs.merge(subnet, circuit.cost(), Math::min));
        }
        database.attach(costs, nowMillis);
    }

    private Circuit circuitOf(String via, Endpoint source) throws BadPacketException {
        Circuit circuit = circuits.get(source.toString());
        if (circuit == null && links.hasNeighbour(via, source.address())) {
            circuit = circuits.get(via);
        }
        if (circuit != null) {
            return circuit;
        }
        // A diagnostic tool on a neighbour asks from a port of its own.
        for (Circuit other : circuits.values()) {
            Endpoint neighbour = other.settings().neighbour();
            if (neighbour != null && neighbour.address().equals(source.address())) {
                return other;
            }
        }
        throw new BadPacketException(
                Counter.NOT_FROM_NEIGHBOUR, "is from neither a listed neighbour nor the network of a RIP interface");
    }

    /** Section 3.9.1. A passive circuit answers only diagnostic tools. */
    private void answer(Circuit circuit, Endpoint source, Message request) throws BadPacketException {
        if (request.entries().isEmpty() || (circuit.settings().passive() && source.port() == circuit.port())) {
            return;
        }
        boolean taken = request.asksForWholeTable()
                ? circuit.answerWithTable(source)
                : circuit.answerWith(source, lookUp(request.entries(), links.addresses(circuit.via())));
        if (!taken) {
            throw new BadPacketException(
                    Counter.REQUESTS_UNANSWERED, "passes the limit of " + Circuit.MAX_ANSWERS + " waiting requests");
        }
    }

    private List<Entry> lookUp(List<Entry> asked, List<InterfaceAddress> link) {
        List<Entry> answers = new ArrayList<>();
        for (Entry entry : asked) {
            Prefix prefix = entry.destination(link);
            Route route = prefix == null ? Route.NONE : database.get(prefix);
            answers.add(new Entry(
                    entry.family(),
                    route.tag(settings),
                    entry.address(),
                    entry.mask(),
                    Entry.SENDER,
                    route.metric(settings)));
        }
        return answers;
    }

    /** Sections 3.9.2 and 4.4. */
    private void learn(Circuit circuit, IpAddress source, List<Entry> entries, long nowMillis) {
        CircuitSettings own = circuit.settings();
        String via = circuit.via();
        for (Entry entry : entries) {
            Prefix prefix = entry.destination(links.addresses(via));
            if (prefix == null || entry.metric() < 1 || entry.metric() > RipSettings.INFINITY) {
                tally.problem(
                        Counter.BAD_ROUTES,
                        "ignored a route from " + source + " to " + entry.address() + " with family " + entry.family()
                                + ", mask " + IpAddress.ipv4(entry.mask()) + " and metric " + entry.metric());
                continue;
            }
            IpAddress nextHop = links.hasNeighbour(via, entry.nextHop()) ? entry.nextHop() : source;
            int metric = (int) Math.min(entry.metric() + own.cost(), RipSettings.INFINITY);
            database.hear(prefix, new Learned(own.name(), source, nextHop, metric, entry.tag(), nowMillis));
        }
    }
}
