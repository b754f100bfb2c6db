package chassis.engine;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells when growing tables have nearly filled the heap. Garbage cannot be told from live data without a collection, so it
 * asks for one, but just when the old generation is nearly full and the tables have grown since the last.
 */
final class HeapWatch {
    /** The rest is for an index that doubles, and for what is in flight. */
    private static final int FULL_PERCENT = 80;

    private static final int GROWTH_PER_MILLE = 5;

    private final Supplier<MemoryUsage> usage;
    private final Runnable collect;
    private long checkedFootprint;

    HeapWatch(Supplier<MemoryUsage> usage, Runnable collect) {
        this.usage = usage;
        this.collect = collect;
    }

    static HeapWatch ofThisJvm() {
        // Of the heap's pools, it is the old generation that takes a threshold.
        Supplier<MemoryUsage> usage = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
                .filter(pool -> pool.getUsage().getMax() > 0)
                .<Supplier<MemoryUsage>>map(pool -> pool::getUsage)
                .findAny()
                .orElse(ManagementFactory.getMemoryMXBean()::getHeapMemoryUsage);
        return new HeapWatch(usage, System::gc);
    }

    /** How full the heap is, if something must go; null if not. The footprint is that of the tables, in bytes. */
    @Nullable
    String alarm(long footprint) {
        checkedFootprint = Math.min(checkedFootprint, footprint);
        MemoryUsage now = usage.get();
        if (!full(now) || footprint - checkedFootprint < now.getMax() / 1000 * GROWTH_PER_MILLE) {
            return null;
        }
        checkedFootprint = footprint;
        collect.run();
        now = usage.get();
        return full(now)
                ? "the heap is nearly full (" + (now.getUsed() >> 20) + " of " + (now.getMax() >> 20) + " MiB)"
                : null;
    }

    private static boolean full(MemoryUsage usage) {
        return usage.getMax() > 0 && usage.getUsed() > usage.getMax() / 100 * FULL_PERCENT;
    }
}
