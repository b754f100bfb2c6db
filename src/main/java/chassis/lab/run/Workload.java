package chassis.lab.run;

import static java.util.Objects.requireNonNull;

import chassis.bgp.policy.Policy;
import chassis.config.ChassisConfig;
import chassis.config.NodeConfig;
import chassis.config.PeerConfig;
import chassis.config.PortConfig;
import chassis.config.RipConfig;
import chassis.config.TcpPeers;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.lab.host.LabException;
import chassis.lab.host.Pause;
import chassis.lab.model.Figures;
import chassis.lab.model.Member;
import chassis.lab.model.Model;
import chassis.lab.peer.Feed;
import chassis.lab.peer.GeneratedFeed;
import chassis.lab.peer.NeighbourSettings;
import chassis.lab.peer.Neighbourhood;
import chassis.lab.peer.PathGenerator;
import chassis.lab.peer.PeerOrder;
import chassis.lab.peer.PeerSettings;
import chassis.lab.peer.RecordedFeed;
import chassis.lab.peer.Replay;
import chassis.lab.scenario.ChassisPlan;
import chassis.lab.scenario.NeighbourPlan;
import chassis.lab.scenario.PeerPlan;
import chassis.lab.scenario.Scenario;
import chassis.mrt.MrtException;
import chassis.net.Endpoint;
import chassis.rip.CircuitSettings;
import chassis.rip.RipSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The peers' routes and the probes. Once the table is loaded everywhere, the churn and the traffic begin by themselves. */
final class Workload implements AutoCloseable {
    private static final Duration AUDIT_INTERVAL = Duration.ofMillis(200);

    private record Prepared(PeerSettings settings, Feed feed, PathGenerator paths) {}

    private final Scenario scenario;
    private final ChassisConfig chassis;
    private final Journal journal;
    private final List<Prepared> prepared = new ArrayList<>();
    private final List<NeighbourSettings> neighbours = new ArrayList<>();
    private final List<CompletableFuture<Void>> background = new CopyOnWriteArrayList<>();
    private final Neighbourhood peers;
    private final Audit audit;
    private final Replays replays = new Replays();
    private volatile Optional<String> unloaded = Optional.of("the peers have not started");
    private volatile boolean stopped;

    Workload(Scenario scenario, ChassisConfig chassis, Journal journal, Consumer<String> warnings) {
        this.scenario = scenario;
        this.chassis = chassis;
        this.journal = journal;
        List<Member> members = new ArrayList<>();
        for (PeerPlan plan : scenario.peers()) {
            PeerConfig peer = requireNonNull(chassis.peers().get(plan.name()));
            members.add(new Member(
                    plan.name(),
                    plan.address(),
                    plan.asn(),
                    peer.importPolicy().equals(Policy.ALL),
                    peer.exportPolicy().equals(Policy.ALL)));
            prepared.add(prepare(plan, peer, warnings));
        }
        Member router = new Member("chassis", ChassisPlan.ADDRESS, chassis.asn(), true, true);
        Model model = new Model(router, members, chassis.cards().keySet(), scenario.seed());
        RipConfig rip = chassis.rip();
        chassis.cards().values().stream()
                .flatMap(card -> card.ports().values().stream())
                .flatMap(port -> port.addresses().stream())
                .forEach(own -> model.local()
                        .addStatic(
                                own.subnet(),
                                own.address(),
                                rip != null && rip.offers(Application.CONNECTED, own.subnet())));
        for (LocalRoute route : chassis.staticRoutes()) {
            model.local()
                    .addStatic(
                            route.prefix(),
                            route.nextHop(),
                            rip != null && rip.offers(Application.STATIC, route.prefix()));
        }
        for (NeighbourPlan plan : scenario.chassis().neighbours()) {
            RipSettings settings = requireNonNull(rip).settings();
            model.local().addNeighbour(plan.name(), settings.timeout().toMillis());
            neighbours.add(prepare(plan, rip));
        }
        peers = new Neighbourhood(model, journal::note);
        audit = new Audit(chassis.cards().values(), peers);
    }

    Neighbourhood peers() {
        return peers;
    }

    Replays replays() {
        return replays;
    }

