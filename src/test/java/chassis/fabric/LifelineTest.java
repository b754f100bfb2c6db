package chassis.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.net.Endpoint;
import chassis.testing.Await;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LifelineTest {
    private final Semaphore ends = new Semaphore(0);

    @Test
    void aClosedConnectionIsNoEndUntilThePortRefuses() throws Exception {
        ServerSocket port = listen(0);
        try (Lifeline lifeline = watch(port)) {
            port.accept().close();
            Socket second = port.accept();
            assertThat(ends.availablePermits()).isZero();

            port.close();
            second.close();
            assertThat(ends.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
        }
    }

    @Test
    void eachEndIsToldOnce() throws Exception {
        ServerSocket port = listen(0);
        try (Lifeline lifeline = watch(port)) {
            for (int life = 0; life < 2; life++) {
                try (Socket held = port.accept()) {
                    assertThat(ends.availablePermits()).isZero();
                    port.close();
                }
                assertThat(ends.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
                awaitPause();
                assertThat(ends.availablePermits()).isZero();
                port = listen(port.getLocalPort());
            }
        } finally {
            port.close();
        }
    }

    @Test
    void aPortThatNeverListenedHasNoEnd() throws Exception {
        ServerSocket port = listen(0);
        port.close();
        try (Lifeline lifeline = watch(port)) {
            awaitPause();
            assertThat(ends.availablePermits()).isZero();
        }
    }

    private static void awaitPause() {
        Await.until(
                "the lifeline pauses after a refusal",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .anyMatch(thread -> thread.getName().equals("lifeline")
                                && thread.getState() == Thread.State.TIMED_WAITING));
    }

    private Lifeline watch(ServerSocket port) {
        return Lifeline.start("lifeline", Endpoint.of((InetSocketAddress) port.getLocalSocketAddress()), ends::release);
    }

    private static ServerSocket listen(int number) throws IOException {
        ServerSocket port = new ServerSocket(number, 1, InetAddress.getLoopbackAddress());
        port.setSoTimeout(30_000);
        return port;
    }
}
