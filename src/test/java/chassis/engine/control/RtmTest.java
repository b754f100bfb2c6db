package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.PathAttributes;
import chassis.engine.rtm.RouteTableManager;
import chassis.fib.Application;
import chassis.fib.ForwardingEntry;
import chassis.fib.LocalRoute;
import chassis.fib.RouteBatch;
import chassis.fib.Selection;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.EventKind;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.EngineMessage;
import chassis.redundancy.overlay.Output;
import chassis.redundancy.overlay.Payload;
import chassis.redundancy.overlay.Protocol;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The RTM as a protocol of its own, from BGP's table and the cards' messages to the cards' tables. */
class RtmTest {
    private static final int ROUTES = 300;
    private static final String APART = "line-cards.lc0.bindings.rtm = [re1], binding.hold-down = 1s";
    private static final IpAddress RIP_HOP = IpAddress.parse("198.51.100.2");
    private static final Prefix SHARED = Workload.prefix(0);
    private static final Prefix OWN = Prefix.parse("172.16.0.0/24");

    private Simulation sim;
    private Workload workload;

    @Test
    void aHotStandbyTakesOverWithoutAskingBgpForTheTable() {
        start(1, APART);
        assertThat(sim.active().name).isEqualTo("re0");
        assertThat(rtm("lc0")).isEqualTo("re1");
        AtomicInteger fed = new AtomicInteger();
        sim.watching = (from, signal) -> {
            if (signal instanceof Signal.Feed feed) {
                feed.routes().forEach(batch -> fed.addAndGet(batch.size()));
            }
        };
        long incarnation = entry("lc0", SHARED).signature().incarnation();
        sim.engine("re1").kill();
        runWithWholeTables(2000);

        assertThat(rtm("lc0")).isEqualTo("re0");
        assertThat(entry("lc0", SHARED).signature().incarnation()).isGreaterThan(incarnation);
        assertThat(fed).hasValue(0);
        workload.assertUnnoticed();
    }

    @Test
    void theLeastDistanceWinsOnEveryCard() {
        start(1, APART);
        learn(true, List.of(SHARED, OWN), List.of());
        link(true);
        sim.time.run(500);
        for (String card : sim.config.cards().keySet()) {
            assertThat(application(card, SHARED)).isEqualTo(Application.BGP);
            assertThat(application(card, OWN)).isEqualTo(Application.RIP);
            assertThat(application(card, Prefix.parse("198.51.100.0/24"))).isEqualTo(Application.CONNECTED);
        }

        Map<Prefix, PathAttributes> withdrawal = new HashMap<>();
        withdrawal.put(SHARED, null);
        sim.peers.get(0).change(withdrawal);
        sim.time.run(500);
        assertThat(entry("lc1", SHARED).nextHop()).isEqualTo(RIP_HOP);

        link(false);
        sim.time.run(500);
        assertThat(sim.card("lc1").processor.table().size())
                .as("routes over a link that is down")
                .isEqualTo(ROUTES - 1);
    }

    @Test
    void theRestartOfRipsCardTakesNoEntryFromAnotherUntilRipHasHadTimeToLearnIt() {
        start(1, APART);
        Prefix gone = Prefix.parse("172.16.1.0/24");
        learn(true, List.of(OWN, gone), List.of());
        sim.time.run(500);

        sim.start("lc0");
        learn(true, List.of(), List.of());
        sim.time.run(3000);
        assertThat(entry("lc1", OWN)).isNotNull();
        assertThat(entry("lc1", gone)).isNotNull();

        learn(false, List.of(OWN), List.of());
        sim.time.run(2500);
        assertThat(entry("lc1", OWN)).isNotNull();
        assertThat(entry("lc1", gone)).isNull();
    }

    @Test
    void aBgpTakeoverLeavesRipsEntriesAloneEvenWhenItPurges() {
        start(1, APART + ", line-cards.lc1.bindings.rtm = [re1], forwarding.recovery = purge");
        learn(true, List.of(OWN), List.of());
        sim.time.run(500);
        ForwardingEntry before = entry("lc0", OWN);
        sim.engine("re0").kill();
        sim.time.run(3000);

        assertThat(sim.events(EventKind.TABLE_PURGED)).isNotEmpty();
        assertThat(entry("lc0", OWN)).isNotNull().isEqualTo(before);
    }

