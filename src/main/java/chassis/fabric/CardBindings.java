package chassis.fabric;

import static java.util.Objects.requireNonNull;

import chassis.config.RipConfig;
import chassis.fabric.status.Binding;
import chassis.fabric.status.InterfaceStatus;
import chassis.fabric.status.RedundancyStatus;
import chassis.fabric.status.UnavailableException;
import chassis.redundancy.overlay.AssociationState;
import chassis.redundancy.overlay.Protocol;
import chassis.rip.RipStatus;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;

/** Answers for the bindings by asking the cards, since it is they that choose. */
final class CardBindings implements BindingView {

    private static final Answer.Bound UNKNOWN = new Answer.Bound(Map.of(), Map.of(), List.of());

    private final Fabric fabric;
    private final FabricView view;
    private final Inquiry inquiry;

    CardBindings(Fabric fabric, FabricView view) {
        this.fabric = fabric;
        this.view = view;
        inquiry = new Inquiry(fabric);
    }

    CompletionStage<Map<String, Map<String, Binding>>> bindings() {
        return view.redundancy()
                .thenCompose(status -> each(status, (card, bound) -> {
                    Map<String, Binding> protocols = new TreeMap<>(bound.bindings());
                    Binding none = Binding.of(0, 0, 0, Map.of());
                    protocols.putIfAbsent(Protocol.RTM.keyword(), none);
                    if (fabric.config().ripOn(card) != null) {
                        protocols.putIfAbsent(Protocol.RIP.keyword(), none);
                    }
                    protocols.put(
                            "bgp", bgp(status, requireNonNull(status.cards().get(card)), bound.paths()));
                    return protocols;
                }));
    }

    @Override
    public CompletionStage<Map<String, List<InterfaceStatus>>> interfaces() {
        return view.redundancy().thenCompose(status -> each(status, (card, bound) -> bound.interfaces()));
    }

    @Override
    public CompletionStage<InterfaceStatus> enable(String card, String name, boolean enabled) {
        return askActive(card, Protocol.RTM, new Question.SetPort(card, name, enabled), Answer.Done.class)
                .thenCompose(done -> Inquiry.await(
                        () -> ask(card)
                                .thenApply(bound -> bound.interfaces().stream()
                                        .filter(each -> each.name().equals(name) && each.enabled() == enabled)
                                        .findFirst()),
                        card + " has not had the order from its engine; try again"));
    }

    @Override
    public CompletionStage<RipStatus> rip(int limit) {
        RipConfig rip = fabric.config().rip();
        if (rip == null) {
            return CompletableFuture.failedFuture(new UnavailableException("RIP is not configured; add a rip block"));
        }
        return askActive(rip.card(), Protocol.RIP, new Question.Rip(rip.card(), limit), Answer.Rip.class)
                .thenApply(Answer.Rip::status);
    }

    private static Binding bgp(RedundancyStatus status, RedundancyStatus.Card card, Map<String, List<String>> paths) {
        Map<String, Binding.Engine> engines = new TreeMap<>();
        status.engines().forEach((name, engine) -> {
            AssociationState state = switch (engine.state()) {
                case ACTIVE -> AssociationState.CONTACTING;
                case STANDBY -> AssociationState.BACKUP;
                case SYNCING -> AssociationState.RESYNC;
                case DOWN -> AssociationState.DROPPED;
            };
            engines.put(
                    name,
                    new Binding.Engine(
                            name.equals(card.master()) ? AssociationState.ACTIVE : state,
                            paths.getOrDefault(name, List.of()),
                            0));
        });
        return Binding.of(card.epoch(), 0, 0, engines);
    }

    private <T> CompletionStage<Map<String, T>> each(
            RedundancyStatus status, BiFunction<String, Answer.Bound, T> read) {
        List<String> up = status.cards().entrySet().stream()
                .filter(card -> card.getValue().up())
                .map(Map.Entry::getKey)
                .toList();
        return inquiry.askEach(up, new Question.Bindings(), Answer.Bound.class).thenApply(answers -> {
            Map<String, T> all = new TreeMap<>();
            status.cards()
                    .keySet()
                    .forEach(card -> all.put(card, read.apply(card, answers.getOrDefault(card, UNKNOWN))));
            return all;
        });
    }

    private <A extends Answer> CompletionStage<A> askActive(
            String card, Protocol protocol, Question question, Class<A> type) {
        return ask(card).thenCompose(bound -> {
            Binding binding = bound.bindings().get(protocol.keyword());
            String active = binding == null ? null : binding.active();
            if (active == null) {
                throw new UnavailableException(card + " has no active engine for " + protocol.keyword());
            }
            return inquiry.ask(active, question, type);
        });
    }

    private CompletionStage<Answer.Bound> ask(String card) {
        return inquiry.ask(card, new Question.Bindings(), Answer.Bound.class);
    }
}
