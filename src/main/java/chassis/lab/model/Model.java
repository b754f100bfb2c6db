package chassis.lab.model;

import static java.util.Objects.requireNonNull;

import chassis.fib.ForwardingEntry;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the origins have announced, and what each peer and card has made of it. Times count from the start of the run. */
public final class Model {
    private final History history;
    private final Destinations destinations;
    private final LocalRoutes local;
    private final Map<String, Member> members = new HashMap<>();
    private final Map<String, PeerMeter> peers = new TreeMap<>();
    private final Map<String, CardMeter> cards = new TreeMap<>();
    private final Set<String> tablesUnsent = new TreeSet<>();
    private final Set<String> gone = new TreeSet<>();
    private final RepairClock clock = new RepairClock();

    /** The chassis's address is the next hop of the routes that it passes on. */
    public Model(Member chassis, List<Member> peers, Collection<String> cards, long seed) {
        history = new History(chassis);
        destinations = new Destinations(history, seed);
        local = new LocalRoutes(clock, seed);
        for (Member peer : peers) {
            members.put(peer.name(), peer);
            this.peers.put(peer.name(), new PeerMeter(peer, history, clock));
        }
        cards.forEach(card -> this.cards.put(card, new CardMeter(card, history, local, clock)));
    }

    public LocalRoutes local() {
        return local;
    }

    /** What it is told from now on happens at this time. */
    public void advanceTo(long nowMillis) {
        clock.advanceTo(nowMillis);
    }

    /** Call this just before a step's action. */
    public void action() {
        clock.action();
    }

    /** A graceful session's table is whole only with its End-of-RIB. */
    public void established(String peer, boolean graceful) {
        peer(peer).sessionEstablished(graceful);
        tablesUnsent.add(peer);
    }

    /** Call this before the changes are written to the socket. */
    public void sent(String peer, Changes changes, long nowMillis) {
        history.record(requireNonNull(members.get(peer)), changes, nowMillis);
    }

    public void tableSent(String peer) {
        tablesUnsent.remove(peer);
    }

    public void received(String peer, List<Arrival> arrivals, long nowMillis) {
        PeerMeter meter = peer(peer);
        arrivals.forEach(arrival -> meter.received(arrival, nowMillis));
    }

    public void reset(String peer, String reason, boolean routesKept) {
        peer(peer).sessionEnded(reason, routesKept);
        tablesUnsent.remove(peer);
    }

    /** A part of the peer's table, or a checksum message in either direction. */
    public void transferred(String peer, int routes, int bytes) {
        peer(peer).transferred(routes, bytes);
    }

    /** The peer has removed stale routes, whose prefixes are packed by {@link PrefixKey}. */
    public void swept(String peer, LongList prefixes) {
        peer(peer).swept(prefixes);
    }

    /** The peer has stopped for ever, so its own table no longer counts. */
    public void gone(String peer) {
        gone.add(peer);
    }

    public void tableMemory(String card, long bytes) {
        card(card).tableMemory(bytes);
    }

    public boolean holds(String peer, Prefix prefix) {
        return local.isNeighbour(peer) ? local.holds(peer, prefix) : peer(peer).holds(prefix);
    }

    /** If there are both BGP's routes and others, each kind gets half. */
    public List<IpAddress> nextProbes(int count) {
        List<IpAddress> probes = new ArrayList<>();
        if (!local.addresses().isEmpty()) {
            probes.addAll(local.probes(history.newest() == 0 ? count : count / 2));
        }
        probes.addAll(destinations.probes(count - probes.size()));
        return probes;
    }

    public void probesAnswered(String card, List<IpAddress> addresses, List<@Nullable ForwardingEntry> answers) {
        for (int i = 0; i < addresses.size(); i++) {
            card(card).answered(addresses.get(i), answers.get(i));
        }
    }

    public void probesUnanswered(String card, int count, String reason) {
        card(card).unanswered(count, reason);
    }

    /** One way in which the peers have not converged, if there is one. */
    public Optional<String> peerDifference() {
        if (!tablesUnsent.isEmpty()) {
            return Optional.of(tablesUnsent.iterator().next() + " is still sending its table");
        }
        return peers.keySet().stream()
                .filter(name -> !gone.contains(name))
                .map(name -> peer(name).difference())
                .filter(Objects::nonNull)
                .findFirst()
                .or(local::neighbourDifference);
    }

    /** How many entries a card should have. */
    public int routes() {
        return local.routes()
                + (int) IntStream.range(0, history.index().limit())
                        .filter(prefix -> history.best(prefix) != null)
                        .count();
    }

    /** An address for each of a run of the prefixes that were ever announced. The list is empty past the last. */
    public List<IpAddress> auditAddresses(int from, int count) {
        int bgp = history.index().limit();
        return IntStream.range(
                        from, Math.min(from + count, bgp + local.addresses().size()))
                .mapToObj(i ->
                        i < bgp ? destinations.revealing(i) : local.addresses().get(i - bgp))
                .toList();
    }

    /** One way in which the answers are not those of a converged card, if there is one. */
    public Optional<String> cardDifference(
            String card, List<IpAddress> addresses, List<@Nullable ForwardingEntry> answers) {
        return IntStream.range(0, addresses.size())
                .mapToObj(i -> card(card).difference(addresses.get(i), answers.get(i)))
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** From now on no older state of a card is right. */
    public void cardsConverged() {
        cards.values().forEach(CardMeter::everythingArrived);
    }

    /** By peer and by card, the latest route or probe that counted as damage, in words. */
    public Map<String, String> latestDamage() {
        Map<String, String> damage = new HashMap<>();
        peers.forEach((name, meter) -> damage.put(name, meter.latestDamage()));
        cards.forEach((name, meter) -> damage.put(name, meter.latestLoss()));
        return damage;
    }

    public Figures figures() {
        Figures figures = new Figures(new TreeMap<>(), local.figures(), new TreeMap<>(), clock.millis());
        peers.forEach((name, meter) -> figures.peers().put(name, meter.figures()));
        cards.forEach((name, meter) -> figures.cards().put(name, meter.figures()));
        return figures;
    }

    private PeerMeter peer(String name) {
        return requireNonNull(peers.get(name));
    }

    private CardMeter card(String name) {
        return requireNonNull(cards.get(name));
    }
}
