package chassis.redundancy.overlay;

import java.util.Set;

/** Something that a protocol says, with the flags that tell the card where to forward it. */
public record Output(Set<Flag> flags, Payload payload) {

    /** Where a card forwards an output. */
    public enum Flag {
        /** Out of an interface, or for a port's setting, to that interface. */
        PEERS,
        /** To all of this protocol's engines, as a numbered input. */
        ENGINES,
        RTM,
        /** From the RTM to the card's other protocols. */
        PROTOCOLS
    }

    public static Output to(Flag flag, Payload payload) {
        return new Output(Set.of(flag), payload);
    }
}
