package chassis.api;

import chassis.config.ChassisConfig;
import chassis.config.Fault;
import chassis.fabric.FaultHooks;
import chassis.fabric.status.UnavailableException;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Carries out faults. One for another node goes to that node's API and not over the fabric, so that it arrives during a
 * partition.
 */
public final class FaultInjector {
    private static final Duration RELAY_TIMEOUT = Duration.ofSeconds(5);

    private final ChassisConfig chassis;
    private final String name;
    private final FaultHooks hooks;
    private final Events events;
    private final @Nullable ProcessControl processes;

    /** The processes are null for a node that shares its JVM with others. */
    public FaultInjector(
            ChassisConfig chassis, String name, FaultHooks hooks, Events events, @Nullable ProcessControl processes) {
        this.chassis = chassis;
        this.name = name;
        this.hooks = hooks;
        this.events = events;
        this.processes = processes;
    }

    /** Returns the part that ends or stops this process, for the caller to run once it has answered. */
    public Runnable inject(Fault fault) {
        if (!fault.target().equals(name)) {
            passOn(fault);
            return () -> {};
        }
        Runnable afterwards = processPart(fault);
        record(fault);
        if (fault instanceof Fault.Partition partition) {
            hooks.partition(partition.from());
        } else if (fault instanceof Fault.Crash crash) {
            hooks.crash(crash.process());
        } else if (fault instanceof Fault.Hang hang) {
            hooks.hang(hang.process());
        } else if (fault instanceof Fault.Heal) {
            hooks.heal();
        } else if (fault instanceof Fault.Slow slow) {
            hooks.slow(slow.bytesPerSecond());
        } else if (fault instanceof Fault.Drop drop) {
            hooks.drop(drop.share());
        } else if (fault instanceof Fault.Delay delay) {
            hooks.delay(delay.duration());
        } else if (fault instanceof Fault.Clear) {
            hooks.clear();
        }
        if (processes != null && (fault instanceof Fault.Thaw || fault instanceof Fault.Clear)) {
            processes.thaw(name);
        }
        return afterwards;
    }

    private Runnable processPart(Fault fault) {
        if (fault instanceof Fault.Kill) {
            ProcessControl own = ownProcess();
            return () -> own.kill(name);
        }
        if (fault instanceof Fault.Freeze freeze) {
            ProcessControl own = ownProcess();
            return () -> own.freezeSelf(freeze.duration());
        }
        return fault instanceof Fault.Restart ? ownProcess()::restartSelf : () -> {};
    }

    private ProcessControl ownProcess() {
        if (processes == null) {
            throw new UnavailableException(name + " shares its process, so the API cannot kill, freeze or restart it");
        }
        return processes;
    }

    private void passOn(Fault fault) {
        String target = fault.target();
        if (processes == null || !processes.frozen(target)) {
            relay(fault);
        } else if (fault instanceof Fault.Kill) {
            processes.kill(target);
        } else if (fault.endsFreeze()) {
            processes.thaw(target);
            relay(fault);
        } else {
            throw new UnavailableException(target + " is frozen; thaw it first");
        }
        // The target's own record of these ends with it.
        if (fault instanceof Fault.Kill || fault instanceof Fault.Restart) {
            record(fault);
        }
    }

    private void relay(Fault fault) {
        String target = fault.target();
        try {
            new ApiClient(chassis.node(target), RELAY_TIMEOUT).relay(fault);
        } catch (ApiException e) {
            if (e.status() != ApiException.UNREACHABLE) {
                throw e;
            }
            if (!(fault instanceof Fault.Restart && processes != null && processes.revive(target))) {
                throw new UnavailableException(target + " is not running: " + e.getMessage());
            }
        }
    }

    private void record(Fault fault) {
        events.record(EventKind.FAULT, fault.target(), "Fault injected: " + fault.describe() + ".");
    }
}
