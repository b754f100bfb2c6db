package chassis.engine.control;

import java.util.function.Consumer;

/** A peer's end of a connection, on either transport. */
interface SimWire {
    /** The input comes in whole messages. */
    void attachPeer(Consumer<byte[]> input, Runnable closed);

    void peerReads(boolean reads);

    void toCard(byte[] bytes);

    void closeFromPeer();
}
