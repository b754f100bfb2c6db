package chassis.api;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import chassis.bgp.session.SessionState;
import chassis.fabric.BindingView;
import chassis.fabric.ChassisView;
import chassis.fabric.FaultHooks;
import chassis.fabric.reload.ConfigurationView;
import chassis.fabric.status.Binding;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.Event;
import chassis.fabric.status.ForwardingListing;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.PortStatus;
import chassis.fabric.status.Protection;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RibPage;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.TcpStatus;
import chassis.fabric.status.UnavailableException;
import chassis.fib.Application;
import chassis.fib.ForwardingEntry;
import chassis.fib.Signature;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.EventKind;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A node with one route and no active engine, which notes what is done to it. */
final class FakeNode implements ChassisView, FaultHooks, ProcessControl {
    static final ForwardingEntry ENTRY = new ForwardingEntry(
            Prefix.parse("10.0.0.0/8"), IpAddress.parse("192.0.2.2"), new Signature(1, Application.BGP, "re0"));
    static final SessionStatus SESSION = new SessionStatus(
            ENTRY.nextHop(),
            65001,
            "lc0",
            SessionState.OPEN_SENT,
            Protection.LIFE_SUPPORT,
            1,
            1,
            0,
            0,
            0,
            0,
            null,
            0,
            0,
            0);

    final List<String> calls = new CopyOnWriteArrayList<>();
    final List<Event> log = new CopyOnWriteArrayList<>();
    final Set<String> frozen = ConcurrentHashMap.newKeySet();

    void record(EventKind kind, String subject, String text) {
        log.add(new Event(0, "fake", log.size() + 1, kind, subject, text));
    }

    @Override
    public ConfigurationView configuration() {
        throw new UnavailableException("this node was not started from a file");
    }

    @Override
    public CompletionStage<RedundancyStatus> redundancy() {
        return completedFuture(
                new RedundancyStatus(null, 0, false, "no engine is active", Map.of(), Map.of(), List.of()));
    }

    @Override
    public CompletionStage<Map<String, SessionStatus>> sessions() {
        return completedFuture(Map.of("a", SESSION));
    }

    @Override
    public CompletionStage<TcpStatus> tcp() {
        return completedFuture(new TcpStatus(List.of(), 7, 5, 1, 0, 0, Map.of("duplicate", 2L)));
    }

    @Override
    public CompletionStage<Map<String, Map<String, Binding>>> bindings() {
        return completedFuture(Map.of("lc0", Map.of("bgp", new Binding(null, List.of("re1"), 0, 0, 0, Map.of()))));
    }

    @Override
    public BindingView cards() {
        throw new UnavailableException("no card answers");
    }

    @Override
    public CompletionStage<RouteListing> routes(int limit) {
        return failedFuture(new UnavailableException("no engine is active"));
    }

    @Override
    public CompletionStage<RibPage> rib(long cursor) {
        calls.add("rib " + cursor);
        return completedFuture(new RibPage(IpAddress.parse("192.0.2.1"), 1, List.of(), RibPage.END));
    }

    @Override
    public CompletionStage<RouteListing> staleRoutes(int limit) {
        calls.add("stale routes " + limit);
        return completedFuture(new RouteListing(0, List.of()));
    }

    @Override
    public CompletionStage<Void> clear(String peer, Clearing how, String message) {
        calls.add("reset " + peer + " " + (how == Clearing.HARD));
        return completedFuture(null);
    }

    @Override
    public CompletionStage<PeerDetails> peer(String name) {
        return failedFuture(new UnavailableException("no engine is active"));
    }

    @Override
    public CompletionStage<RouteListing> peerRoutes(String peer, boolean advertised, Prefix after, int limit) {
        return routes(limit);
    }

    @Override
    public void crash(String process) {
        calls.add("crash " + process);
    }

    @Override
    public CompletionStage<RouteListing> routes(Prefix prefix, boolean longestMatch) {
        calls.add("routes " + prefix + " " + longestMatch);
        return completedFuture(new RouteListing(0, List.of()));
    }

    @Override
    public CompletionStage<ForwardingListing> forwarding(String card, int limit) {
        return completedFuture(new ForwardingListing(
                String.valueOf(card),
                1,
                4096,
                8192,
                Stream.of(ENTRY).limit(limit).toList()));
    }

    @Override
    public CompletionStage<List<ForwardingEntry>> lookup(String card, List<IpAddress> addresses) {
        return completedFuture(addresses.stream()
                .map(address -> ENTRY.prefix().contains(address) ? ENTRY : null)
                .toList());
    }

    @Override
    public CompletionStage<Map<String, Map<String, PortStatus>>> ports() {
        return completedFuture(Map.of());
    }

    @Override
    public CompletionStage<List<Event>> events() {
        return completedFuture(log);
    }

    @Override
    public List<Event> localEvents(long after) {
        return log.stream().filter(event -> event.number() > after).toList();
    }

    @Override
    public CompletionStage<String> switchover(String to) {
        return to == null ? failedFuture(new UnavailableException("no standby is ready")) : completedFuture(to);
    }

    @Override
    public void partition(Set<String> nodes) {
        calls.add("partition " + nodes);
    }

    @Override
    public void hang(String process) {
        calls.add("hang " + process);
    }

    @Override
    public void heal() {
        calls.add("heal");
    }

    @Override
    public void slow(long bytesPerSecond) {
        calls.add("slow " + bytesPerSecond);
    }

    @Override
    public void drop(double share) {
        calls.add("drop " + share);
    }

    @Override
    public void delay(Duration delay) {
        calls.add("delay " + delay.toMillis());
    }

    @Override
    public void clear() {
        calls.add("clear");
    }

    @Override
    public boolean frozen(String node) {
        return frozen.contains(node);
    }

    @Override
    public void kill(String node) {
        calls.add("kill " + node);
    }

    @Override
    public void thaw(String node) {
        calls.add("thaw " + node);
    }

    @Override
    public void freezeSelf(Duration duration) {
        calls.add("freeze " + duration);
    }

    @Override
    public void restartSelf() {
        calls.add("restart");
    }

    @Override
    public boolean revive(String node) {
        return false;
    }
}
