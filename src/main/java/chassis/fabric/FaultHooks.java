package chassis.fabric;

import java.time.Duration;
import java.util.Set;

/** The faults that a node can do to itself and go on running. */
public interface FaultHooks {
    /** Loses everything between this node and those, both ways, the cluster's own heartbeats included. */
    void partition(Set<String> nodes);

    /** Ends every partition made on this node. */
    void heal();

    /** Limits how fast this engine, as a standby, drains each socket buffer. Zero stops it. */
    void slow(long bytesPerSecond);

    /** Loses this share, from 0 to 1, of the sync log's entries that reach this engine. */
    void drop(double share);

    /** Delays the sync log's entries that reach this engine. */
    void delay(Duration delay);

    /** Crashes one process of this node. */
    void crash(String process);

    /** Makes an engine's rip or rtm process ignore everything. */
    void hang(String process);

    /** Ends slow, drop, delay and hang. */
    void clear();
}
