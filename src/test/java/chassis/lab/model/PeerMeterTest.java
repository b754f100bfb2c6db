package chassis.lab.model;

import static chassis.lab.model.Bench.A;
import static chassis.lab.model.Bench.B;
import static chassis.lab.model.Bench.CHASSIS;
import static chassis.lab.model.Bench.SINK;
import static chassis.lab.model.Bench.path;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.AttributeType;
import chassis.bgp.wire.PathAttributes;
import chassis.net.Prefix;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each counter counts the damage that it is named for, and nothing else. */
class PeerMeterTest {
    private static final String NET = "198.51.100.0/24";

    private final Bench bench = new Bench();
    private final PathAttributes route = path(A, 1);

    @BeforeEach
    void load() {
        bench.originate(A, NET, route);
        bench.relay(SINK, NET, route);
    }

    @Test
    void changesThatTheOriginMadeAreNoDamage() {
        bench.originate(A, NET, path(A, 2));
        bench.originate(A, NET, null);
        bench.originate(A, NET, route);
        bench.relay(SINK, NET, path(A, 2));
        bench.relay(SINK, NET, null);
        bench.relay(SINK, NET, route);
        assertThat(bench.sink()).isEqualTo(new PeerFigures(List.of(), 0, 0, 0, 4, 1, 0, 0));
    }

    @Test
    void aRepeatIsSentAgain() {
        bench.relay(SINK, NET, route);
        assertThat(bench.sink().routesSentAgain()).isOne();
    }

    @Test
    void aFlapThatTheOriginDidNotMakeIsWithdrawnAndSentAgain() {
        bench.relay(SINK, NET, null);
        bench.relay(SINK, NET, route);
        assertThat(bench.sink().routesWithdrawn()).isOne();
        assertThat(bench.sink().routesSentAgain()).isOne();
    }

    @Test
    void goingBackToAnOlderRouteIsSentAgain() {
        bench.originate(A, NET, path(A, 2));
        bench.relay(SINK, NET, path(A, 2));
        bench.relay(SINK, NET, route);
        assertThat(bench.sink().routesSentAgain()).isOne();
    }

    @Test
    void aStaleRouteIsWithdrawnOnlyWhenItIsSwept() {
        bench.model.reset("sink", "the connection was closed", true);
        assertThat(bench.model.holds("sink", Prefix.parse(NET))).isTrue();
        assertThat(bench.sink().routesWithdrawn()).isZero();
        bench.model.swept("sink", LongList.of(PrefixKey.of(Prefix.parse(NET))));
        assertThat(bench.sink().routesWithdrawn()).isOne();
    }

    @Test
    void aRecoveryIsTimedFromTheActionBeforeTheDamageAndCountsOnlyLaterTransfers() {
        bench.model.transferred("sink", 5, 500);
        bench.model.advanceTo(1000);
        bench.model.action();
        assertThat(bench.model.figures().convergenceMillis()).isZero();
        bench.model.advanceTo(1500);
        bench.model.reset("sink", "the connection was closed", true);
        bench.model.action();
        bench.model.advanceTo(1800);
        bench.model.transferred("sink", 2, 70);
        bench.model.advanceTo(9000);
        assertThat(bench.model.figures().convergenceMillis()).isEqualTo(800);
        assertThat(bench.sink().routesRelearned()).isEqualTo(2);
        assertThat(bench.sink().bytesSentAgain()).isEqualTo(70);
    }

    @Test
    void aResetLosesTheTableAndWhatComesBackIsSentAgain() {
        bench.model.reset("sink", "hold timer expired", false);
        assertThat(bench.model.holds("sink", Prefix.parse(NET))).isFalse();
        bench.originate(A, NET, route);
        bench.relay(SINK, NET, route);
        assertThat(bench.sink()).isEqualTo(new PeerFigures(List.of("hold timer expired"), 1, 1, 0, 1, 1, 0, 55));
    }

    @Test
    void aRouteThatWasHiddenDuringAResetIsNoRepeatWhenItComesBack() {
        bench.model.reset("sink", "the connection was closed", true);
        bench.originate(SINK, NET, path(SINK));
        bench.model.swept("sink", LongList.of(PrefixKey.of(Prefix.parse(NET))));

        bench.originate(SINK, NET, null);
        bench.relay(SINK, NET, route);

        assertThat(bench.sink().routesSentAgain()).isZero();
    }

    @Test
    void aWithdrawalIsWrongWhileAnotherOriginsRouteHasArrived() {
        bench.originate(B, NET, path(B));
        bench.relay(SINK, NET, path(B));
        bench.originate(A, NET, null);
        bench.relay(SINK, NET, null);
        assertThat(bench.sink().routesWithdrawn()).isOne();
    }

    @Test
    void theStallIsTheLongestWayOfOneChange() {
        bench.nowMillis = 1000;
        bench.originate(A, NET, path(A, 2));
        bench.nowMillis = 1700;
        bench.relay(SINK, NET, path(A, 2));
        bench.originate(A, NET, null);
        bench.nowMillis = 1800;
        bench.relay(SINK, NET, null);
        assertThat(bench.sink().longestStallMillis()).isEqualTo(700);
    }

    @Test
    void changesThatWereMergedWaitedSinceTheEarliest() {
        bench.nowMillis = 1000;
        bench.originate(A, NET, path(A, 2));
        bench.nowMillis = 4000;
        bench.originate(A, NET, path(A, 3));
        bench.relay(SINK, NET, path(A, 3));
        assertThat(bench.sink().longestStallMillis()).isEqualTo(3000);
    }

    @Test
    void aStandbyPathIsNotStalledWhileABetterOneStands() {
        bench.originate(B, NET, path(B, 1, 2, 3));
        bench.nowMillis = 9000;
        bench.originate(A, NET, null);
        bench.nowMillis = 9020;
        bench.relay(SINK, NET, path(B, 1, 2, 3));
        assertThat(bench.sink().longestStallMillis()).isEqualTo(20);
    }

    @Test
    void convergenceNamesAMissingAWrongAndASurplusRoute() {
        assertThat(bench.model.peerDifference()).hasValue("b lacks " + NET);
        bench.relay(B, NET, route);
        assertThat(bench.model.peerDifference()).isEmpty();
        bench.originate(A, NET, path(A, 2));
        assertThat(bench.model.peerDifference()).hasValue("b has the wrong attributes for " + NET);
        bench.originate(A, NET, null);
        assertThat(bench.model.peerDifference()).hasValue("b should not have " + NET);
    }

    @Test
    void loopsAndRoutesThatMustNotBeExportedAreNotAwaited() {
        bench.originate(A, NET, path(A, CHASSIS.asn()));
        bench.originate(A, "203.0.113.0/24", path(A, B.asn(), SINK.asn()));
        byte[] noExport = {-1, -1, -1, 1};
        bench.originate(
                A,
                "192.0.2.0/24",
                route.edit().put(AttributeType.COMMUNITIES, noExport).build(A.address()));
        bench.relay(SINK, NET, null);
        assertThat(bench.model.peerDifference()).isEmpty();
        assertThat(bench.model.routes()).isEqualTo(2);
    }
}
