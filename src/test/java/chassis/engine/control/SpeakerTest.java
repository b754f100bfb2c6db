package chassis.engine.control;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.policy.Policy;
import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.PathAttributes;
import chassis.config.PeerConfig;
import chassis.fabric.status.Event;
import chassis.fabric.status.RouteListing;
import chassis.net.ByteWriter;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.Change;
import chassis.redundancy.EventKind;
import chassis.redundancy.Order;
import chassis.redundancy.Signal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** BGP on the active engine, as its peers see it. */
class SpeakerTest {
    private static final Prefix PREFIX = Workload.prefix(0);

    private final Simulation sim = new Simulation(5, 2, 1, 3, "");
    private final SimPeer feeder = sim.peers.get(0);
    private final SimPeer sink = sim.peers.get(1);

    @ParameterizedTest
    @CsvSource({
        "00ffffffffffffffffffffffffffffff001304, 1/1",
        "ffffffffffffffffffffffffffffffff001204, 1/2",
        "ffffffffffffffffffffffffffffffff001309, 1/3",
        "ffffffffffffffffffffffffffffffff0018020000000021, 3/10"
    })
    void aBadMessageGetsItsNotificationAndTouchesNoOtherSession(String message, String code) {
        sim.awaitSteady();
        feeder.sendRaw(HexFormat.of().parseHex(message));
        sim.time.run(100);
        assertThat(feeder.resets).singleElement().asString().contains("received NOTIFICATION " + code);
        sim.awaitSteady();
        assertThat(sink.resets).isEmpty();
    }

    /** Section 6.8. */
    @Property(tries = 100, seed = "21")
    void aCollisionLeavesOneSessionRfc4271(@ForAll long seed) {
        Simulation own = new Simulation(seed, 1, 1, 2, "");
        SimPeer called = own.peers.get(1);
        own.watching = (from, signal) -> {
            if (signal instanceof Signal.Orders frame
                    && frame.orders().stream().anyMatch(Order.Connect.class::isInstance)) {
                own.time.after(own.random.nextInt(8), () -> own.card("lc0").plug(called, false));
            }
        };
        own.awaitSteady();
        own.time.run(2000);
        assertThat(called.endings).isNotEmpty().allMatch(reason -> reason.contains("6/7"));
        assertThat(own.active().replica().connections()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {0xffffff01, 0xffffff02, 0xffffff03})
    void aWellKnownCommunityKeepsTheRouteInTheChassisRfc1997(int community) {
        PathAttributes open = PathAttributes.of(feeder.address, feeder.config.asn());
        offer(open);
        assertThat(sink.table).containsKey(PREFIX);
        offer(open.edit()
                .put(AttributeType.COMMUNITIES, new ByteWriter().u32(community).toArray())
                .build(feeder.address));
        assertThat(sink.table).isEmpty();
        assertThat(sim.card("lc0").processor.table().size()).isOne();
    }

    @Test
    void aPathThroughTheOwnAsIsKeptButNeverUsed() {
        offer(PathAttributes.of(feeder.address, feeder.config.asn(), sim.config.asn(), 7));
        assertThat(sink.table).isEmpty();
        assertThat(sim.card("lc0").processor.table().size()).isZero();
        assertThat(sim.active().controller.operations().routes(PREFIX, false).routes())
                .extracting(RouteListing.Route::note)
                .containsExactly("AS path loop");
    }

    @Test
    void anEmptyPathFromAnotherAsIsNeverUsed() {
        offer(PathAttributes.of(feeder.address));
        assertThat(sim.active().controller.operations().sessions().get("p0").received())
                .isOne();
        assertThat(sink.table).isEmpty();
    }

    @Test
    void medStaysInTheNeighbouringAs() {
        offer(PathAttributes.of(feeder.address, feeder.config.asn())
                .edit()
                .put(AttributeType.MULTI_EXIT_DISC, new ByteWriter().u32(50).toArray())
                .build(feeder.address));
        assertThat(sink.table.get(PREFIX).edit().get(AttributeType.MULTI_EXIT_DISC))
                .isNull();
        assertThat(feeder.table).isEmpty();
    }

    /** Section 9.2. */
    @Test
    void aRouteThatOutgrowsAMessageIsWithdrawnRfc4271() {
        PathAttributes small = PathAttributes.of(feeder.address, feeder.config.asn());
        offer(small);
        offer(small.edit().put(AttributeType.COMMUNITIES, new byte[4044]).build(feeder.address));
        assertThat(sink.table).isEmpty();
        assertThat(sink.resets).isEmpty();
        assertThat(sim.events(EventKind.BAD_UPDATE)).isNotEmpty();
    }

    @Test
    void anUpdateGroupCrossesTheFabricOnce() {
        Simulation wide = new Simulation(6, 2, 1, 8, "");
        wide.awaitSteady();
        List<Integer> audiences = new ArrayList<>();
        wide.watching = (from, signal) -> {
            if (signal instanceof Signal.Append append) {
                for (Change change : append.entry().changes()) {
                    if (change instanceof Change.Outbound chunk && chunk.bytes().length > Header.BYTES) {
                        audiences.add(chunk.connections().length);
                    }
                }
            }
        };
        Workload workload = new Workload(wide, 3000);
        workload.load(wide.peers.get(0));
        workload.assertConverges();
        assertThat(audiences)
                .as("six peers alike, and one with 2-byte AS numbers")
                .containsOnly(6, 1);
    }

    @Test
    void anAddressThatIsNoPeerIsRefusedAndLogged() {
        sim.awaitSteady();
        PeerConfig known = feeder.config;
        PeerConfig unknown = new PeerConfig(
                "stranger",
                IpAddress.parse("192.0.2.99"),
                179,
                64999,
                "lc0",
                true,
                Policy.ALL,
                Policy.ALL,
                known.holdTime(),
                known.connectRetry(),
                null,
                null,
                null,
                known.routing(),
                known.security(),
                null);
        SimPeer stranger = new SimPeer(sim, unknown, true);
        sim.time.run(900);
        assertThat(stranger.endings).isNotEmpty().containsOnly("the router closed the connection");
        assertThat(sim.events(EventKind.CONNECTION_REFUSED))
                .extracting(Event::subject)
                .containsExactly("192.0.2.99");
    }

    private void offer(PathAttributes attributes) {
        sim.awaitSteady();
        feeder.change(Map.of(PREFIX, attributes));
        sim.time.run(100);
    }
}
