package chassis.config;

import chassis.net.Endpoint;
import java.nio.file.Path;
import java.util.List;

/**
 * A validated chassis, with what else its file says.
 *
 * @param faults in order of time
 * @param warnings each with its file and line
 * @param listeners every port that a node opens
 */
public record Configuration(
        ChassisConfig chassis, List<ScheduledFault> faults, List<String> warnings, List<Listener> listeners) {

    /** Reads a file that holds a {@code chassis} block. */
    public static Configuration read(Path file) {
        return read(block(file), file);
    }

    static Section block(Path file) {
        return HoconFile.read(file).allow("chassis").get("chassis").section();
    }

    /** Reads a {@code chassis} block. A relative state folder lies beside the given file. */
    public static Configuration read(Section chassis, Path file) {
        return ChassisReader.read(chassis, file);
    }

    /** A port that a node opens, with the value that names it. */
    public record Listener(String node, Endpoint endpoint, Value source) {}
}
