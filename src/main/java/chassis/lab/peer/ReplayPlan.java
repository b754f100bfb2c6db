package chassis.lab.peer;

import chassis.config.Section;
import chassis.config.Text;
import chassis.config.Value;
import chassis.net.IpAddress;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An update file that a peer is to replay.
 *
 * @param peer the recorded peer whose changes to take; null for all
 * @param speed how many times faster than recorded; infinite for as fast as the chassis reads
 * @param source the value that names the file
 */
public record ReplayPlan(Path file, @Nullable IpAddress peer, double speed, Value source) {
    /** Null if the peer's block asks for no replay. */
    public static @Nullable ReplayPlan read(Section peer) {
        if (!peer.has("replay")) {
            if (peer.has("replay-speed")) {
                throw peer.get("replay-speed").error("this is the speed of a replay; name its MRT file with replay");
            }
            return null;
        }
        return new ReplayPlan(
                peer.get("replay").file(),
                peer.find("mrt-peer").map(Value::address).orElse(null),
                peer.get("replay-speed", "recorded").parse(ReplayPlan::speed),
                peer.get("replay"));
    }

    private static double speed(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        if (word.equals("recorded") || word.equals("full")) {
            return word.equals("full") ? Double.POSITIVE_INFINITY : 1;
        }
        double factor = word.matches("[0-9]{1,6}(\\.[0-9]{1,3})? ?x") ? Double.parseDouble(word.replace("x", "")) : 0;
        if (factor == 0) {
            throw new IllegalArgumentException(
                    Text.quoted(text) + " is not a speed; write recorded, full or a factor like 10x");
        }
        return factor;
    }
}
