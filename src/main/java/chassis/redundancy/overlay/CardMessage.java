package chassis.redundancy.overlay;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a card says to one protocol's process on an engine. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface CardMessage {

    /**
     * Asks the engine to serve the card.
     *
     * @param association names this request and all that follows from it
     */
    record Bind(long run, long association) implements CardMessage {}

    /**
     * Inputs, or none as a heartbeat.
     *
     * @param frame rises, so that one that was overtaken on another path can be ignored
     * @param lease names the active engine
     * @param summoned asks this engine whether it is ready to become active
     * @param checkpointNumber the latest checkpoint, which is enclosed for an engine that lacks it
     * @param head the number of the card's latest input
     * @param outputsTaken how many outputs the card has had within the lease
     */
    record Delivery(
            long association,
            long frame,
            long timeMillis,
            @Nullable Lease lease,
            boolean summoned,
            long checkpointNumber,
            @Nullable ProtocolCheckpoint checkpoint,
            long head,
            List<Input> inputs,
            long outputsTaken)
            implements CardMessage {}

    /** The card no longer needs the engine. */
    record Release(long association) implements CardMessage {}
}
