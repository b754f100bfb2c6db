package chassis.card.port;

/** The time, for any thread. */
interface Timing {

    long nowMillis();

    /** Tasks with equal delays run in the order given. */
    void after(long delayMillis, Runnable task);
}
