package chassis.card.port;

import java.util.function.Consumer;

/**
 * The way between a card's ports and the engines' TCP. It outlives the card's actors. Any thread may call it, and no
 * method blocks.
 */
public interface Punts {

    /** Has the listener told, at once and then whenever there are new packets to {@link #drain}, on any thread. */
    void onPunts(Runnable listener);

    /**
     * Hands over at most {@code limit} packets, oldest first. The listener is not told again of those that are left.
     * They wait in a bounded queue, so a reader that cannot keep up just takes fewer.
     *
     * <p>Each is a whole IP packet for one of the chassis's addresses. It is TCP, or UDP to port 179. It is no fragment,
     * has that protocol's fixed header, and its checksums are right.
     */
    void drain(int limit, Consumer<byte[]> reader);

    /**
     * Sends an engine's IP packet by its destination. The NP learns from these packets which connections are real, and
     * gives each a punt rate of its own.
     */
    void send(byte[] packet);
}
