package chassis.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.MemoryUsage;
import org.junit.jupiter.api.Test;

class HeapWatchTest {
    private static final long MIB = 1 << 20;

    private long used;
    private long live;
    private int collections;
    private final HeapWatch watch = new HeapWatch(() -> new MemoryUsage(0, used, 1000 * MIB, 1000 * MIB), () -> {
        collections++;
        used = live;
    });

    @Test
    void garbageRaisesNoAlarm() {
        used = 950 * MIB;
        live = 500 * MIB;

        assertThat(watch.alarm(100 * MIB)).isNull();
        assertThat(watch.alarm(200 * MIB)).isNull();
        assertThat(collections).isOne();
    }

    @Test
    void aFullHeapRaisesOneAlarmUntilTheTablesGrowAgain() {
        used = 900 * MIB;
        live = 850 * MIB;

        assertThat(watch.alarm(300 * MIB)).isEqualTo("the heap is nearly full (850 of 1000 MiB)");
        assertThat(watch.alarm(100 * MIB)).isNull();
        assertThat(watch.alarm(101 * MIB)).isNull();
        assertThat(collections).isOne();
        assertThat(watch.alarm(110 * MIB)).isNotNull();
    }
}
