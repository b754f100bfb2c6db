package chassis.card.port;

import chassis.net.packet.Train;

/** What carries a port's packets. One thread receives, and any may send. */
interface Wire {
    int NOTHING = -1;

    /** The longest that {@link #receive} waits. */
    int PATIENCE_MILLIS = 100;

    /** The size of the next packet, which is now in the array, or {@link #NOTHING} after a short wait. */
    int receive(byte[] into);

    /** Zero unless what was last received is a {@link Train}. */
    default int segmentBytes() {
        return 0;
    }

    /** Whether the other end took all its packets. */
    default boolean send(Train train) {
        return train.segments().stream().allMatch(segment -> send(segment, segment.length));
    }

    /** Whether the other end took the packet. It does not block. */
    boolean send(byte[] packet, int length);

    boolean up();

    /** Nobody may be receiving. */
    void close();
}
