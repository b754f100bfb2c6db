package chassis.card.port;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import chassis.config.PortConfig;
import chassis.config.PortConfig.Tun;
import chassis.fabric.StartException;
import com.google.common.util.concurrent.Uninterruptibles;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Creates or reopens a port's TUN device. A persistent one is its owner's, and keeps its MTU and its state. */
final class TunDevice {
    private static final String CLONE_DEVICE = "/dev/net/tun";
    private static final String NAMESPACES = "/var/run/netns/";

    /** The packets that wait in the kernel while the JVM pauses. The default is 500. */
    private static final int QUEUE_PACKETS = 4096;

    private static final int O_RDWR = 2;
    private static final int O_NONBLOCK = 0x800;
    private static final int O_CLOEXEC = 0x80000;
    private static final int CLONE_NEWNET = 0x40000000;
    private static final int AF_INET = 2;
    private static final int SOCK_DGRAM = 2;

    private static final long TUNSETIFF = 0x400454caL;
    private static final long TUNGETIFF = 0x800454d2L;
    private static final long TUNSETOFFLOAD = 0x400454d0L;
    private static final long TUNSETVNETHDRSZ = 0x400454d8L;
    private static final long SIOCGIFFLAGS = 0x8913;
    private static final long SIOCSIFFLAGS = 0x8914;
    private static final long SIOCSIFMTU = 0x8922;
    private static final long SIOCSIFTXQLEN = 0x8943;

    private static final short IFF_UP = 1;
    private static final short IFF_TUN = 1;
    private static final short IFF_PERSIST = 0x800;
    private static final short IFF_NO_PI = 0x1000;
    private static final short IFF_VNET_HDR = 0x4000;

    /** Checksums, and TCP segmentation for both families. */
    private static final long OFFLOADS = 7;

    /** A struct ifreq is a name and then one value. */
    private static final int REQUEST_BYTES = 40;

    private static final int VALUE_AT = 16;

    private final PortConfig port;
    private final Tun tun;

    TunDevice(PortConfig port, Tun tun) {
        this.port = port;
        this.tun = tun;
    }

    /** A descriptor that does not block. A namespace is entered by a thread of its own, which ends there. */
    int open() throws StartException {
        if (!Platform.isLinux() || !Platform.is64Bit()) {
            throw failure("TUN ports need 64-bit Linux; use an emulated port");
        }
        FutureTask<Integer> opening = new FutureTask<>(() -> {
            enterNamespace();
            return attach();
        });
        new Thread(opening, port.fullName() + "-open").start();
        try {
            return requireNonNull(Uninterruptibles.getUninterruptibly(opening));
        } catch (ExecutionException e) {
            if (e.getCause() instanceof StartException refusal) {
                throw refusal;
            }
            if (e.getCause() instanceof LinkageError) {
                throw failure("JNA cannot load its native library; name a folder that allows programs with"
                        + " CHASSIS_JAVA_OPTS=-Djna.tmpdir=FOLDER");
            }
            throw new IllegalStateException(e);
        }
    }

    boolean offload() {
        return tun.offload();
    }

    /** The next program to open a persistent device may know nothing of offload. */
    void close(int descriptor) {
        Libc.ioctl(descriptor, TUNSETOFFLOAD, 0);
        Libc.close(descriptor);
    }

    private void enterNamespace() throws StartException {
        String name = tun.netns();
        if (name == null) {
            return;
        }
        int namespace = Libc.open(NAMESPACES + name, O_CLOEXEC);
        int error = namespace < 0 || Libc.setns(namespace, CLONE_NEWNET) < 0 ? Libc.errno() : 0;
        if (namespace >= 0) {
            Libc.close(namespace);
        }
        if (error != 0) {
            throw failure(
                    switch (error) {
                        case Libc.ENOENT ->
                            "there is no network namespace " + name + "; make it with: ip netns add " + name;
                        case Libc.EPERM, Libc.EACCES ->
                            "entering the network namespace " + name + " needs root, or CAP_SYS_ADMIN and"
                                    + " CAP_NET_ADMIN; an emulated port needs no privilege";
                        default -> "cannot enter the network namespace " + name + ": " + Libc.strerror(error);
                    });
        }
    }

    private int attach() throws StartException {
        int descriptor = Libc.open(CLONE_DEVICE, O_RDWR | O_NONBLOCK | O_CLOEXEC);
        if (descriptor < 0) {
            throw failure(explain(Libc.errno()));
        }
        ByteBuffer request =
                request().putShort(VALUE_AT, (short) (IFF_TUN | IFF_NO_PI | (tun.offload() ? IFF_VNET_HDR : 0)));
        try {
            control(descriptor, TUNSETIFF, request);
            if (tun.offload()) {
                control(descriptor, TUNSETVNETHDRSZ, request().putInt(0, OffloadHeader.BYTES));
            }
            Libc.ioctl(descriptor, TUNSETOFFLOAD, tun.offload() ? OFFLOADS : 0);
            control(descriptor, TUNGETIFF, request);
            if ((request.getShort(VALUE_AT) & IFF_PERSIST) == 0) {
                bringUp();
            }
        } catch (StartException e) {
            Libc.close(descriptor);
            throw e;
        }
        return descriptor;
    }

    private void bringUp() throws StartException {
        int socket = Libc.socket(AF_INET, SOCK_DGRAM | O_CLOEXEC, 0);
        try {
            control(socket, SIOCSIFMTU, request().putInt(VALUE_AT, port.mtu()));
            // Refused within a user namespace, where the default will do.
            Libc.ioctl(socket, SIOCSIFTXQLEN, request().putInt(VALUE_AT, QUEUE_PACKETS));
            ByteBuffer flags = request();
            control(socket, SIOCGIFFLAGS, flags);
            control(socket, SIOCSIFFLAGS, flags.putShort(VALUE_AT, (short) (flags.getShort(VALUE_AT) | IFF_UP)));
        } finally {
            Libc.close(socket);
        }
    }

    private ByteBuffer request() {
        return Libc.Area.of(REQUEST_BYTES).bytes().put(0, tun.device().getBytes(US_ASCII));
    }

    private void control(int descriptor, long command, ByteBuffer request) throws StartException {
        if (Libc.ioctl(descriptor, command, request) < 0) {
            throw failure(explain(Libc.errno()));
        }
    }

    private String explain(int error) {
        return switch (error) {
            case Libc.EPERM, Libc.EACCES ->
                "that needs root, or CAP_NET_ADMIN and access to " + CLONE_DEVICE + "; or have root make the device"
                        + " for you with: ip tuntap add " + tun.device() + " mode tun user "
                        + System.getProperty("user.name") + "; an emulated port needs no privilege";
            case Libc.ENOENT ->
                CLONE_DEVICE + " is missing; run modprobe tun, or give the container --device " + CLONE_DEVICE;
            case Libc.EBUSY -> "another process has it open; stop that process, or choose another name";
            case Libc.EINVAL -> "an interface of that name exists and is no single-queue TUN device; choose another";
            default -> Libc.strerror(error);
        };
    }

    private StartException failure(String reason) {
        return new StartException(port.fullName() + " cannot open the TUN device " + tun.device() + ": " + reason);
    }
}
