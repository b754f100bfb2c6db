package chassis.fuzz;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** What Jazzer calls. */
public final class Harness {
    static final Map<String, Supplier<Target>> TARGETS = new TreeMap<>(Map.of(
            "bgp", BgpTarget::new,
            "mrt", MrtTarget::new,
            "rip", RipTarget::new,
            "ip", IpTarget::new,
            "tcp", TcpTarget::new,
            "text", TextTarget::new));

    static final String ALL = "all";

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static Target target;

    private Harness() {}

    public static void fuzzerInitialize(String[] arguments) {
        target = named(arguments[0]);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        check(target, input);
    }

    static Target named(String name) {
        if (name.equals(ALL)) {
            return new EveryTarget(TARGETS.values().stream().map(Supplier::get).toList());
        }
        if (!TARGETS.containsKey(name)) {
            throw new IllegalArgumentException("no target is named " + name + "; choose from " + TARGETS.keySet());
        }
        return TARGETS.get(name).get();
    }

    /** Loading and instrumenting a class allocates too, so an input is a finding only if it does so again. */
    static void check(Target target, byte[] input) {
        long allowance = target.allowanceBytes(input);
        if (allocated(target, input) > allowance && allocated(target, input) > allowance) {
            throw new AssertionError(input.length + " bytes of input allocate more than " + allowance);
        }
    }

    private static long allocated(Target target, byte[] input) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        target.read(input.clone());
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }
}
