package chassis.lab.bench.peer;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.Header;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.UpdateWriter;
import chassis.lab.peer.ListedFeed;
import chassis.net.Family;
import chassis.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A sink agrees with the wanted table only if it holds just that. */
class SinkTest {
    private static final String ONE = "192.0.2.0/24";
    private static final String TWO = "2001:db8:1::/48";
    private static final long ROUTER = Seat.ROUTER_ASN;
    private static final long FIRST = Seat.asn(0);
    private static final long SECOND = Seat.asn(1);

    private final WantedTable wanted = new WantedTable();
    private final Sink sink = new Sink();
    private final List<Long> arrivals = new ArrayList<>();

    @Test
    void theShorterPathIsWantedAndOfEqualOnesTheEarlierFeeders() {
        wanted.learn(announce(ONE, FIRST, 1, 2));
        wanted.learn(announce(TWO, FIRST, 1));
        wanted.learn(announce(ONE, SECOND, 3));
        wanted.learn(announce(TWO, SECOND, 3));
        assertThat(wanted.size()).isEqualTo(2);

        assertThat(differencesAfter(1, announce(ONE, ROUTER, FIRST, 1, 2))).isEqualTo(2);
        assertThat(differencesAfter(2, announce(TWO, ROUTER, SECOND, 3))).isEqualTo(2);
        assertThat(differencesAfter(3, announce(ONE, ROUTER, SECOND, 3))).isOne();
        assertThat(differencesAfter(4, announce(TWO, ROUTER, FIRST, 1))).isZero();
        assertThat(sink.announced()).isEqualTo(4);
        assertThat(sink.changedNanos()).isEqualTo(4);
        assertThat(arrivals).containsExactly(1L, 2L);
    }

    @Test
    void aRouteThatNobodyHasSentOrThatWasWithdrawnIsADifference() {
        wanted.learn(announce(ONE, FIRST));
        wanted.learn(withdraw(ONE));
        assertThat(wanted.size()).isZero();

        assertThat(differencesAfter(1, announce(ONE, ROUTER, FIRST))).isOne();
        assertThat(differencesAfter(2, announce(TWO, ROUTER, FIRST))).isEqualTo(2);
        assertThat(differencesAfter(3, withdraw(TWO))).isOne();
        assertThat(differencesAfter(4, withdraw(ONE))).isZero();
    }

    @Test
    void aNewSessionMustBringTheTableAgain() {
        wanted.learn(announce(ONE, FIRST));
        assertThat(differencesAfter(1, announce(ONE, ROUTER, FIRST))).isZero();

        sink.beginSession();
        assertThat(differencesAfter(2, UpdateWriter.endOfRib(Family.IPV4))).isOne();
        assertThat(sink.changedNanos()).isOne();
        assertThat(differencesAfter(3, announce(ONE, ROUTER, FIRST))).isZero();
        assertThat(sink.announcedInSession()).isOne();
        assertThat(arrivals).containsExactly(1L);
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void aGeneratedTableHasEachPrefixOnceAndAboutSixToAPath(Family family) {
        byte[] table = ListedFeed.updates(ListedFeed.generate(family, 6000), FIRST, Seat.nextHop(0, family));
        wanted.learn(table);

        assertThat(wanted.size()).isEqualTo(Updates.announced(table)).isEqualTo(6000);
        assertThat(Header.count(table)).isBetween(6000 / 7, 6000 / 5);
    }

    private int differencesAfter(long nanos, byte[] updates) {
        sink.store(nanos, updates, updates.length, Updates.announced(updates));
        return sink.differences(wanted, (id, at) -> arrivals.add(at));
    }

    private static byte[] announce(String text, long... path) {
        Prefix prefix = Prefix.parse(text);
        UpdateWriter writer = new UpdateWriter(prefix.family(), true);
        writer.announce(prefix, PathAttributes.of(Seat.nextHop(0, prefix.family()), path));
        return writer.finish();
    }

    private static byte[] withdraw(String text) {
        Prefix prefix = Prefix.parse(text);
        UpdateWriter writer = new UpdateWriter(prefix.family(), true);
        writer.withdraw(prefix);
        return writer.finish();
    }
}
