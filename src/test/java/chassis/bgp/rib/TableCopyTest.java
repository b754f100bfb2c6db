package chassis.bgp.rib;

import static chassis.bgp.rib.Tables.change;
import static chassis.bgp.rib.Tables.prefix;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.bgp.wire.Dialect;
import chassis.bgp.wire.PathAttributes;
import chassis.bgp.wire.Wire;
import chassis.net.Prefix;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class TableCopyTest {
    private static final int PREFIXES = 400;

    /** A second peer's changes free ids and hand them to other prefixes while the copy runs. */
    @Property(tries = 30, seed = "52", shrinking = ShrinkingMode.OFF)
    void piecesAndTheStreamBetweenThemMakeTheSameTable(@ForAll long seed, @ForAll boolean inbound) {
        Random random = new Random(seed);
        Tables active = new Tables();
        Tables standby = new Tables();
        RouteSet original = inbound ? active.peer(1) : new AdjRibOut(active.rib);
        RouteSet mirror = inbound ? standby.peer(1) : new AdjRibOut(standby.rib);
        AdjRibIn other = active.peer(2);
        for (int i = 0; i < PREFIXES; i++) {
            change(original, prefix(i), Tables.randomRoute(random));
        }
        TableCopy copy = new TableCopy(List.of(original));
        int pieces = 0;
        while (!copy.done()) {
            Wire.updates(copy.piece(500).current(), Dialect.CANONICAL).forEach(mirror::apply);
            pieces++;
            for (int left = random.nextInt(10); left > 0; left--) {
                Prefix prefix = prefix(random.nextInt(PREFIXES));
                PathAttributes route = Tables.randomRoute(random);
                change(original, prefix, route);
                change(mirror, prefix, route);
                change(other, prefix(random.nextInt(PREFIXES)), Tables.randomRoute(random));
            }
        }
        assertThat(pieces).isGreaterThan(10);
        assertThat(standby.read(mirror::route))
                .isEqualTo(active.read(original::route))
                .hasSize(mirror.size());
    }
}
