package chassis.redundancy.overlay;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The latest checkpoint, and every input since, with no gap. */
final class InputLog {

    private final List<Input> inputs = new ArrayList<>();
    private @Nullable ProtocolCheckpoint checkpoint;
    private long bytes;

    @Nullable
    ProtocolCheckpoint checkpoint() {
        return checkpoint;
    }

    /** The number of the checkpoint; zero with none. */
    long start() {
        return checkpoint == null ? 0 : checkpoint.number();
    }

    long head() {
        return start() + inputs.size();
    }

    long bytes() {
        return bytes;
    }

    /** Takes what is news: a later checkpoint, and the inputs that follow the head. */
    void take(@Nullable ProtocolCheckpoint next, List<Input> more) {
        if (next != null && next.number() > start()) {
            inputs.subList(0, (int) (Math.min(next.number(), head()) - start())).clear();
            bytes = inputs.stream().mapToLong(input -> input.payload().weight()).sum();
            checkpoint = next;
        }
        for (Input input : more) {
            if (input.number() == head() + 1) {
                inputs.add(input);
                bytes += input.payload().weight();
            }
        }
    }

    /** The inputs after a number that is not below the start. One that alone is above the weight comes alone. */
    List<Input> after(long number, int count, long weight) {
        List<Input> taken = new ArrayList<>();
        long sum = 0;
        for (int at = (int) (number - start()); at < inputs.size() && taken.size() < count; at++) {
            sum += inputs.get(at).payload().weight();
            if (sum > weight && !taken.isEmpty()) {
                break;
            }
            taken.add(inputs.get(at));
        }
        return taken;
    }
}
