package chassis.engine.rtm;

import static java.util.Objects.requireNonNull;

import chassis.config.RipConfig;
import chassis.config.Text;
import chassis.engine.protocol.ConfiguredRules;
import chassis.engine.protocol.ProtocolProcess;
import chassis.fabric.Answer;
import chassis.fabric.Context;
import chassis.fabric.Question;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.fib.RouteBatch;
import chassis.net.Family;
import chassis.net.Prefix;
import chassis.redundancy.Interval;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.Host;
import chassis.redundancy.overlay.Lease;
import chassis.redundancy.overlay.Output;
import chassis.redundancy.overlay.Payload;
import chassis.redundancy.overlay.Protocol;
import chassis.redundancy.overlay.Recording;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An engine's RTM. After any other call, the owner calls {@link #work} until it returns false. */
public final class RouteTableManager implements ProtocolProcess {

    private static final long MERGE_MILLIS = 50;

    /** How long a restarted RTM leaves BGP with the routes that it had, while some card has not been heard. */
    private static final long CARDS_PATIENCE_MILLIS = 5000;

    private final Context context;
    private final Host<CardRoutes> host;
    private final Consumer<List<LocalRoute>> bgp;
    private final BgpIntake intake;
    private final Leftovers leftovers;
    private final Tables tables = new Tables();
    private final Map<String, CardDownload> downloads = new TreeMap<>();
    private final Interval merges;
    private final long patientUntilMillis;
    private @Nullable Offers offers;
    private boolean unmerged;
    private boolean untold = true;

    /**
     * Starts with no route.
     *
     * @param bgp this engine's BGP, which is told the connected, static and RIP routes whenever they change
     * @param bgpHasRoutes whether it still has those of an earlier RTM
     */
    public RouteTableManager(
            Context context, Map<String, Recording> journal, Consumer<List<LocalRoute>> bgp, boolean bgpHasRoutes) {
        this.context = context;
        this.bgp = bgp;
        host = new Host<>(
                context,
                Protocol.RTM,
                new ConfiguredRules(context, Protocol.RTM),
                card -> new CardRoutes(() -> unmerged = true),
                journal);
        intake = new BgpIntake(context);
        leftovers = new Leftovers(host);
        merges = context.every(MERGE_MILLIS);
        patientUntilMillis = context.awakeMillis() + (bgpHasRoutes ? CARDS_PATIENCE_MILLIS : 0);
    }

    /** Whether a signal to an engine is for its RTM. */
    public static boolean takes(Signal signal) {
        return signal instanceof Signal.Feed
                || signal instanceof Signal.DownloadAck
                || (signal instanceof Signal.ToProtocol message && message.protocol() == Protocol.RTM);
    }

    @Override
    public Host<CardRoutes> host() {
        return host;
    }

    @Override
    public void receive(String from, Signal signal) {
        if (signal instanceof Signal.ToProtocol message) {
            host.receive(from, message.message());
        } else if (signal instanceof Signal.Feed feed) {
            take(feed);
        } else if (signal instanceof Signal.DownloadAck ack) {
            CardDownload download = downloads.get(from);
            if (download != null && download.lease().equals(ack.lease())) {
                download.acknowledged(ack.number());
            }
        }
    }

    @Override
    public boolean work() {
        boolean more = host.work();
        unmerged |= followLeftovers();
        boolean leased = followLeases();
        if (unmerged && (leased || merges.due())) {
            merge();
        }
        if (untold && !unmerged && (context.awakeMillis() >= patientUntilMillis || allInSyncAfter(Long.MIN_VALUE))) {
            untold = false;
            bgp.accept(tables.localRoutes());
        }
        for (CardDownload download : downloads.values()) {
            converge(download);
            download.send();
        }
        return offer() || more;
    }

    @Override
    public Answer answer(Question question) {
        if (!(question instanceof Question.SetPort port) || !downloads.containsKey(port.card())) {
            return new Answer.Refusal(context.self() + " is no longer the card's RTM; try again");
        }
        List<String> names = requireNonNull(host.protocolFor(port.card())).links().stream()
                .map(Payload.LinkState::name)
                .toList();
        if (!names.contains(port.name())) {
            return new Answer.Refusal(port.card() + " has no interface " + Text.quoted(port.name())
                    + (names.isEmpty() ? "" : "; " + Text.suggestion(port.name(), names)));
        }
        host.say(
                port.card(),
                new Output(
                        EnumSet.of(Output.Flag.PEERS, Output.Flag.ENGINES),
                        new Payload.PortSetting(port.name(), port.enabled())));
        return new Answer.Done();
    }