    @Test
    void anRtmThatHasNotHeardFromBgpTouchesNoneOfItsEntries() {
        start(1, APART + ", line-cards.lc1.bindings.rtm = [re1]");
        sim.losing = (to, signal) -> signal instanceof Signal.Feed;
        sim.engine("re0").crashRtm();
        sim.engine("re1").crashRtm();
        learn(true, List.of(SHARED, Workload.prefix(1), OWN), List.of());
        runWithWholeTables(3000);
        learn(false, List.of(), List.of(SHARED));
        runWithWholeTables(1000);

        assertThat(application("lc0", OWN)).isEqualTo(Application.RIP);
        assertThat(application("lc0", SHARED)).isEqualTo(Application.BGP);
        assertThat(application("lc0", Workload.prefix(1))).isEqualTo(Application.BGP);
    }

    @Test
    void ripIsOfferedWhatItRedistributesAndKeepsItThroughAFailover() {
        Set<Prefix> offered = new HashSet<>();
        sim = new Simulation(
                1, 2, 1, 2, "rip.neighbours = [192.0.2.9], rip.redistribute = [bgp], rip.bgp-prefixes = [10.0.0.0/22]");
        sim.watching = (from, signal) -> {
            if (signal instanceof Signal.FromProtocol answer
                    && answer.message() instanceof EngineMessage.Receipt receipt) {
                receipt.outputs().forEach(output -> {
                    Payload.Offer offer = (Payload.Offer) output.payload();
                    offered.removeIf(prefix -> offer.whole() || offer.gone().contains(prefix));
                    offer.present().forEach(route -> offered.add(route.prefix()));
                });
            }
        };
        learn(true, List.of(), List.of());
        load();
        assertThat(offered)
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(0, 4).mapToObj(Workload::prefix).toList());

