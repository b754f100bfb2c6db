package chassis.fabric.reload;

import chassis.config.ChassisConfig;
import chassis.fabric.StartException;

/** A part of a node that may refuse a reload, or must follow it before the node's actors do. Its methods may block. */
public interface Participant {
    /** Throws if the configuration could not be applied, and changes nothing. */
    void check(ChassisConfig next) throws StartException;

    void apply(ChassisConfig next);
}
