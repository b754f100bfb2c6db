package chassis.config;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Something done to a node on purpose. Configurations, scenarios, the command line and the API share it. */
public sealed interface Fault {
    /** The node that it happens to. */
    String target();

    /** The target as files and JSON write it: the node, or for a crash {@code lc0/transport}. */
    default String writtenTarget() {
        return target();
    }

    /** The fault's name in files and in JSON. */
    default String keyword() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /** What it has besides its name and target, by the keys of its JSON. */
    default Map<String, Object> settings() {
        return Map.of();
    }

    /** Whether a frozen target is no longer frozen afterwards. */
    default boolean endsFreeze() {
        return this instanceof Thaw || this instanceof Clear || this instanceof Restart || this instanceof Kill;
    }

    /** For a log: {@code freeze re0 (for 3s)}. */
    default String describe() {
        return keyword() + " " + writtenTarget()
                + settings().entrySet().stream()
                        .map(setting -> " (" + setting.getKey() + " " + setting.getValue() + ")")
                        .collect(Collectors.joining());
    }

    /** SIGKILL. */
    record Kill(String target) implements Fault {}

    /** SIGSTOP, for the duration or, with none, until it is thawed. */
    record Freeze(String target, @Nullable Duration duration) implements Fault {
        @Override
        public Map<String, Object> settings() {
            return duration == null ? Map.of() : Map.of("for", Units.duration(duration));
        }
    }

    /** SIGCONT. */
    record Thaw(String target) implements Fault {}

    /** Stops the node if it runs, and starts it again. */
    record Restart(String target) implements Fault {}

    /** Ends one process of the node, which the node's system manager then starts again. */
    record Crash(String target, String process) implements Fault {
        @Override
        public String writtenTarget() {
            return target + "/" + process;
        }
    }

    /** Leaves one process of an engine alive and deaf, until it is cleared or crashed. */
    record Hang(String target, String process) implements Fault {
        @Override
        public String writtenTarget() {
            return target + "/" + process;
        }
    }

    /** Cuts the fabric between the target and those nodes, both ways. */
    record Partition(String target, Set<String> from) implements Fault {
        @Override
        public Map<String, Object> settings() {
            return Map.of("from", from);
        }
    }

    /** Ends the partitions that were made on the target. */
    record Heal(String target) implements Fault {}

    /** Limits how fast a standby drains each socket buffer. */
    record Slow(String target, long bytesPerSecond) implements Fault {
        @Override
        public Map<String, Object> settings() {
            return Map.of("bytesPerSecond", bytesPerSecond);
        }
    }

    /** Loses a share, from 0 to 1, of the sync log's entries that reach an engine. */
    record Drop(String target, double share) implements Fault {
        @Override
        public Map<String, Object> settings() {
            return Map.of("share", share);
        }
    }

    /** Delays the sync log's entries that reach an engine. */
    record Delay(String target, Duration duration) implements Fault {
        @Override
        public Map<String, Object> settings() {
            return Map.of("duration", Units.duration(duration));
        }
    }

    /** Ends slow, drop, delay, hang and freeze. */
    record Clear(String target) implements Fault {}
}
