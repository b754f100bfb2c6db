package chassis.bgp.rib;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.UpdateWriter;
import chassis.bgp.wire.Wire;
import chassis.net.Family;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DeparturesTest {
    private static final int ROUTES = 100_000;

    private final Tables tables = new Tables();
    private final AdjRibIn peer = tables.peer(1);
    private final AtomicInteger withdrawn = new AtomicInteger();

    DeparturesTest() {
        load(peer);
        tables.rib.watch((prefix, critical) -> withdrawn.incrementAndGet());
    }

    private static void load(AdjRibIn table) {
        UpdateWriter writer = UpdateWriter.canonical(Family.IPV4);
        for (int i = 0; i < ROUTES; i++) {
            writer.announce(Tables.prefix(i), Tables.route(1));
        }
        Wire.updates(writer.finish(), Dialect.CANONICAL).forEach(table::apply);
    }

    @Test
    void aLargeTableGoesInSlicesAndLeavesNothing() {
        peer.close();
        tables.ribs.work();
        assertThat(withdrawn.get()).isBetween(1, ROUTES / 2);
        int slices = 0;
        while (tables.ribs.work()) {
            slices++;
        }
        assertThat(slices).isGreaterThan(1);
        assertThat(withdrawn).hasValue(ROUTES);
        assertThat(tables.rib.prefixes().size()).isZero();
        assertThat(tables.rib.attributes().size()).isZero();
        assertThat(tables.rib.neighbours().size()).isZero();
    }

    @Test
    void tablesThatCloseTogetherNeverStandInForEachOther() {
        AdjRibIn other = tables.peer(2);
        load(other);
        IntArrayList changed = new IntArrayList();
        tables.rib.watch((prefix, critical) -> changed.add(prefix));
        peer.close();
        other.close();

        while (tables.ribs.work()) {
            assertThat(changed.intStream()
                            .filter(prefix -> tables.rib.best(prefix) != null)
                            .count())
                    .isZero();
        }
        assertThat(changed.size()).isGreaterThanOrEqualTo(ROUTES);
    }

    @Test
    void thePeersNextSessionMeetsNoneOfItsOldRoutes() {
        peer.close();
        tables.peer(2);
        assertThat(tables.rib.size()).isPositive();
        tables.peer(1);
        assertThat(tables.rib.size()).isZero();
    }

    @Test
    void aTableClosedDuringAHoldIsHeldWhole() {
        tables.ribs.hold(true);
        peer.close();
        tables.ribs.hold(false);
        assertThat(tables.ribs.work()).isFalse();
        assertThat(withdrawn).hasValue(0);
        tables.ribs.releaseHeld();
        assertThat(withdrawn).hasValue(ROUTES);
    }
}
