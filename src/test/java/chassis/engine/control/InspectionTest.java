package chassis.engine.control;

import static chassis.engine.control.Network.prefix;
import static chassis.net.Family.IPV4;
import static chassis.net.Family.IPV6;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.policy.Relation;
import chassis.bgp.wire.AttributeText;
import chassis.bgp.wire.ErrorCode;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.MessageType;
import chassis.bgp.wire.Notification;
import chassis.bgp.wire.PathAttributes;
import chassis.engine.control.Simulation.Transport;
import chassis.fabric.status.Clearing;
import chassis.fabric.status.PeerDetails;
import chassis.fabric.status.RibPage;
import chassis.fabric.status.RouteListing;
import chassis.fabric.status.UnavailableException;
import chassis.net.Prefix;
import chassis.redundancy.Direction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an operator can ask the active engine, and have it do. */
class InspectionTest {
    private static final String PREFIX = "203.0.113.0/24";

    private final Network net = new Network(Transport.SOCKET, 2, """
            bgp.originate = ["198.18.0.0/15"]
            bgp.peers.p0 { families = [ipv4, ipv6], next-hop = "2001:db8::100", password = sesame }
            """);

    @BeforeEach
    void load() {
        net.sim.awaitSteady();
        net.load(0, IPV4, 0, 10);
        net.load(0, IPV6, 0, 10);
        net.settle();
    }

    @Test
    void aPathIsShownWithEveryAttributeAndAnUnknownOnePassesOn() {
        net.peer(0)
                .sendRaw(Header.message(
                        MessageType.UPDATE,
                        HexFormat.of()
                                .parseHex(("0000 0044 40010100 40020602010000fde9 400304c0000201 400600"
                                                + " c007080000fde90a000001 c010080002fde900000007 c0200c0000fde90000000100000002 c0f00107 80f10108 18cb0071")
                                        .replace(" ", ""))));
        net.settle();

        RouteListing.Details details =
                net.active().routes(Prefix.parse(PREFIX), false).routes().get(0).details();
        assertThat(details)
                .isEqualTo(new RouteListing.Details(
                        Relation.EXTERNAL,
                        net.peer(0).address,
                        null,
                        0,
                        List.of("rt:65001:7"),
                        List.of("65001:1:2"),
                        null,
                        List.of(),
                        true,
                        "AS65001 10.0.0.1",
                        List.of("240:0x07")));
        assertThat(AttributeText.unknown(net.held(1, PREFIX))).containsExactly("240:0x07");
        net.assertSurvivesFailovers();
    }

    @Test
    void aPeersRoutesComeInPages() {
        List<Prefix> listed = new ArrayList<>();
        RouteListing page = net.active().peerRoutes("p0", Direction.RECEIVE, null, 7);
        while (!page.routes().isEmpty()) {
            page.routes().forEach(route -> listed.add(route.prefix()));
            page = net.active().peerRoutes("p0", Direction.RECEIVE, listed.get(listed.size() - 1), 7);
        }

        assertThat(listed)
                .isEqualTo(net.peer(0).announced.keySet().stream().sorted().toList());
        RouteListing sent = net.active().peerRoutes("p1", Direction.SEND, null, 1);
        assertThat(sent.prefixes()).isEqualTo(11);
        assertThat(sent.routes().get(0).asPath()).isEqualTo("4200000000 65001 100000");
        assertThatThrownBy(() -> net.active().peer("p9")).isInstanceOf(UnavailableException.class);
    }

    @Test
    void aWalkMeetsEveryReceivedRouteOnce() {
        net.load(1, IPV4, 5, 17_000);
        net.sim.await(
                "the table", 60_000, () -> net.active().sessions().get("p1").received() == 16_995);
        Map<String, Map<Prefix, PathAttributes>> walked = Map.of("p0", new HashMap<>(), "p1", new HashMap<>());
        int pages = 0;

        for (long cursor = RibPage.START; cursor != RibPage.END; pages++) {
            RibPage page = net.active().ribPage(cursor);
            page.paths()
                    .forEach((prefix, paths) -> paths.forEach(
                            path -> assertThat(walked.get(path.source().name()).put(prefix, path.attributes()))
                                    .isNull()));
            cursor = page.next();
        }

        assertThat(pages).isGreaterThan(2);
        assertThat(walked).isEqualTo(Map.of("p0", net.peer(0).announced, "p1", net.peer(1).announced));
    }

    @Test
    void softClearsMoveRoutesAndResetNothing() {
        net.onActive(active -> active.operations().clear("p0", Clearing.SOFT_IN, ""));
        assertThat(net.peer(0).refreshes).isEqualTo(2);
        assertThat(net.peer(1).repeats).isZero();

        net.onActive(active -> active.operations().clear("p1", Clearing.SOFT_OUT, ""));
        assertThat(net.peer(1).repeats).isEqualTo(11);
        net.assertSurvivesFailovers();
        assertThat(net.sim.peers).allMatch(peer -> peer.resets.isEmpty());
    }

    @Test
    void aPeersFarewellStaysTextAndOutlivesTheEngineRfc9003() {
        net.peer(0)
                .sendRaw(Notification.saying(ErrorCode.ADMINISTRATIVE_SHUTDOWN, "back at 3\n\033[2J")
                        .encode());
        net.settle();
        net.sim.awaitSteady();
        net.assertSurvivesFailovers();

        PeerDetails details = net.active().peer("p0");
        assertThat(details.status().lastError()).endsWith("(administrative shutdown) \"back at 3??[2J\"");
        assertThat(details.tables().get(IPV6)).isEqualTo(new PeerDetails.Table(true, 10, 10, 0, 0, true, true));
        assertThat(details.session().offered()).contains("ipv4", "ipv6", "extended-messages");
        assertThat(details.md5()).isTrue();
        assertThat(details.toString()).doesNotContain("sesame");
    }

    @Test
    void aResetCarriesTheOperatorsWordsRfc9003() {
        assertThatThrownBy(() -> net.active().clear("p1", Clearing.RESET, "ü".repeat(128)))
                .hasMessageContaining("255 bytes");

        net.onActive(active -> active.operations().clear("p1", Clearing.RESET, "ticket 7"));

        assertThat(net.peer(1).resets).singleElement().asString().endsWith("(administrative reset) \"ticket 7\"");
    }
}
