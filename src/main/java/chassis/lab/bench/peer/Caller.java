package chassis.lab.bench.peer;

import static java.util.Objects.requireNonNull;

import chassis.bgp.wire.BgpException;
import chassis.bgp.wire.Header;
import chassis.bgp.wire.MessageType;
import chassis.bgp.wire.Notification;
import chassis.lab.host.LabException;
import chassis.lab.netns.NamespaceSockets;
import chassis.net.Endpoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One peer's end of a session. After losing it, the peer calls again and repeats all that it has said. Apart from its
 * counters it belongs to the {@link SocketLoop}'s thread.
 */
final class Caller {
    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** A router with a short backlog drops a SYN, which the kernel would repeat only after a second. */
    private static final long CONNECT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final long HANDSHAKE_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final byte[] NOTHING = {};

    private final Seat seat;
    private final Manners manners;
    private final long holdNanos;
    private final @Nullable Sink sink;
    private final List<ByteBuffer> said = new ArrayList<>();
    private final Queue<ByteBuffer> unsent = new ArrayDeque<>();
    private @Nullable SelectionKey key;
    private byte[] rest = NOTHING;
    private boolean tableSaid;

    /** With a connection, when it is given up; without, when the next is due. */
    private long deadlineNanos = System.nanoTime();

    private long keepaliveNanos;
    private volatile boolean established;
    private volatile boolean flushed = true;
    private volatile long establishedNanos;
    private volatile String lastEnd = "it has not been answered";
    private final AtomicInteger resets = new AtomicInteger();

    /** A peer with a sink has no routes of its own. One without drops what it is sent. */
    Caller(Seat seat, Manners manners, @Nullable Sink sink) {
        this.seat = seat;
        this.manners = manners;
        this.sink = sink;
        holdNanos = TimeUnit.SECONDS.toNanos(manners.holdSeconds());
        tableSaid = sink != null;
    }

    boolean established() {
        return established;
    }

    long establishedNanos() {
        return establishedNanos;
    }

    /** Whether the kernel has taken all that the peer has to say. */
    boolean flushed() {
        return flushed;
    }

    int resets() {
        return resets.get();
    }

    /** Why its last connection ended. */
    String story() {
        return seat.address() + ": " + lastEnd;
    }

    void sayTable(ByteBuffer updates) {
        say(updates);
        tableSaid = true;
        if (established) {
            send(ByteBuffer.wrap(manners.endOfRib()));
        }
    }

    void say(ByteBuffer updates) {
        said.add(updates);
        if (established) {
            send(updates.duplicate());
        }
    }

    /** Runs the timers, and tells whether a call is due. */
    boolean tick(long nowNanos) {
        boolean due = nowNanos - deadlineNanos >= 0;
        if (key == null) {
            return due;
        }
        if (due) {
            hangUp(established ? "its hold timer expired" : "it has not been answered");
        } else if (established && nowNanos - keepaliveNanos >= 0) {
            keepaliveNanos = nowNanos + holdNanos / 3;
            send(ByteBuffer.wrap(Header.keepalive()));
        }
        return false;
    }

    void call(Selector selector) throws IOException {
        String namespace = seat.namespace();
        SocketChannel channel =
                namespace == null ? SocketChannel.open(StandardProtocolFamily.INET) : NamespaceSockets.open(namespace);
        key = channel.configureBlocking(false).register(selector, SelectionKey.OP_CONNECT, this);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.bind(new Endpoint(seat.address(), 0).toSocketAddress());
        deadlineNanos = System.nanoTime() + CONNECT_NANOS;
        try {
            if (channel.connect(seat.router().toSocketAddress())) {
                greet();
            }
        } catch (IOException e) {
            hangUp(String.valueOf(e.getMessage()));
        }
    }

    /** Does what the socket is ready for. The buffer is shared by all peers. */
    void serve(SelectionKey ready, ByteBuffer buffer) {
        SocketChannel channel = (SocketChannel) ready.channel();
        try {
            if (ready.isConnectable() && channel.finishConnect()) {
                greet();
            } else if (ready.isReadable()) {
                read(channel, buffer);
            }
            if (!unsent.isEmpty()) {
                flush();
            }
        } catch (IOException e) {
            hangUp(String.valueOf(e.getMessage()));
        }
    }

    void hangUp(String reason) {
        if (key == null) {
            return;
        }
        try {
            key.channel().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (established || resets.get() == 0) {
            lastEnd = reason;
        }
        resets.addAndGet(established ? 1 : 0);
        key = null;
        established = false;
        rest = NOTHING;
        unsent.clear();
        deadlineNanos = System.nanoTime() + RETRY_NANOS;
    }

    private void greet() {
        deadlineNanos = System.nanoTime() + HANDSHAKE_NANOS;
        send(ByteBuffer.wrap(manners.open(seat)));
    }

    private void read(SocketChannel channel, ByteBuffer buffer) throws IOException {
        int count = channel.read(buffer.clear());
        long nowNanos = System.nanoTime();
        if (count < 0) {
            throw new IOException("the router closed the connection");
        }
        byte[] data = Arrays.copyOf(rest, rest.length + count);
        buffer.get(0, data, rest.length, count);
        int end = wholeMessages(data);
        rest = end == data.length ? NOTHING : Arrays.copyOfRange(data, end, data.length);
        int prefixes = 0;
        boolean updates = false;
        for (int at = 0; at < end && key != null; at += Header.length(data, at)) {
            MessageType type = Header.type(data, at);
            if (type == MessageType.UPDATE) {
                updates = true;
                prefixes += sink == null ? 0 : Updates.announced(data, at);
            } else if (type == MessageType.OPEN) {
                send(ByteBuffer.wrap(Header.keepalive()));
            } else if (type == MessageType.KEEPALIVE && !established) {
                establish(nowNanos);
            } else if (type == MessageType.NOTIFICATION) {
                hangUp("the router sent " + Notification.decode(data, at));
            }
        }
        if (established) {
            deadlineNanos = nowNanos + holdNanos;
        }
        if (updates && sink != null) {
            sink.store(nowNanos, data, end, prefixes);
        }
    }

    private int wholeMessages(byte[] data) {
        try {
            return Header.wholeMessages(data);
        } catch (BgpException e) {
            throw new LabException("the stream to " + seat.address() + " is corrupt: " + e.getMessage());
        }
    }

    private void establish(long nowNanos) {
        if (sink != null) {
            sink.beginSession();
        }
        said.forEach(updates -> unsent.add(updates.duplicate()));
        if (tableSaid) {
            unsent.add(ByteBuffer.wrap(manners.endOfRib()));
        }
        keepaliveNanos = nowNanos + holdNanos / 3;
        establishedNanos = nowNanos;
        established = true;
    }

    private void send(ByteBuffer messages) {
        unsent.add(messages);
        flush();
    }

    private void flush() {
        SelectionKey open = requireNonNull(key);
        try {
            for (ByteBuffer next = unsent.peek(); next != null; next = unsent.peek()) {
                ((SocketChannel) open.channel()).write(next);
                if (next.hasRemaining()) {
                    break;
                }
                unsent.remove();
            }
            flushed = unsent.isEmpty();
            open.interestOps(SelectionKey.OP_READ | (flushed ? 0 : SelectionKey.OP_WRITE));
        } catch (IOException e) {
            hangUp(String.valueOf(e.getMessage()));
        }
    }
}