    private void take(Signal.Feed feed) {
        BgpIntake.Verdict verdict = intake.judge(feed);
        if (verdict == BgpIntake.Verdict.RESTART) {
            closeOffers();
            tables.dropBgp();
            downloads.values().forEach(CardDownload::bgpDropped);
        }
        if (verdict != BgpIntake.Verdict.SKIP) {
            feed.routes().forEach(batch -> apply(batch, feed.live()));
            downloads.values().forEach(download -> download.heard(feed.term().engine(), feed.state()));
        }
        intake.acknowledge(!downloads.isEmpty());
    }

    private void apply(RouteBatch batch, boolean live) {
        CardDownload[] cards = downloads.values().toArray(new CardDownload[0]);
        Offers watching = batch.family() == Family.IPV4 ? offers : null;
        tables.of(batch.family()).apply(Application.BGP, batch, prefix -> {
            for (CardDownload card : cards) {
                card.bgpChanged(batch.family(), prefix, live);
            }
            if (watching != null) {
                watching.bgpChanged(prefix);
            }
        });
    }

    /** Returns whether a download has begun. */
    private boolean followLeases() {
        Map<String, Lease> leases = host.leases();
        boolean begun = false;
        for (String card : context.config().cards().keySet()) {
            CardDownload download = downloads.get(card);
            Lease lease = leases.get(card);
            if (Objects.equals(lease, download == null ? null : download.lease())) {
                continue;
            }
            if (download != null) {
                download.close();
                downloads.remove(card);
            }
            if (offers != null && offers.rip().card().equals(card)) {
                closeOffers();
            }
            if (lease != null) {
                downloads.put(card, new CardDownload(context, card, lease, intake.ask(), tables));
                begun = true;
            }
            intake.acknowledge(!downloads.isEmpty());
        }
        return begun;
    }

    private void merge() {
        unmerged = false;
        Stream<CardRoutes> current = context.config().cards().keySet().stream()
                .map(host::protocolFor)
                .filter(Objects::nonNull);
        Set<Prefix> changed = tables.merge(
                Stream.concat(current, leftovers.remaining().stream()).toList());
        untold |= !changed.isEmpty();
        downloads.values().forEach(download -> download.localChanged(changed));
        if (offers != null) {
            offers.localChanged(changed);
        }
    }

    /** RIP itself would have kept a route until its timeout. A new run hears every valid one within two updates. */
    private boolean followLeftovers() {
        RipConfig rip = context.config().rip();
        long keepMillis =
                rip == null ? CARDS_PATIENCE_MILLIS : rip.settings().timeout().toMillis();
        long relearnMillis = Math.max(
                CARDS_PATIENCE_MILLIS,
                rip == null ? 0 : 2 * rip.settings().update().toMillis());
        return leftovers.follow(context.config().cards().keySet(), context.nowMillis(), keepMillis, relearnMillis);
    }

    private boolean allInSyncAfter(long millis) {
        return context.config().cards().keySet().stream().allMatch(card -> host.inSyncAfter(card, millis));
    }

    /**
     * A card's older entries stay until every card has told this RTM of its own, or the convergence timer ends. Only
     * word from within the lease counts, since the earlier RTM may have heard more than this one.
     */
    private void converge(CardDownload download) {
        boolean late = context.nowMillis() - download.sinceMillis()
                >= context.config().convergenceTimer().toMillis();
        if (unmerged || !(late || allInSyncAfter(download.sinceMillis()))) {
            return;
        }
        download.converged(Application.CONNECTED);
        download.converged(Application.STATIC);
        RipConfig rip = context.config().rip();
        CardRoutes ripCard = rip == null ? null : host.protocolFor(rip.card());
        if (rip == null || late || (ripCard != null && ripCard.heardFrom(Application.RIP))) {
            download.converged(Application.RIP);
        }
    }

    private boolean offer() {
        RipConfig rip = context.config().rip();
        if (offers != null && !offers.rip().equals(rip)) {
            closeOffers();
        }
        CardDownload download = rip == null ? null : downloads.get(rip.card());
        if (rip == null || download == null) {
            return false;
        }
        if (offers == null) {
            offers = new Offers(context, rip, tables);
        }
        return offers.work(
                download.allConverged(), offer -> host.say(rip.card(), Output.to(Output.Flag.PROTOCOLS, offer)));
    }

    private void closeOffers() {
        if (offers != null) {
            offers.close();
            offers = null;
        }
    }
}
