package chassis.lab.netns;

import chassis.lab.host.LabException;
import chassis.lab.host.Pause;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CompletableFuture;

/** Opens sockets in another network namespace. A socket stays in the namespace of the thread that has opened it. */
public final class NamespaceSockets {
    private static final int O_CLOEXEC = 0x80000;
    private static final int CLONE_NEWNET = 0x40000000;

    private NamespaceSockets() {}

    public static SocketChannel open(String namespace) {
        CompletableFuture<SocketChannel> opened = new CompletableFuture<>();
        Pause.until(Pause.inBackground("enter-" + namespace, () -> opened.complete(enterAndOpen(namespace))));
        return opened.join();
    }

    private static SocketChannel enterAndOpen(String namespace) {
        int descriptor = call("open", "/var/run/netns/" + namespace, O_CLOEXEC);
        int status = call("setns", descriptor, CLONE_NEWNET);
        call("close", descriptor);
        if (status < 0) {
            throw new LabException("cannot enter the network namespace " + namespace);
        }
        try {
            return SocketChannel.open(StandardProtocolFamily.INET);
        } catch (IOException e) {
            throw new LabException("cannot open a socket in " + namespace + ": " + e.getMessage());
        }
    }

    private static int call(String function, Object... arguments) {
        return NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                .getFunction(function)
                .invokeInt(arguments);
    }
}
