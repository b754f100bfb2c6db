package chassis.redundancy.overlay;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What an engine is to a card, for one protocol. */
public enum AssociationState {
    /** It is asked to serve the card, and has not answered yet. */
    CONTACTING,
    /** It has stopped acknowledging, and is asked again. */
    DROPPED,
    /** It is getting the inputs that it lacks. */
    RESYNC,
    BACKUP,
    /** It has been made the active one, and has yet to confirm that. */
    ACTIVATING,
    ACTIVE;

    @JsonValue
    public String keyword() {
        return name().toLowerCase(Locale.ROOT);
    }
}
