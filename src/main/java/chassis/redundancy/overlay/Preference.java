package chassis.redundancy.overlay;

import java.util.List;

/**
 * The engines that run one protocol for one card.
 *
 * @param engines with {@link Rule#LISTED}, the primary and then the backups
 */
public record Preference(Rule rule, List<String> engines) {

    /** How the card chooses among them. */
    public enum Rule {
        LISTED,
        /** The engine on which BGP is active. */
        WITH_BGP,
        /** The engine that is active for the fewest cards. */
        BY_LOAD
    }
}
