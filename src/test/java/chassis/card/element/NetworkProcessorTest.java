package chassis.card.element;

import static chassis.fib.Application.BGP;
import static chassis.fib.Application.STATIC;
import static chassis.fib.Batches.networks;
import static chassis.fib.Batches.rows;
import static chassis.fib.Batches.via;
import static chassis.fib.Batches.withdrawn;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.config.TableRecovery;
import chassis.fabric.status.ForwardingListing;
import chassis.fib.Application;
import chassis.fib.RouteBatch;
import chassis.redundancy.EventKind;
import chassis.redundancy.Signal;
import chassis.redundancy.Signal.Download;
import chassis.redundancy.Term;
import chassis.redundancy.overlay.Lease;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NetworkProcessorTest {
    private static final String HOP = "192.0.2.1";
    private static final String A = "10.1.0.0/16";
    private static final String B = "10.2.0.0/16";
    private static final String C = "10.3.0.0/16";

    private final List<Signal> acks = new ArrayList<>();
    private final List<EventKind> events = new ArrayList<>();
    private NetworkProcessor processor;
    private Lease lease = new Lease(7, 1, "re0");
    private long number;

    @Test
    void anotherLeaseIsRefused() {
        start(TableRecovery.SWEEP);
        Lease deposed = lease;
        lease = new Lease(7, 2, "re1");
        processor.obey(lease);
        number = 0;
        restart();
        write(BGP, via(HOP, A));
        List<Download.Part> parts = List.of(new Download.Part(BGP, via(HOP, B), false));
        processor.download(new Download(deposed, 3, Map.of(), parts, List.of()));
        processor.download(new Download(new Lease(6, 2, "re1"), 3, Map.of(), parts, List.of()));

        assertThat(rows(processor.table())).containsExactly(A + " BGP 1001");
        assertThat(acks).containsExactly(new Signal.DownloadAck(lease, 1), new Signal.DownloadAck(lease, 2));
    }

    @Test
    void aYieldingPartLeavesBgpsEntriesAlone() {
        start(TableRecovery.SWEEP);
        write(BGP, via(HOP, A, B));
        List<Download.Part> parts = List.of(
                new Download.Part(Application.RIP, via(HOP, A, C), true), new Download.Part(null, withdrawn(B), true));
        processor.download(new Download(lease, ++number, Map.of(), parts, List.of()));

        assertThat(rows(processor.table())).containsExactly(A + " BGP 1000", B + " BGP 1000", C + " RIP 1000");
    }

    @Test
    void aRepeatIsAcknowledgedAndNotApplied() {
        start(TableRecovery.SWEEP);
        write(BGP, via(HOP, A));
        write(null, withdrawn(A));
        number = 0;
        write(BGP, via(HOP, A));
        assertThat(processor.table().size()).isZero();
        assertThat(acks).hasSize(3);
    }

    @Test
    void sweepingShowsChangesAtOnceAndKeepsTheRestUntilConvergence() {
        restartWithChanges(TableRecovery.SWEEP);
        assertThat(rows(processor.table())).containsExactly(A + " BGP 1000", C + " BGP 1001");
        converge(BGP);
        assertThat(rows(processor.table())).containsExactly(C + " BGP 1001");
        assertThat(events).containsExactly(EventKind.TABLE_SWEPT);
    }

    @Test
    void swappingShowsNoChangeUntilConvergence() {
        restartWithChanges(TableRecovery.SWAP);
        assertThat(rows(processor.table())).containsExactly(A + " BGP 1000", B + " BGP 1000");
        converge(BGP);
        assertThat(rows(processor.table())).containsExactly(C + " BGP 1001");
        assertThat(events).containsExactly(EventKind.TABLE_SWAPPED);
        converge(BGP);
        assertThat(rows(processor.table())).as("after converging twice").containsExactly(C + " BGP 1001");
    }

    @Test
    void purgingEmptiesTheTableWhenAnIncarnationIsAnnounced() {
        start(TableRecovery.PURGE);
        write(BGP, via(HOP, A, B));
        restart();
        assertThat(processor.table().size()).isZero();
        assertThat(events).containsExactly(EventKind.TABLE_PURGED);
    }

    @ParameterizedTest
    @EnumSource(names = {"SWEEP", "SWAP"})
    void anotherApplicationsEntriesLastUntilItConverges(TableRecovery way) {
        start(way);
        write(STATIC, via(HOP, A, C));
        write(BGP, via(HOP, B));
        restart();
        write(BGP, via(HOP, B));
        write(STATIC, via(HOP, C));
        converge(BGP);
        assertThat(rows(processor.table())).hasSize(3).contains(A + " STATIC 1000", B + " BGP 1001");
        converge(STATIC);
        assertThat(rows(processor.table())).containsExactly(B + " BGP 1001", C + " STATIC 1001");
    }

    @ParameterizedTest
    @EnumSource
    void everyWayEndsWithTheLatestWordOnEachPrefix(TableRecovery way) {
        start(way);
        write(BGP, via(HOP, A));
        restart();
        write(BGP, via(HOP, C));
        restart();
        write(BGP, via(HOP, A, B));
        write(STATIC, via(HOP, A));
        converge(BGP);
        assertThat(rows(processor.table())).containsExactly(A + " STATIC 1002", B + " BGP 1002");
    }

    @ParameterizedTest
    @EnumSource
    void swappingAloneDoublesThePeakOfMemory(TableRecovery way) {
        start(way);
        write(BGP, via(HOP, networks(10_000)));
        long one = processor.listing("lc0", 0).memoryBytes();
        restart();
        write(BGP, via(HOP, networks(10_000)));
        converge(BGP);
        ForwardingListing listing = processor.listing("lc0", 0);
        assertThat(listing.memoryBytes()).isEqualTo(one);
        assertThat(listing.peakMemoryBytes()).isEqualTo(way == TableRecovery.SWAP ? 2 * one : one);
    }

    private void start(TableRecovery way) {
        processor = new NetworkProcessor((to, ack) -> acks.add(ack), (kind, subject, text) -> events.add(kind), way);
        processor.obey(new Term(1, "re0"));
        processor.obey(lease);
        restart();
        acks.clear();
    }

    private void restartWithChanges(TableRecovery way) {
        start(way);
        write(BGP, via(HOP, A, B));
        restart();
        write(BGP, via(HOP, B, C));
        write(null, withdrawn(B));
    }

    private void restart() {
        Map<Application, String> all =
                Stream.of(Application.values()).collect(Collectors.toMap(each -> each, each -> lease.engine()));
        processor.download(new Download(lease, ++number, all, List.of(), List.of()));
    }

    private void write(Application application, RouteBatch routes) {
        processor.download(new Download(
                lease, ++number, Map.of(), List.of(new Download.Part(application, routes, false)), List.of()));
    }

    private void converge(Application application) {
        processor.download(new Download(lease, ++number, Map.of(), List.of(), List.of(application)));
    }
}
