package chassis.engine.protocol;

import static chassis.engine.protocol.Rig.numbered;
import static chassis.engine.protocol.Rig.route;
import static chassis.engine.protocol.Rig.staticRoute;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.engine.protocol.Rig.Sent;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.overlay.Payload.Offer;
import chassis.rip.Counter;
import chassis.rip.Entry;
import chassis.rip.Key;
import chassis.rip.Key.Algorithm;
import chassis.rip.Message;
import chassis.rip.Message.Command;
import chassis.rip.RipSettings;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sections are those of RFC 2453. */
class RipProtocolTest {
    private static final String A = "192.0.2.2";
    private static final String B = "198.51.100.2";
    private static final String NET = "10.1.0.0/16";

    private Rig rig = new Rig("");

    @Test
    void startsWithARequestAndItsOwnNetworksToTheGroup() {
        assertThat(rig.sent).allMatch(one -> one.to().toString().equals("224.0.0.9:520"));
        assertThat(rig.sent)
                .filteredOn(one -> one.message().asksForWholeTable())
                .extracting(Sent::via)
                .containsExactly("eth1", "eth2");
        assertThat(rig.said("eth1")).containsExactly("192.0.2.0/24 1", "198.51.100.0/24 1");
    }

    @Test
    void periodicUpdatesAreJitteredBySection38() {
        rig.pass(1_000_000);
        List<Sent> updates = rig.responses("eth1");
        List<Long> gaps = IntStream.range(1, updates.size())
                .mapToObj(i -> updates.get(i).millis() - updates.get(i - 1).millis())
                .toList();
        assertThat(gaps).allMatch(gap -> gap >= 25_000 && gap <= 35_100);
        assertThat(gaps.stream().distinct()).hasSizeGreaterThan(10);
    }

    @ParameterizedTest
    @CsvSource({"poisoned-reverse, 10.1.0.0/16 16", "simple, ''", "off, 10.1.0.0/16 6"})
    void passesARouteOnWithItsCostAndTagAndSplitsTheHorizon(String mode, String back) {
        rig = new Rig("cost = 4, split-horizon = " + mode);
        rig.hear(A, Entry.of(Prefix.parse(NET), 77, Entry.SENDER, 2));
        rig.pass(100);
        assertThat(rig.installed).containsEntry(NET, A + " 6");
        assertThat(rig.entries("eth2")).containsExactly(Entry.of(Prefix.parse(NET), 77, Entry.SENDER, 6));
        assertThat(String.join("", rig.said("eth1"))).isEqualTo(back);
    }

    @Test
    void triggeredUpdatesWaitAndCoalesceBySection3101() {
        rig.hear(A, route(NET, 1));
        rig.pass(100);
        rig.hear(A, route(NET, 2));
        rig.pass(900);
        assertThat(rig.sent).isEmpty();
        rig.hear(A, route(NET, 3));
        rig.pass(4200);
        assertThat(rig.said("eth2")).containsExactly(NET + " 4");
    }

    @Test
    void choosesBetweenNeighboursBySection392() {
        rig.hear(A, route(NET, 3), route("10.2.0.0/16", 15), route("192.0.2.0/24", 1));
        rig.hear(B, route(NET, 3), route(NET, 16));
        rig.pass(90_000);
        assertThat(rig.installed).containsOnlyKeys(NET).containsValue(A + " 4");
        rig.hear(B, route(NET, 3));
        rig.pass(100);
        assertThat(rig.installed).as("an equal route, halfway to the timeout").containsValue(B + " 4");
        rig.hear(B, route(NET, 9));
        rig.pass(100);
        assertThat(rig.installed).as("a worse one from the same router").containsValue(B + " 10");
        rig.hear(A, route(NET, 8));
        rig.pass(100);
        assertThat(rig.installed).containsValue(A + " 9");
        rig.hear(A, route(NET, 16));
        rig.pass(100);
        assertThat(rig.installed).isEmpty();
    }

