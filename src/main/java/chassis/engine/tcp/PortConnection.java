package chassis.engine.tcp;

import chassis.redundancy.Report;
import chassis.redundancy.Socket;
import chassis.redundancy.SocketRecord;
import chassis.tcp.ControlBlock;
import chassis.tcp.TcpConnection;
import it.unimi.dsi.fastutil.longs.LongArrayFIFOQueue;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** A live connection on a packet port, which BGP reads and writes as it would a socket on a card. */
final class PortConnection {
    private static final int REPORT_BYTES = 64 * 1024;

    private final Socket socket;
    private final TcpConnection tcp;
    private final ControlBlock block;

    /** Where each unconfirmed write ends. BGP's tail is cut at these points and nowhere else. */
    private final LongArrayFIFOQueue writeEnds = new LongArrayFIFOQueue();

    private long flushed;
    private long inputReported;
    private boolean introduced;

    /** Whether BGP has asked for the inbound stream. */
    private boolean wanted;

    private boolean endReported;

    PortConnection(Socket socket, TcpConnection tcp, ControlBlock block) {
        this.socket = socket;
        this.tcp = tcp;
        this.block = block;
    }

    long id() {
        return socket.id();
    }

    Socket socket() {
        return socket;
    }

    TcpConnection tcp() {
        return tcp;
    }

    ControlBlock block() {
        return block;
    }

    /** TCP was activated with these writes, which begin at the offset. */
    void inherit(long offset, List<byte[]> writes) {
        flushed = offset;
        long end = offset;
        for (byte[] write : writes) {
            end += write.length;
            writeEnds.enqueue(end);
        }
    }

    /** The record that BGP settles its session by. It gets no input until it says where it wants to start. */
    SocketRecord handOver(String self, long silentMillis) {
        introduced = true;
        wanted = false;
        endReported = false;
        return new SocketRecord(
                socket, tcp.released(), tcp.received(), flushed, tcp.written(), List.of(self), silentMillis, null);
    }

    void readFrom(long offset) {
        wanted = true;
        inputReported = offset;
    }

    void release(long offset) {
        tcp.release(offset);
        block.release(offset);
    }

    /** Writes a chunk if it is the next one. An earlier one is a repeat, and a later one comes again in its turn. */
    void write(long offset, byte[] bytes) {
        if (offset == tcp.written()) {
            tcp.write(bytes);
            writeEnds.enqueue(tcp.written());
        }
    }

    boolean hasNews() {
        return !introduced || confirmed() || unreported() || ended();
    }

    /** Tells BGP what it has not yet heard. */
    void report(Consumer<Report> bgp) {
        if (!introduced) {
            introduced = true;
            bgp.accept(new Report.Opened(socket));
        }
        if (confirmed()) {
            while (confirmed()) {
                flushed = writeEnds.dequeueLong();
            }
            bgp.accept(new Report.Flushed(id(), flushed));
        }
        while (unreported()) {
            byte[] bytes = tcp.read(inputReported, REPORT_BYTES);
            inputReported += bytes.length;
            bgp.accept(new Report.Received(id(), bytes));
        }
        if (ended()) {
            endReported = true;
            bgp.accept(new Report.Ended(id(), Objects.requireNonNull(tcp.ending()), false));
        }
    }

    private boolean confirmed() {
        return !writeEnds.isEmpty() && writeEnds.firstLong() <= tcp.acknowledged();
    }

    private boolean unreported() {
        return wanted && inputReported < tcp.received();
    }

    private boolean ended() {
        return wanted && !endReported && tcp.ending() != null;
    }
}
