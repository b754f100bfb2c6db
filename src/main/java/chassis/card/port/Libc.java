package chassis.card.port;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The system calls of a TUN device, on 64-bit Linux. JNA maps them directly, so a call allocates nothing. */
final class Libc {
    static final int EPERM = 1;
    static final int ENOENT = 2;
    static final int EACCES = 13;
    static final int EBUSY = 16;
    static final int EINVAL = 22;

    static {
        Native.register(Platform.C_LIBRARY_NAME);
    }

    /** Memory that both Java and the kernel can reach. */
    record Area(ByteBuffer bytes, long address) {
        static Area of(int size) {
            ByteBuffer bytes = ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
            return new Area(bytes, Pointer.nativeValue(Native.getDirectBufferPointer(bytes)));
        }
    }

    private Libc() {}

    /** Of this thread's last call. */
    static int errno() {
        return Native.getLastError();
    }

    static native int open(String path, int flags);

    static native int close(int descriptor);

    static native long read(int descriptor, long address, long size);

    static native long write(int descriptor, long address, long size);

    static native int poll(long address, long count, int timeoutMillis);

    static native int ioctl(int descriptor, long request, ByteBuffer argument);

    static native int ioctl(int descriptor, long request, long argument);

    static native int socket(int domain, int type, int protocol);

    static native int setns(int descriptor, int type);

    static native String strerror(int errno);
}
