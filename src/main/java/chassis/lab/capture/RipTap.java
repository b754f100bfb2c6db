package chassis.lab.capture;

import chassis.net.Bytes;
import chassis.net.Endpoint;
import chassis.rip.RipSettings;
import java.util.Arrays;

/** Copies a RIP neighbour's datagrams to a capture, without their password. */
public final class RipTap {

    /** A first entry of this family and type holds a password in the clear (RFC 2453, 4.1). */
    private static final int AUTHENTICATION = 0xffff;

    private static final int SIMPLE_PASSWORD = 2;
    private static final int PASSWORD_AT = 8;
    private static final int PASSWORD_END = 24;

    private final Capture capture;
    private final Endpoint neighbour;
    private final Endpoint chassis;

    public RipTap(Capture capture, Endpoint neighbour, Endpoint chassis) {
        this.capture = capture;
        this.neighbour = new Endpoint(neighbour.address(), RipSettings.PORT);
        this.chassis = new Endpoint(chassis.address(), RipSettings.PORT);
    }

    public void sent(byte[] datagram) {
        capture.datagram(neighbour, chassis, withoutPassword(datagram));
    }

    public void received(byte[] datagram) {
        capture.datagram(chassis, neighbour, withoutPassword(datagram));
    }

    private static byte[] withoutPassword(byte[] datagram) {
        if (datagram.length < PASSWORD_END
                || Bytes.u16(datagram, 4) != AUTHENTICATION
                || Bytes.u16(datagram, 6) != SIMPLE_PASSWORD) {
            return datagram;
        }
        byte[] shown = datagram.clone();
        Arrays.fill(shown, PASSWORD_AT, PASSWORD_END, (byte) '*');
        return shown;
    }
}
