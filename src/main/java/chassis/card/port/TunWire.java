package chassis.card.port;

import chassis.card.port.Libc.Area;
import chassis.fabric.StartException;
import chassis.net.packet.IpPacket;
import chassis.net.packet.Train;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A TUN device. Everything goes through its descriptor, so it may be renamed or moved to another namespace. One that is
 * deleted is made again.
 */
final class TunWire implements Wire {
    private static final Logger LOG = LoggerFactory.getLogger(TunWire.class);

    private static final int NO_DEVICE = -1;
    private static final short POLLIN = 1;
    private static final short POLLOUT = 4;
    private static final short POLLERR = 8;
    private static final int POLL_BYTES = 8;

    /** Time for whoever deleted the device to put another in its place. */
    private static final int WAITS_BEFORE_REOPENING = 1000 / PATIENCE_MILLIS;

    private final TunDevice device;

    /** Each area has room for a header before its packet. Without offload the kernel skips it, and it stays zero. */
    private final int skipped;

    private final Area inbound = Area.of(OffloadHeader.BYTES + IpPacket.MAX_BYTES);
    private final Area outbound = Area.of(OffloadHeader.BYTES + IpPacket.MAX_BYTES);
    private final Area readable = Area.of(POLL_BYTES);
    private final Area writable = Area.of(POLL_BYTES);

    /** It is closed under the lock, so that no sender writes to a number that has been used again. */
    private volatile int descriptor;

    private int waits;

    private TunWire(TunDevice device, int descriptor) {
        this.device = device;
        this.descriptor = descriptor;
        skipped = device.offload() ? 0 : OffloadHeader.BYTES;
    }

    static TunWire open(TunDevice device) throws StartException {
        return new TunWire(device, device.open());
    }

    @Override
    public int receive(byte[] into) {
        if (descriptor == NO_DEVICE) {
            reopenSoon();
            return NOTHING;
        }
        long read = Libc.read(
                descriptor, inbound.address() + skipped, inbound.bytes().capacity() - skipped);
        if (read > 0) {
            int size = (int) read + skipped - OffloadHeader.BYTES;
            inbound.bytes().get(OffloadHeader.BYTES, into, 0, size);
            if (segmentBytes() == 0) {
                OffloadHeader.finishChecksum(inbound.bytes(), into, size);
            }
            return size;
        }
        if ((poll(readable, POLLIN, PATIENCE_MILLIS) & POLLERR) != 0) {
            close();
        }
        return NOTHING;
    }

    @Override
    public int segmentBytes() {
        return OffloadHeader.segmentBytes(inbound.bytes());
    }

    @Override
    public synchronized boolean send(byte[] packet, int length) {
        OffloadHeader.writePlain(outbound.bytes());
        return write(packet, length);
    }

    @Override
    public synchronized boolean send(Train train) {
        if (!device.offload()) {
            return Wire.super.send(train);
        }
        OffloadHeader.write(outbound.bytes(), train);
        return write(train.packet().bytes(), train.packet().length());
    }

    /** The kernel reports a device writable only while it is up. */
    @Override
    public synchronized boolean up() {
        return poll(writable, POLLOUT, 0) == POLLOUT;
    }

    @Override
    public synchronized void close() {
        if (descriptor != NO_DEVICE) {
            device.close(descriptor);
            descriptor = NO_DEVICE;
        }
        waits = 0;
    }

    private boolean write(byte[] packet, int length) {
        outbound.bytes().put(OffloadHeader.BYTES, packet, 0, length);
        return Libc.write(descriptor, outbound.address() + skipped, OffloadHeader.BYTES - skipped + length) > 0;
    }

    private int poll(Area request, short events, int timeoutMillis) {
        request.bytes().putInt(0, descriptor).putShort(4, events);
        return Libc.poll(request.address(), 1, timeoutMillis) > 0
                ? request.bytes().getShort(6)
                : 0;
    }

    private void reopenSoon() {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS));
        if (++waits % WAITS_BEFORE_REOPENING != 0) {
            return;
        }
        try {
            descriptor = device.open();
        } catch (StartException e) {
            if (waits == WAITS_BEFORE_REOPENING) {
                LOG.warn("{}", e.getMessage());
            }
        }
    }
}
