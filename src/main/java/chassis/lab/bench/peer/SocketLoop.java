package chassis.lab.bench.peer;

import chassis.lab.host.LabException;
import chassis.lab.host.Pause;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Selector;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;

/** The one thread that serves every peer's socket and timers. */
final class SocketLoop implements AutoCloseable {
    private static final long TICK_MILLIS = 10;
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS);
    private static final int READ_BYTES = 1 << 18;

    /** That is 4,000 calls a second. */
    private static final int CALLS_PER_TICK = 40;

    private final List<Caller> callers;
    private final Runnable onTick;
    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(READ_BYTES);
    private final Queue<Runnable> orders = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Void> running;
    private volatile boolean closing;

    /** The peers start to call at once. The task runs on this thread every 10 ms. */
    SocketLoop(List<Caller> callers, Runnable onTick) throws IOException {
        this.callers = callers;
        this.onTick = onTick;
        running = Pause.inBackground("peers", this::run);
    }

    /** Runs the order on this thread, and waits for it. */
    void perform(Runnable order) {
        CompletableFuture<Void> done = CompletableFuture.runAsync(order, orders::add);
        selector.wakeup();
        Pause.until(CompletableFuture.anyOf(done, running));
    }

    /** Throws what has ended the thread, if anything has. */
    void check() {
        if (running.isDone()) {
            Pause.until(running);
        }
    }

    @Override
    public void close() throws IOException {
        closing = true;
        running.exceptionally(reported -> null).join();
        selector.close();
    }

    private void run() {
        long tickNanos = System.nanoTime();
        try {
            while (!closing) {
                long waitMillis = Math.max(1, TimeUnit.NANOSECONDS.toMillis(tickNanos - System.nanoTime()));
                selector.select(key -> ((Caller) key.attachment()).serve(key, buffer), waitMillis);
                while (!orders.isEmpty()) {
                    orders.remove().run();
                }
                long nowNanos = System.nanoTime();
                if (nowNanos - tickNanos >= 0) {
                    tickNanos = Math.max(tickNanos + TICK_NANOS, nowNanos);
                    tick(nowNanos);
                }
            }
        } catch (IOException e) {
            throw new LabException("the peers cannot open their sockets (" + e.getMessage() + "); see ulimit -n");
        } finally {
            callers.forEach(caller -> caller.hangUp("the benchmark has ended"));
        }
    }

    private void tick(long nowNanos) throws IOException {
        onTick.run();
        int calls = 0;
        for (Caller caller : callers) {
            if (caller.tick(nowNanos) && calls++ < CALLS_PER_TICK) {
                caller.call(selector);
            }
        }
    }
}