    @Test
    void aRouteTimesOutAndIsThenCollectedBySection38() {
        rig.hear(A, route(NET, 1));
        rig.pass(179_900);
        assertThat(rig.installed).containsKey(NET);
        rig.pass(100);
        assertThat(rig.installed).isEmpty();
        assertThat(rig.said("eth2")).contains(NET + " 16");
        rig.pass(60_000);
        rig.hear(A, route(NET, 16));
        rig.pass(59_900);
        assertThat(rig.said("eth2")).contains(NET + " 16");
        rig.pass(40_000);
        assertThat(rig.said("eth2")).isNotEmpty().noneMatch(entry -> entry.startsWith(NET));
        assertThat(rig.count(Counter.ROUTES_EXPIRED)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.9, 192.0.2.9", "198.51.100.9, " + A, "192.0.2.1, " + A, "192.0.2.255, " + A})
    void takesANextHopOnlyOnTheSameNetworkBySection44(String given, String used) {
        rig.hear(A, Entry.of(Prefix.parse(NET), 0, IpAddress.parse(given), 1));
        rig.pass(100);
        assertThat(rig.installed).containsEntry(NET, used + " 2");
    }

    @Test
    void answersRequestsBySection391() {
        rig.hear(A, route(NET, 1));
        rig.ask(A, Entry.WHOLE_TABLE);
        rig.ask(A + ":4000", route(NET, 16), route("10.9.0.0/16", 0));
        rig.ask(A + ":4001");
        rig.ask("203.0.113.5", Entry.WHOLE_TABLE);
        rig.pass(100);
        assertThat(rig.said(A + ":520")).containsExactly(NET + " 16", "192.0.2.0/24 1", "198.51.100.0/24 1");
        assertThat(rig.said(A + ":4000")).containsExactly(NET + " 2", "10.9.0.0/16 16");
        assertThat(rig.said(A + ":4001")).isEmpty();
        assertThat(rig.said("203.0.113.5:520")).isEmpty();
        IntStream.range(0, 20).forEach(port -> rig.ask(A + ":" + (5000 + port), Entry.WHOLE_TABLE));
        assertThat(rig.count(Counter.REQUESTS_UNANSWERED)).isEqualTo(4);
    }

    @Test
    void aPassiveInterfaceOnlyListens() {
        rig = new Rig("passive = on");
        rig.hear(A, route(NET, 1));
        rig.ask(A, Entry.WHOLE_TABLE);
        rig.pass(40_000);
        assertThat(rig.sent).isEmpty();
        assertThat(rig.installed).containsKey(NET);
    }

    @Test
    void splitsTheHorizonForEachUnicastNeighbour() {
        rig = new Rig("neighbours = [\"127.0.0.2:5520\", { address = 127.0.0.3, cost = 5 }, " + A + "]");
        assertThat(rig.responses(A + ":520")).extracting(Sent::via).containsOnly("eth1");
        rig.hear("127.0.0.3", route(NET, 1));
        rig.hear(A, route("10.2.0.0/16", 1));
        rig.pass(100);
        assertThat(rig.said("127.0.0.2:5520")).containsExactly(NET + " 6", "10.2.0.0/16 2");
        assertThat(rig.said("127.0.0.3:520")).containsExactly(NET + " 16", "10.2.0.0/16 2");
        assertThat(rig.said("eth1")).containsExactly(NET + " 6", "10.2.0.0/16 16");
        rig.link("eth1", false);
        rig.hear(A, route("10.2.0.0/16", 1));
        rig.pass(40_000);
        assertThat(rig.said(A + ":520")).isEmpty();
        assertThat(rig.installed).containsOnlyKeys(NET);
    }

    @Test
    void aLinkThatGoesDownTakesItsRoutesAlong() {
        rig.hear(A, route(NET, 1));
        rig.pass(6000);
        rig.link("eth1", false);
        rig.pass(100);
        assertThat(rig.installed).isEmpty();
        assertThat(rig.said("eth2")).containsExactly(NET + " 16", "192.0.2.0/24 16");
        assertThat(rig.said("eth1")).isEmpty();
        rig.link("eth1", true);
        rig.pass(100);
        assertThat(rig.sent).anyMatch(one -> one.message().asksForWholeTable());
        assertThat(rig.said("eth1")).contains("192.0.2.0/24 1");
    }

    @Test
    void aRedistributedRouteHidesALearnedOneUntilItIsTakenBack() {
        rig = new Rig("redistribute-metric = 5, redistribute-tag = 9");
        Prefix net = Prefix.parse(NET);
        rig.hear(A, route(NET, 1));
        rig.take(new Offer(false, List.of(staticRoute(net, "192.0.2.9")), List.of()));
        rig.pass(6000);
        assertThat(rig.entries("eth1")).containsExactly(Entry.of(net, 9, IpAddress.parse("192.0.2.9"), 5));
        assertThat(rig.entries("eth2")).containsExactly(Entry.of(net, 9, Entry.SENDER, 5));
        rig.take(new Offer(true, List.of(staticRoute(net, "192.0.2.9")), List.of()));
        rig.pass(100);
        assertThat(rig.sent).as("an RTM that takes over changes nothing").isEmpty();
        rig.take(new Offer(true, List.of(), List.of()));
        rig.pass(100);
        assertThat(rig.said("eth2")).containsExactly(NET + " 2");
    }

    @Test
    void aNewConfigurationKeepsTheRoutesOfTheCircuitsThatStay() {
        rig.hear(A, route(NET, 1));
        rig.hear(B, route("10.2.0.0/16", 1));
        rig.configure("interfaces = [eth2]");
        rig.pass(100);
        assertThat(rig.installed).containsOnlyKeys("10.2.0.0/16");
        assertThat(rig.said("eth2")).contains(NET + " 16", "192.0.2.0/24 16");
    }

    @ParameterizedTest
    @CsvSource({
        A + ",      0202,                                             MALFORMED",
        A + ",      0902000000020000 0a010000ffff00000000000000000001, MALFORMED",
        A + ",      0200000000020000 0a010000ffff00000000000000000001, MALFORMED",
        A + ",      0202000000020000 0a010000ffff000000000000000001,   MALFORMED",
        A + ",      02020000ffff0003 ffff0110000000000000000000000000, MALFORMED",
        A + ",      0201000000020000 0a000000000000000000000000000001, WRONG_VERSION",
        A + ",      02020000ffff0002 61000000000000000000000000000000, UNAUTHENTICATED",
        A + ",      0202000000020000 0a010000ffff00000000000000000000, BAD_ROUTES",
        A + ",      0202000000020000 0a010000ffff000000000000ffffffff, BAD_ROUTES",
        A + ",      0202000000070000 0a010000ffff00000000000000000001, BAD_ROUTES",
        A + ":521,  0202000000020000 0a010000ffff00000000000000000001, NOT_FROM_NEIGHBOUR",
        "192.0.3.2, 0202000000020000 0a010000ffff00000000000000000001, NOT_FROM_NEIGHBOUR"
    })
    void countsAndIgnoresWhatIsWrong(String source, String hex, Counter counter) {
        rig.hear(source, HexFormat.of().parseHex(hex.replace(" ", "")));
        rig.pass(100);
        assertThat(rig.installed).isEmpty();
        assertThat(rig.count(counter)).isEqualTo(1);
        assertThat(rig.rip.status(0).lastProblem()).contains(source);
    }

    @Test
    void authenticatesAndRefusesReplaysByRfc4822() {
        rig = new Rig("authentication { type = hmac-sha-256, key-id = 3, key = sesame }");
        Key key = new Key(Algorithm.HMAC_SHA_256, 3, "sesame");
        assertThat(rig.sent).allMatch(one -> one.message().seal().sequence() == Rig.START_MILLIS / 1000);
        rig.hear(A, route(NET, 1));
        rig.hear(A, signed(1, new Key(Algorithm.HMAC_SHA_256, 3, "barley"), 900));
        rig.hear(A, signed(1, new Key(Algorithm.HMAC_SHA_256, 4, "sesame"), 900));
        rig.hear(A, signed(1, new Key(Algorithm.PASSWORD, 3, "sesame"), 900));
        assertThat(rig.count(Counter.UNAUTHENTICATED)).isEqualTo(4);
        rig.hear(A, signed(2, key, 50));
        rig.hear(A, signed(3, key, 50));
        rig.hear(A, signed(16, key, 49));
        rig.pass(100);
        assertThat(rig.installed).containsEntry(NET, A + " 4");
        assertThat(rig.count(Counter.REPLAYED)).isEqualTo(1);
        assertThat(rig.rip.status(9).toString()).contains("hmac-sha-256 key 3").doesNotContain("sesame");
        rig.pass(180_000);
        rig.hear(A, signed(5, key, 0));
        rig.pass(100);
        assertThat(rig.installed).as("a router that was gone counts afresh").containsEntry(NET, A + " 6");
    }

    @Test
    void aFullTableRefusesMoreAndIsSentAtALimitedRate() {
        rig.take(new Offer(
                true,
                IntStream.range(0, 21_000)
                        .mapToObj(i -> staticRoute(numbered(i), "203.0.113.1"))
                        .toList(),
                List.of()));
        for (int i = 30_000; i < 36_000; i++) {
            rig.hear(A, Entry.of(numbered(i), 0, Entry.SENDER, 1));
        }
        assertThat(rig.rip.status(0).routeCount()).isEqualTo(RipSettings.MAX_ROUTES);
        assertThat(rig.count(Counter.ROUTES_REFUSED)).isEqualTo(2002);
        assertThat(rig.rip.checkpoint().length).isLessThan(3 << 20);
        rig.pass(2500);
        assertThat(rig.installed).hasSize(4998);
        assertThat(rig.said("eth2").stream().distinct().count()).isEqualTo(24_998);
        assertThat(rig.responses("eth2").stream()
                        .collect(Collectors.groupingBy(Sent::millis, Collectors.counting()))
                        .values())
                .allMatch(packets -> packets <= 64);
    }

    private static byte[] signed(int metric, Key key, long sequence) {
        return Message.encode(Command.RESPONSE, List.of(route(NET, metric)), key, sequence);
    }
}
