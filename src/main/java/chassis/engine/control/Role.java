package chassis.engine.control;

import chassis.redundancy.Signal;

/** What an engine is doing with its replica. */
sealed interface Role permits Active, Standby {
    Replica replica();

    void receive(String from, Signal signal);

    void tick();

    /** The TCP process has restarted with nothing. */
    void tcpRestarted();

    /** Does one slice of what is waiting and sends the results. Returns whether there is more to do at once. */
    boolean work();
}
