package chassis.engine.store;

import chassis.engine.control.Checkpoint;
import chassis.redundancy.Position;
import chassis.redundancy.Term;
import chassis.redundancy.overlay.Recording;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Everything that is written to the journal or the snapshot store. {@link StoredSerializer} has their stable names. */
public sealed interface Stored {
    /** An event of the engine's journal. */
    sealed interface Fact extends Stored {}

    record EpochSeen(Term term) implements Fact {}

    record ConfigurationChanged(String digest) implements Fact {}

    /** The sum of the journal. */
    record Memory(Term highest, String configurationDigest) implements Stored {
        static final Memory BLANK = new Memory(Term.NONE, "");

        Memory after(Fact fact) {
            if (fact instanceof EpochSeen seen) {
                return new Memory(seen.term(), configurationDigest);
            }
            return new Memory(highest, ((ConfigurationChanged) fact).digest());
        }
    }

    /** The event of a message-based protocol's journal. */
    record InputsRecorded(List<Recording> recordings) implements Stored {}

    /** The sum of such a journal. */
    record Recordings(Map<String, Recording> byCard) implements Stored {
        Recordings after(InputsRecorded event) {
            Map<String, Recording> next = new TreeMap<>(byCard);
            event.recordings.forEach(recording -> next.merge(recording.card(), recording, Recording::then));
            return new Recordings(next);
        }
    }

    /** The event behind each checkpoint. As a snapshot, it stands for no checkpoint. */
    record CheckpointTaken(Position position) implements Stored {}

    /** A checkpoint that begins in the parts from {@code firstPart} and below {@code endPart}, if there are any. */
    record CheckpointData(Checkpoint checkpoint, long firstPart, long endPart) implements Stored {}

    record CheckpointPart(Checkpoint.Part part) implements Stored {}
}
