package chassis.fib;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.net.Family;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ConcurrentLookupTest {
    private static final IpAddress KEPT = IpAddress.parse("192.0.2.2");
    private static final IpAddress PASSING = IpAddress.parse("192.0.2.3");

    @Test
    void aPacketAlwaysFindsItsRouteWhileTheTableGrowsAndIsSwept() throws InterruptedException {
        ForwardingTable table = new ForwardingTable();
        table.apply(routes(0, 100, KEPT), new Signature(1, Application.STATIC, "re0"));
        AtomicBoolean done = new AtomicBoolean();
        CountDownLatch reading = new CountDownLatch(1);
        CompletableFuture<Set<IpAddress>> seen = CompletableFuture.supplyAsync(
                () -> {
                    Set<IpAddress> nextHops = new HashSet<>();
                    reading.countDown();
                    for (int i = 0; i == 0 || !done.get(); i++) {
                        nextHops.add(table.nextHop(address(Math.floorMod(i, 100))));
                    }
                    return nextHops;
                },
                task -> new Thread(task).start());
        reading.await();
        for (int incarnation = 1; incarnation <= 3; incarnation++) {
            for (int from = 100; from < 200_000; from += RouteBatch.ROUTES) {
                table.apply(
                        routes(from, RouteBatch.ROUTES, PASSING), new Signature(incarnation, Application.BGP, "re0"));
            }
            table.sweep(Selection.ALL.application(Application.BGP));
            while (table.free()) {
                Thread.onSpinWait();
            }
        }
        done.set(true);
        assertThat(seen.join()).containsExactly(KEPT);
    }

    private static RouteBatch routes(int from, int count, IpAddress nextHop) {
        RouteBatch.Builder batch = new RouteBatch.Builder(Family.IPV4);
        for (int i = from; i < from + count; i++) {
            batch.add(new Prefix(address(i), 32), nextHop);
        }
        return batch.build();
    }

    private static IpAddress address(int number) {
        return IpAddress.ipv4((10 << 24) + number);
    }
}
