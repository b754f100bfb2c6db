package chassis.engine.control;

import chassis.redundancy.Change;
import chassis.redundancy.LogEntry;
import chassis.redundancy.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers each checkpoint in one piece. It is busy for a moment after every few changes, as a disk is with a part. */
final class SimDisk implements CheckpointSink {
    private final Consumer<Checkpoint> store;
    private final List<Change> gathered = new ArrayList<>();
    private int additions;
    private boolean writing;

    SimDisk(Consumer<Checkpoint> store) {
        this.store = store;
    }

    @Override
    public boolean busy() {
        boolean busy = writing;
        writing = false;
        return busy;
    }

    @Override
    public void add(List<? extends Change> sessions) {
        gathered.addAll(sessions);
        writing = ++additions % 3 == 0;
    }

    @Override
    public void finish(Position start, List<Change> sessions, List<LogEntry> entries) {
        gathered.addAll(sessions);
        store.accept(new Checkpoint(start, List.copyOf(gathered), entries));
        gathered.clear();
    }

    @Override
    public void abandon() {
        gathered.clear();
    }
}
