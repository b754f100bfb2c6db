package chassis.lab.bench;

import java.util.Set;

/** The things that can be measured, in the order in which they run. */
public enum Work {
    LOOKUP,
    RELAY,
    /** SIGKILL of the process that runs BGP, with a full table. */
    KILL,
    /** The same under {@code chassis up}. */
    KILL_UNDER_UP,
    /** The same with many sessions and a small table. */
    KILL_WITH_SESSIONS,
    PLANNED,
    /** The whole table from four peers. */
    TABLES,
    /** The whole table from one peer. */
    TABLE,
    SESSIONS,
    STARTUP,
    SATURATION;

    public boolean usesFeed() {
        return Set.of(RELAY, KILL, KILL_UNDER_UP, PLANNED, SATURATION).contains(this);
    }

    public boolean usesPrefixes() {
        return Set.of(LOOKUP, TABLES, TABLE).contains(this);
    }
}
