package chassis.engine.tcp;

import chassis.redundancy.Change;

/** The sync log, as far as TCP writes to it. */
public interface TcpLog {
    /** Returns the number of the entry that the change will be in. */
    long add(Change change);

    /** An entry may end here. */
    void endStep();
}
