package chassis.redundancy.overlay;

import java.util.function.Consumer;

/**
 * One instance of a message-based protocol, for one card. Its state must follow from its inputs and their times alone.
 *
 * <p>Times are the card's, in milliseconds since 1970, and never go back. An instance says the same whether it is
 * active or not: the overlay discards a backup's output.
 */
public interface MessageProtocol {

    /** Takes the next input, which the card received at that time. Inputs of a kind that it has no use for are ignored. */
    void take(Payload input, long nowMillis, Consumer<Output> out);

    /** Runs the timers that are due. It is called about every 100 ms, at other moments on each engine. */
    void advance(long nowMillis, Consumer<Output> out);

    /**
     * The instance has become the active one. Its predecessor's last output may be lost, so it says everything that
     * peers and the RTM must know.
     */
    void activate(long nowMillis, Consumer<Output> out);

    /** The instance is dropped, and gets no further call. */
    default void close() {}

    /** Its whole state, at most 3 MiB, beginning with a version. It goes into the journal, and to other engines. */
    byte[] checkpoint();

    /**
     * Takes up a checkpoint. It is called on a new instance, before any other call.
     *
     * @throws IllegalArgumentException if it cannot read that version
     */
    void restore(byte[] checkpoint);
}
