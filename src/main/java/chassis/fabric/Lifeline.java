package chassis.fabric;

import chassis.net.Endpoint;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Learns at once that another node's process has ended. It holds an idle connection to that node's fabric port, which the
 * kernel closes however the process ends. If the port then refuses a new one, the node is dead and not just silent.
 */
final class Lifeline implements AutoCloseable {
    private static final Duration RETRY = Duration.ofMillis(200);

    /** A host that has lost its power closes nothing, so the connection is made anew now and then. */
    private static final int RENEWAL_MILLIS = 60_000;

    /** A process that is ending may still accept a call or two. Something that closes every call must not get a flood. */
    private static final int HASTY_CALLS = 3;

    private final Endpoint port;
    private final Runnable ended;
    private final Thread thread;
    private Socket socket = new Socket();
    private boolean closed;

    private Lifeline(String name, Endpoint port, Runnable ended) {
        this.port = port;
        this.ended = ended;
        thread = new Thread(this::watch, name);
        thread.setDaemon(true);
    }

    /** Calls {@code ended}, on a thread of its own, each time that a process which listened on the port has gone. */
    static Lifeline start(String name, Endpoint port, Runnable ended) {
        Lifeline lifeline = new Lifeline(name, port, ended);
        lifeline.thread.start();
        return lifeline;
    }

    @Override
    public synchronized void close() {
        closed = true;
        hangUp();
        LockSupport.unpark(thread);
    }

    private void watch() {
        boolean listened = false;
        int hastyCalls = 0;
        while (renew()) {
            long calledAtMillis = SteadyTime.nowMillis();
            Socket call = socket();
            PortProbe.Outcome outcome = PortProbe.connect(call, port);
            if (outcome == PortProbe.Outcome.ACCEPTED) {
                listened = true;
                awaitEnd(call);
            } else if (outcome == PortProbe.Outcome.REFUSED && listened) {
                listened = false;
                ended.run();
            }
            hangUp();
            hastyCalls = SteadyTime.nowMillis() - calledAtMillis < RETRY.toMillis() ? hastyCalls + 1 : 0;
            if (!listened || hastyCalls > HASTY_CALLS) {
                hastyCalls = 0;
                LockSupport.parkNanos(RETRY.toNanos());
            }
        }
    }

    private static void awaitEnd(Socket call) {
        try {
            call.setSoTimeout(RENEWAL_MILLIS);
            call.getInputStream().skipNBytes(1);
        } catch (IOException e) {
            // An end, a reset and a timeout all lead to the next call, which tells them apart.
            return;
        }
    }

    private synchronized boolean renew() {
        if (!closed) {
            socket = new Socket();
        }
        return !closed;
    }

    private synchronized Socket socket() {
        return socket;
    }

    private synchronized void hangUp() {
        try {
            socket.close();
        } catch (IOException e) {
            // Nothing was written, so nothing is lost.
            return;
        }
    }
}
