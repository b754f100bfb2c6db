package chassis.card.port;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImpairerTest {
    private static final int PACKETS = 1000;

    @TempDir
    Path folder;

    @Test
    void theSeedDecidesWhatIsLostEachWay() throws IOException {
        for (String port : List.of("a", "b")) {
            List<Integer> arrived = cross(port + ".impair { loss = 10%, seed = 7 }");
            assertThat(arrived).hasSizeBetween(870, 930).isSorted();
            assertThat(cross(port + ".impair { loss = 10%, seed = 7 }")).isEqualTo(arrived);
            assertThat(cross(port + ".impair { loss = 10%, seed = 8 }")).isNotEqualTo(arrived);
        }
    }

    @Test
    void duplicatesAndReordersWithoutLoss() throws IOException {
        List<Integer> doubled = cross("a.impair.duplication = 10%");
        assertThat(doubled).hasSizeBetween(1070, 1130).isSorted();
        assertThat(Set.copyOf(doubled)).hasSize(PACKETS);
        List<Integer> shuffled = cross("a.impair.reordering = 10%");
        assertThat(shuffled).hasSize(PACKETS).doesNotHaveDuplicates();
        assertThat(shuffled).isNotEqualTo(shuffled.stream().sorted().toList());
    }

    @Test
    void delaysWithinABound() throws IOException {
        SimPorts sim = new SimPorts(folder, "line-cards.lc0.ports.b.impair.delay = 20ms");
        for (int i = 0; i < 10_000; i++) {
            sim.arrive("a", Packets.udp("192.0.2.2", "198.51.100.2", 9, 64, 1000));
        }
        sim.advance(19);
        assertThat(sim.sent("b")).isEmpty();
        sim.advance(1);
        assertThat((long) sim.sent("b").size())
                .isLessThan(Impairer.MAX_HELD_BYTES / 1000)
                .isEqualTo(10_000 - sim.drops("b").get("impaired"));
    }

    /** The numbers of the packets that get from a to b, in order of arrival. */
    private List<Integer> cross(String setting) throws IOException {
        SimPorts sim = new SimPorts(folder, "line-cards.lc0.ports." + setting);
        for (int i = 0; i < PACKETS; i++) {
            sim.arrive("a", Packets.udp("192.0.2.2", "198.51.100.2", 9, 64, i));
            sim.advance(1);
        }
        sim.advance(Impairer.REORDER_MILLIS);
        return sim.sent("b").stream().map(packet -> packet.length - 28).toList();
    }
}
