package chassis.card.element;

import chassis.net.StreamWindow;
import chassis.redundancy.Report;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection on a card, with the offsets of both its streams. */
final class HeldSocket {
    static final String CLOSED_BY_GUARD =
            "the card closed it while no engine was active, ahead of the peer's hold timer";

    /** How much unreleased input is kept before TCP's own window slows the peer. */
    private static final int RECEIVE_WINDOW_BYTES = 1024 * 1024;

    private static final int REPORT_BYTES = 64 * 1024;

    private final Socket socket;
    private final Sockets sockets;
    private final StreamWindow input = new StreamWindow(0);
    private List<String> holders = List.of();
    private long written;
    private long flushed;
    private boolean readAsked;
    private @Nullable String endedBecause;
    /** Whether the master has asked for the inbound stream. */
    private boolean wanted;

    private long inputReported;
    private long flushedReported;
    private boolean endReported;
    /** The transport no longer has it. */
    private boolean aborted;

    private long guardMillis = Long.MAX_VALUE;
    private long writtenAtMillis;

    HeldSocket(Socket socket, Sockets sockets) {
        this.socket = socket;
        this.sockets = sockets;
        readMore();
    }

    Socket socket() {
        return socket;
    }

    List<String> holders() {
        return holders;
    }

    void holders(List<String> engines) {
        holders = engines;
    }

    /** The record for a new master, which gets no input until it says where it wants to start. */
    SocketRecord handOver(long nowMillis) {
        wanted = false;
        endReported = false;
        flushedReported = flushed;
        return new SocketRecord(
                socket,
                input.start(),
                input.end(),
                flushed,
                written,
                holders,
                nowMillis - writtenAtMillis,
                aborted ? endedBecause : null);
    }

    void readFrom(long offset) {
        wanted = true;
        inputReported = offset;
    }

    void release(long offset) {
        input.discardTo(offset);
        readMore();
    }

    /**
     * Writes a chunk if it is the next one. An earlier one is a repeat. A later one was ordered for a link that has been
     * replaced, and comes again in its turn.
     */
    void write(long offset, byte[] bytes, long nowMillis) {
        if (offset == written && !aborted) {
            writtenAtMillis = nowMillis;
            written += bytes.length;
            sockets.write(socket.id(), bytes, written);
        }
    }

    void received(byte[] bytes) {
        readAsked = false;
        input.append(bytes);
        readMore();
    }

    void flushed(long offset) {
        flushed = offset;
    }

    void ended(String reason) {
        endedBecause = endedBecause == null ? reason : endedBecause;
    }

    void guard(long silenceMillis) {
        guardMillis = silenceMillis;
    }

    /** Closes it, without a NOTIFICATION, if the peer's hold timer is about to expire. */
    void closeIfSilent(long nowMillis) {
        if (endedBecause == null && nowMillis - writtenAtMillis >= guardMillis) {
            close();
            abort(CLOSED_BY_GUARD);
        }
    }

    void abort(String reason) {
        aborted = true;
        ended(reason);
    }

    void close() {
        if (!aborted) {
            sockets.close(socket.id());
        }
    }

    /** Tells the master what it has not yet heard. */
    void report(Consumer<Report> link) {
        if (flushed != flushedReported) {
            flushedReported = flushed;
            link.accept(new Report.Flushed(socket.id(), flushed));
        }
        while (wanted && inputReported < input.end()) {
            byte[] bytes = input.copy(inputReported, REPORT_BYTES);
            inputReported += bytes.length;
            link.accept(new Report.Received(socket.id(), bytes));
        }
        if (wanted && endedBecause != null && !endReported) {
            endReported = true;
            link.accept(new Report.Ended(socket.id(), endedBecause, aborted));
        }
    }

    private void readMore() {
        if (!readAsked && endedBecause == null && input.size() < RECEIVE_WINDOW_BYTES) {
            readAsked = true;
            sockets.read(socket.id());
        }
    }
}