        sim.active().kill();
        for (int step = 0; step < 300; step++) {
            sim.time.run(10);
            assertThat(offered).hasSize(4);
        }
        Map<Prefix, PathAttributes> withdrawal = new HashMap<>();
        withdrawal.put(SHARED, null);
        sim.peers.get(0).change(withdrawal);
        sim.time.run(1000);
        assertThat(offered).hasSize(3).doesNotContain(SHARED);
    }

    @Test
    void aStandbyGetsTheWholeTableWhileRoutesKeepChanging() {
        sim = new Simulation(1, 2, 1, 1, APART);
        workload = new Workload(sim, RouteBatch.ROUTES + ROUTES);
        sim.awaitSteady();
        workload.load(sim.peers.get(0));
        workload.churn(sim.peers);
        sim.time.run(1000);
        AtomicInteger whole = new AtomicInteger();
        sim.losing = (to, signal) -> {
            if (to.equals("re0")
                    && signal instanceof Signal.Feed feed
                    && feed.stream() > 1
                    && feed.state().drained()) {
                whole.incrementAndGet();
            }
            return false;
        };
        sim.engine("re0").crashRtm();
        sim.time.run(3000);

        assertThat(whole).hasPositiveValue();
        workload.assertConverges();
    }

    @Test
    void anRtmThatIsBehindOnOneCardSweepsNothingFromAnother() {
        start(1, "");
        sim.cut("lc0", "re1");
        learn(true, List.of(OWN), List.of());
        sim.time.run(1000);
        sim.losing = (to, signal) -> to.equals("re0") && RouteTableManager.takes(signal);
        sim.time.run(2000);
        assertThat(rtm("lc1")).isEqualTo("re1");
        assertThat(application("lc1", OWN)).isEqualTo(Application.RIP);

        learn(true, List.of(), List.of());
        sim.heal();
        sim.time.run(1000);
        assertThat(application("lc1", OWN)).isNull();
    }

    @Test
    void anEngineThatStartsWhileACardIsDownHasTheStaticRoutesWhenItTakesOver() {
        String route = "static-routes = [{ prefix = \"" + OWN + "\", next-hop = 192.0.2.9 }]";
        sim = new Simulation(1, 2, 2, 1, "bgp.redistribute = [static]", Simulation.Transport.SOCKET, route);
        sim.awaitSteady();
        sim.card("lc1").kill();
        sim.start("re1");
        sim.time.run(2000);
        sim.engine("re0").kill();
        for (int step = 0; step < 600; step++) {
            sim.time.run(10);
            assertThat(sim.peers.get(0).table).as(sim::story).containsKey(OWN);
        }
        assertThat(sim.active().name).isEqualTo("re1");
    }

    @Test
    void anEngineThatIsCutOffFromEveryCardForgetsNone() {
        sim = new Simulation(1, 1, 2, 0, "");
        learn(true, List.of(OWN), List.of());
        sim.time.run(3000);
        sim.cut("lc0", "re0");
        sim.cut("lc1", "re0");
        sim.time.run(70_000);
        sim.heal();
        sim.time.run(1000);
        assertThat(sim.events(EventKind.BINDING_DROPPED)).isEmpty();
        assertThat(application("lc1", OWN)).isEqualTo(Application.RIP);

        sim.card("lc0").kill();
        sim.time.run(61_000);
        assertThat(application("lc1", OWN)).isNull();
        assertThat(sim.events(EventKind.BINDING_DROPPED))
                .singleElement()
                .matches(event -> event.text().contains("re0 forgets the card"));
    }

    @Test
    void aNextHopOnALinkThatIsUpOutlivesAWiderOneThatIsDown() {
        start(1, "");
        link(true);
        learn(true, List.of(OWN), List.of());
        SimCard card = sim.card("lc0");
        InterfaceAddress wider = new InterfaceAddress(IpAddress.parse("198.51.0.1"), 16);
        card.run(() -> card.switchboard.arrived(new Payload.LinkState("eth2", false, List.of(wider))));
        sim.time.run(500);
        assertThat(application("lc0", OWN)).isEqualTo(Application.RIP);
    }

    /** Promises 5 and 6. */
    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
    void noFailureOfAnRtmRemovesAnEntry(@ForAll long seed) {
        start(seed, APART);
        sim.loss = 0.02;
        for (int step = 0; step < 8; step++) {
            SimEngine engine = sim.engine("re" + sim.random.nextInt(2));
            switch (sim.random.nextInt(4)) {
                case 0 -> engine.crashRtm();
                case 1 -> sim.losing = (to, signal) -> to.equals(engine.name) && RouteTableManager.takes(signal);
                case 2 -> sim.losing = (to, signal) -> false;
                default -> {
                    sim.awaitSteady();
                    sim.start(engine.name);
                }
            }
            runWithWholeTables(sim.random.nextInt(1200));
        }
        sim.losing = (to, signal) -> false;
        workload.churn(sim.peers);
        sim.engine("re1").crashRtm();
        sim.time.run(1500);
        workload.assertConverges();
    }

    private void start(long seed, String settings) {
        sim = new Simulation(seed, 2, 2, 2, settings);
        load();
    }

    private void load() {
        workload = new Workload(sim, ROUTES);
        sim.awaitSteady();
        workload.load(sim.peers.get(0));
        workload.assertConverges();
        sim.time.run(1000);
    }

    private void runWithWholeTables(long millis) {
        for (long done = 0; done < millis; done += 5) {
            sim.time.run(5);
            for (String card : sim.config.cards().keySet()) {
                assertThat(sim.card(card).processor.table().count(Selection.ALL.application(Application.BGP)))
                        .as(sim::story)
                        .isEqualTo(ROUTES);
            }
        }
    }

    private void learn(boolean whole, List<Prefix> present, List<Prefix> gone) {
        List<LocalRoute> routes = present.stream()
                .map(prefix -> new LocalRoute(Application.RIP, prefix, RIP_HOP, 2))
                .toList();
        SimCard card = sim.card("lc0");
        Payload payload = new Payload.Routes(Application.RIP, whole, routes, gone);
        card.run(() -> card.switchboard.forward(Protocol.RIP, Output.to(Output.Flag.RTM, payload)));
    }

    private void link(boolean up) {
        SimCard card = sim.card("lc0");
        InterfaceAddress address = new InterfaceAddress(IpAddress.parse("198.51.100.1"), 24);
        card.run(() -> card.switchboard.arrived(new Payload.LinkState("eth1", up, List.of(address))));
    }

    private String rtm(String card) {
        return sim.card(card).switchboard.bindings().get("rtm").active();
    }

    private ForwardingEntry entry(String card, Prefix prefix) {
        return sim.card(card).processor.table().lookup(prefix.address());
    }

    private Application application(String card, Prefix prefix) {
        return sim.card(card).processor.table().application(prefix);
    }
}
