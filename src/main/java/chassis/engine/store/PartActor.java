package chassis.engine.store;

import akka.persistence.AbstractPersistentActor;

/** An actor whose snapshots are the parts of checkpoints. It has no events, and so does not depend on the engine's journal. */
abstract class PartActor extends AbstractPersistentActor {
    static final String ID = "part";

    @Override
    public final String persistenceId() {
        return ID;
    }

    @Override
    public final String journalPluginId() {
        return StoreFiles.MEMORY_JOURNAL;
    }
}
