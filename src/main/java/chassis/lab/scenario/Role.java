package chassis.lab.scenario;

import chassis.config.Text;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Stands for the node that has this part when a step is taken. */
public enum Role {
    ACTIVE,
    /** Of the engines that are ready standbys, the one whose name sorts lowest. */
    STANDBY,
    /** The node that was killed last. */
    KILLED;

    /** Null if the word is a name. */
    public static @Nullable Role of(String word) {
        return Arrays.stream(values())
                .filter(role -> Text.keyword(role).equalsIgnoreCase(word))
                .findAny()
                .orElse(null);
    }
}
