package chassis.lab.capture;

import chassis.net.ByteWriter;
import chassis.net.Endpoint;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Udp;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A pcap file of IP packets. Any thread may write. A failure to write does not disturb the run, and shows at the close. */
public final class Capture implements Closeable {
    /** Keeps nothing. */
    public static final Capture NONE = new Capture();

    private static final long MAGIC = 0xa1b2c3d4L;
    private static final int LINKTYPE_RAW = 101;

    private volatile @Nullable OutputStream out;
    private @Nullable IOException failure;

    private Capture() {}

    /** Takes over the stream. */
    public Capture(OutputStream file) {
        out = new BufferedOutputStream(file, 1 << 16);
        ByteWriter header = new ByteWriter().u32(MAGIC).u16(2).u16(4).u32(0).u32(0);
        write(header.u32(IpPacket.MAX_BYTES).u32(LINKTYPE_RAW));
    }

    public boolean recording() {
        return out != null;
    }

    public void datagram(Endpoint from, Endpoint to, byte[] data) {
        if (recording()) {
            packet(new Udp(from, to, data).toPacket(IpPacket.DEFAULT_TTL));
        }
    }

    public synchronized void packet(byte[] packet) {
        Instant now = Instant.now();
        ByteWriter record = new ByteWriter(16 + packet.length);
        record.u32(now.getEpochSecond()).u32(now.getNano() / 1000);
        write(record.u32(packet.length).u32(packet.length).bytes(packet));
    }

    @Override
    public synchronized void close() throws IOException {
        OutputStream file = out;
        out = null;
        if (file != null) {
            file.close();
        }
        if (failure != null) {
            throw failure;
        }
    }

    private synchronized void write(ByteWriter bytes) {
        OutputStream file = out;
        if (file != null && failure == null) {
            try {
                file.write(bytes.toArray());
            } catch (IOException e) {
                failure = e;
            }
        }
    }
}
