package chassis.redundancy.overlay;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How one protocol's process on an engine answers a card. It never speaks unasked, so silence shows that it hangs. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface EngineMessage {

    /** The engine is not one of the card's, and names those that are. */
    record Redirect(Preference preference) implements EngineMessage {}

    /** The engine has no such association: it has been released, or the process has restarted. */
    record Unbound(long association) implements EngineMessage {}

    /**
     * Accepts a card, or answers a delivery.
     *
     * @param applied the number of the last input that the protocol has processed
     * @param ready whether it was summoned, and has processed everything
     * @param confirmed the epoch in which it is the active one; zero for a backup
     * @param load for how many cards it is the active one
     * @param outputsBefore how many outputs within the lease precede these
     * @param checkpoint a new one that the active engine sets
     */
    record Receipt(
            long association,
            Preference preference,
            long applied,
            long checkpointNumber,
            boolean ready,
            long confirmed,
            int load,
            long outputsBefore,
            List<Output> outputs,
            @Nullable ProtocolCheckpoint checkpoint)
            implements EngineMessage {}
}