    void start() {
        int routes = prepared.stream().mapToInt(peer -> peer.feed.size()).sum()
                + neighbours.stream()
                        .mapToInt(neighbour -> neighbour.routes().size())
                        .sum();
        journal.milestone(String.format(Locale.ROOT, "start the peers, with %,d routes", routes));
        try {
            for (Prepared peer : prepared) {
                PortConfig port = PortConfig.holding(
                        chassis.cards().values(), peer.settings.local().address());
                if (port == null) {
                    peers.start(peer.settings, peer.feed, peer.paths);
                } else {
                    peers.start(peer.settings, port, peer.feed, peer.paths);
                }
            }
            for (NeighbourSettings neighbour : neighbours) {
                peers.start(neighbour);
            }
        } catch (IOException e) {
            throw new LabException(String.valueOf(e.getMessage()));
        }
        background.add(Pause.inBackground("load", this::awaitLoad));
    }

    /** What is missing, until the table has been loaded. */
    Optional<String> unloaded() {
        return unloaded;
    }

    /** Has every peer change its routes at the rate that it began with. */
    void churn() {
        scenario.peers().forEach(peer -> peers.order(peer.name(), new PeerOrder.SetChurn(peer.churn())));
    }

    /** Ends the churn and has every peer read. The traffic goes on. */
    void quieten() {
        for (PeerPlan peer : scenario.peers()) {
            peers.order(peer.name(), new PeerOrder.SetChurn(0));
            peers.order(peer.name(), new PeerOrder.SetReading(true));
        }
    }

    Optional<String> divergence() {
        return audit.difference();
    }

    /** Ends the traffic, and gives the final figures. */
    Figures finish() {
        stopped = true;
        // The load's thread comes before the probers that it adds.
        for (int i = 0; i < background.size(); i++) {
            Pause.until(background.get(i));
        }
        return peers.ask(Model::figures);
    }

    @Override
    public void close() {
        stopped = true;
        peers.close();
    }

    private void awaitLoad() {
        for (Optional<String> missing = audit.difference(); missing.isPresent(); missing = audit.difference()) {
            unloaded = missing;
            if (stopped) {
                return;
            }
            Pause.of(AUDIT_INTERVAL);
        }
        peers.tell(Model::cardsConverged);
        churn();
        replays.start(peers);
        for (NodeConfig card : chassis.cards().values()) {
            Prober prober = new Prober(card, scenario.traffic(), peers);
            background.add(Pause.inBackground(card.name() + "-probes", () -> prober.run(() -> stopped)));
        }
        journal.milestone(String.format(
                Locale.ROOT,
                "table loaded: %,d prefixes; %,d changes and %,d probes a second from here on",
                peers.ask(Model::routes),
                scenario.peers().stream().mapToInt(PeerPlan::churn).sum(),
                scenario.traffic().probesPerSecond() * chassis.cards().size()));
        unloaded = Optional.empty();
    }

    private static NeighbourSettings prepare(NeighbourPlan plan, RipConfig rip) {
        CircuitSettings circuit = rip.settings().circuits().stream()
                .filter(other -> requireNonNull(other.neighbour()).address().equals(plan.address()))
                .findAny()
                .orElseThrow();
        return new NeighbourSettings(
                plan.name(),
                requireNonNull(circuit.neighbour()),
                rip.listen(),
                rip.settings().update(),
                circuit.keys(),
                plan.routes());
    }

    private Endpoint listener(PeerConfig peer) {
        TcpPeers.Neighbour onPort = new TcpPeers(() -> chassis).at(peer.address());
        return onPort == null
                ? requireNonNull(chassis.node(peer.card()).bgpListen())
                : new Endpoint(onPort.local(), TcpPeers.BGP_PORT);
    }

    private Prepared prepare(PeerPlan plan, PeerConfig peer, Consumer<String> warnings) {
        PeerSettings settings = new PeerSettings(
                plan.name(),
                plan.asn(),
                new Endpoint(plan.address(), peer.port()),
                plan.passive(),
                plan.holdTime(),
                plan.grace(),
                chassis.asn(),
                listener(peer));
        PathGenerator paths = new PathGenerator(plan.asn(), plan.address(), scenario.seed());
        if (plan.replay() != null) {
            replays.add(plan.name(), Replay.read(plan.replay(), paths, warnings));
        }
        PeerPlan.Recording recording = plan.recording();
        if (recording == null) {
            return new Prepared(
                    settings, GeneratedFeed.generate(scenario.seed(), plan.skip(), plan.routes(), paths), paths);
        }
        try {
            Feed feed = RecordedFeed.read(recording.file(), recording.peer(), plan.routes(), paths, warnings);
            if (feed.size() == 0) {
                String from = recording.peer() == null ? "" : " from " + recording.peer();
                throw plan.source().get("mrt").error(recording.file() + " has no usable IPv4 route" + from);
            }
            return new Prepared(settings, feed, paths);
        } catch (MrtException e) {
            throw plan.source().get("mrt").error(String.valueOf(e.getMessage()));
        }
    }
}
