package chassis.redundancy.overlay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stretch of one card's inputs as an engine journals it: a checkpoint, inputs, or both. */
public record Recording(String card, long run, @Nullable ProtocolCheckpoint checkpoint, List<Input> inputs) {

    /** The sum of this and a later stretch. A checkpoint trims it, and another run replaces it. */
    public Recording then(Recording next) {
        InputLog log = new InputLog();
        if (next.run == run) {
            log.take(checkpoint, inputs);
        }
        log.take(next.checkpoint, next.inputs);
        return new Recording(
                card, next.run, log.checkpoint(), log.after(log.start(), Integer.MAX_VALUE, Long.MAX_VALUE));
    }
}
