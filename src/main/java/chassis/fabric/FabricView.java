package chassis.fabric;

import akka.cluster.ClusterEvent.CurrentClusterState;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import chassis.config.NodeConfig;
import chassis.fabric.reload.ConfigurationView;
import chassis.fabric.status.Binding;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.Event;
import chassis.fabric.status.ForwardingListing;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.PortStatus;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.RibPage;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.SessionStatus;
import chassis.fabric.status.TcpStatus;
import chassis.fabric.status.UnavailableException;
import chassis.fib.ForwardingEntry;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Answers for the whole chassis by asking the node that knows. */
final class FabricView implements ChassisView {
    static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Fabric fabric;
    private final Inquiry inquiry;

    FabricView(Fabric fabric) {
        this.fabric = fabric;
        inquiry = new Inquiry(fabric);
    }

    @Override
    public ConfigurationView configuration() {
        return fabric.configuration();
    }

    @Override
    public CompletionStage<RedundancyStatus> redundancy() {
        return seenHere()
                .thenCompose(seen -> {
                    String active = seen.active();
                    if (active == null || active.equals(fabric.self())) {
                        return CompletableFuture.completedFuture(seen);
                    }
                    return inquiry.askBriefly(active, new Question.Redundancy(), Answer.Redundancy.class)
                            .thenApply(Answer.Redundancy::status)
                            .exceptionallyCompose(failure -> seenHere());
                })
                .thenApply(this::withMembers);
    }

    @Override
    public CompletionStage<Map<String, SessionStatus>> sessions() {
        return askActive(new Question.Sessions(), Answer.Sessions.class).thenApply(Answer.Sessions::sessions);
    }

    @Override
    public CompletionStage<TcpStatus> tcp() {
        return askActive(new Question.Tcp(), Answer.Tcp.class).thenApply(Answer.Tcp::status);
    }

    @Override
    public CompletionStage<Map<String, Map<String, Binding>>> bindings() {
        return new CardBindings(fabric, this).bindings();
    }

    @Override
    public BindingView cards() {
        return new CardBindings(fabric, this);
    }

    @Override
    public CompletionStage<RouteListing> routes(int limit) {
        return askActive(new Question.LowestRoutes(limit), Answer.Routes.class).thenApply(Answer.Routes::listing);
    }

    @Override
    public CompletionStage<RibPage> rib(long cursor) {
        return askActive(new Question.RibWalk(cursor), Answer.RibWalk.class).thenApply(Answer.RibWalk::page);
    }

    @Override
    public CompletionStage<RouteListing> staleRoutes(int limit) {
        return askActive(new Question.StaleRoutes(limit), Answer.Routes.class).thenApply(Answer.Routes::listing);
    }

    @Override
    public CompletionStage<Void> clear(String peer, Clearing how, String message) {
        return askActive(new Question.Clear(peer, how, message), Answer.Done.class)
                .thenRun(() -> {});
    }

    @Override
    public CompletionStage<PeerDetails> peer(String name) {
        return askActive(new Question.PeerDetail(name), Answer.PeerDetail.class).thenApply(Answer.PeerDetail::details);
    }

    @Override
    public CompletionStage<RouteListing> peerRoutes(
            String peer, boolean advertised, @Nullable Prefix after, int limit) {
        return askActive(new Question.PeerRoutes(peer, advertised, after, limit), Answer.Routes.class)
                .thenApply(Answer.Routes::listing);
    }

    @Override
    public CompletionStage<RouteListing> routes(Prefix prefix, boolean longestMatch) {
        return askActive(new Question.Paths(prefix, longestMatch), Answer.Routes.class)
                .thenApply(Answer.Routes::listing);
    }

    @Override
    public CompletionStage<ForwardingListing> forwarding(@Nullable String card, int limit) {
        return inquiry.ask(card(card), new Question.Table(limit), Answer.Table.class)
                .thenApply(Answer.Table::listing);
    }

    @Override
    public CompletionStage<List<@Nullable ForwardingEntry>> lookup(@Nullable String card, List<IpAddress> addresses) {
        return inquiry.ask(card(card), new Question.Lookup(addresses), Answer.Entries.class)
                .thenApply(Answer.Entries::entries);
    }

    @Override
    public CompletionStage<Map<String, Map<String, PortStatus>>> ports() {
        List<String> cards = fabric.config().cards().values().stream()
                .filter(card -> !card.ports().isEmpty())
                .map(NodeConfig::name)
                .toList();
        return inquiry.askEach(cards, new Question.Ports(), Answer.Ports.class).thenApply(answers -> {
            Map<String, Map<String, PortStatus>> ports = new TreeMap<>();
            answers.forEach((card, answer) -> ports.put(card, answer.ports()));
            return ports;
        });
    }

    @Override
    public CompletionStage<List<Event>> events() {
        return inquiry.askEach(fabric.config().nodes().keySet(), new Question.RecentEvents(), Answer.RecentEvents.class)
                .thenApply(answers -> answers.values().stream()
                        .flatMap(answer -> answer.events().stream())
                        .sorted(Comparator.comparingLong(Event::timeMillis))
                        .toList());
    }

    @Override
    public List<Event> localEvents(long after) {
        return fabric.events().after(after);
    }

    @Override
    public CompletionStage<String> switchover(@Nullable String to) {
        return askActive(new Question.Switchover(to), Answer.Successor.class)
                .thenApply(Answer.Successor::engine)
                .thenCompose(engine -> Inquiry.await(
                        () -> seenHere()
                                .thenApply(seen ->
                                        Optional.ofNullable(seen.active()).filter(engine::equals)),
                        engine + " has not taken over; the events say why"));
    }

    private String card(@Nullable String named) {
        SortedMap<String, NodeConfig> cards = fabric.config().cards();
        if (named != null) {
            return named;
        }
        return cards.containsKey(fabric.self()) ? fabric.self() : cards.firstKey();
    }

    private RedundancyStatus withMembers(RedundancyStatus status) {
        CurrentClusterState cluster = Cluster.get(fabric.system()).state();
        List<String> members = new ArrayList<>();
        for (Member member : cluster.getMembers()) {
            String name = fabric.nameOf(member.address());
            if (name != null
                    && member.status().equals(MemberStatus.up())
                    && !cluster.getUnreachable().contains(member)) {
                members.add(name);
            }
        }
        Collections.sort(members);
        return new RedundancyStatus(
                status.active(),
                status.epoch(),
                status.switchoverReady(),
                status.reason(),
                status.engines(),
                status.cards(),
                members);
    }

    private CompletionStage<RedundancyStatus> seenHere() {
        return inquiry.ask(fabric.self(), new Question.Redundancy(), Answer.Redundancy.class)
                .thenApply(Answer.Redundancy::status);
    }

    private <A extends Answer> CompletionStage<A> askActive(Question question, Class<A> type) {
        return seenHere().thenCompose(seen -> {
            if (seen.active() == null) {
                throw new UnavailableException("no engine is active");
            }
            return inquiry.ask(seen.active(), question, type);
        });
    }
}
