package chassis.card.port;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.redundancy.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackplaneTest {
    private SimPorts sim;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        sim = new SimPorts(folder, "");
    }

    @Test
    void batchesWhatWaitsAndKeepsItsOrder() {
        IntStream.range(0, 1000).forEach(this::send);
        assertThat(sim.fabric).hasSize(Backplane.WINDOW_BATCHES);
        sim.runFabric();
        assertThat(sim.sent("c"))
                .map(packet -> packet.length - 28)
                .isEqualTo(IntStream.range(0, 1000).boxed().toList());
    }

    @Test
    void dropsAndCountsWhatDoesNotFit() {
        IntStream.range(0, 5000).forEach(i -> send(1400));
        sim.runFabric();
        int delivered = sim.sent("c").size();
        assertThat(delivered).isLessThan(Backplane.QUEUE_BYTES / 1400);
        assertThat(sim.drops("a")).isEqualTo(Map.of("backplane", 5000L - delivered));
    }

    @Test
    void lostBatchesAreCountedAndCloseTheWindowForOneTick() {
        IntStream.range(0, 10).forEach(this::send);
        sim.fabric.clear();
        sim.advance(100);
        sim.runFabric();
        assertThat(sim.sent("c")).hasSize(10 - Backplane.WINDOW_BATCHES);
        assertThat(sim.drops("a")).isEqualTo(Map.of("backplane", (long) Backplane.WINDOW_BATCHES));
    }

    @Test
    void aSilentCardGetsNoPacketsUntilItAnswers() {
        send(1);
        sim.fabric.clear();
        sim.advance(Backplane.PATIENCE_MILLIS);
        send(2);
        assertThat(sim.fabric)
                .isNotEmpty()
                .allSatisfy(flight ->
                        assertThat(((Signal.Transit) flight.signal()).packets()).isEmpty());
        sim.runFabric();
        send(3);
        sim.runFabric();
        assertThat(sim.sent("c")).hasSize(1);
        assertThat(sim.drops("a")).isEqualTo(Map.of("backplane", 2L));
    }

    private void send(int dataBytes) {
        sim.arrive("a", Packets.udp("192.0.2.2", "203.0.113.2", 9, 64, dataBytes));
    }
}
