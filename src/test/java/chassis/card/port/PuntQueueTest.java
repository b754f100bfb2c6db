package chassis.card.port;

import static chassis.card.port.Packets.tcp;
import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PuntQueueTest {
    private static final String PEER = "192.0.2.2";
    private static final String CHASSIS = "192.0.2.1";
    private static final byte[] SESSION = tcp(PEER, 50_000, CHASSIS, 179, ACK);
    private static final byte[] REPLY = tcp(CHASSIS, 179, PEER, 50_000, ACK);
    private static final int ROUNDS = 200;

    private SimPorts sim;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        sim = new SimPorts(folder, "");
    }

    @Test
    void noFloodTakesAPacketFromAConnection() {
        sim.lc0.send(REPLY);
        assertThat(sim.sent("a")).containsExactly(REPLY);
        assertThat(survivors(SESSION, "a", i -> tcp("198.18.0." + (i & 255), i, CHASSIS, 179, SYN)))
                .isEqualTo(ROUNDS);
        assertThat(survivors(SESSION, "a", i -> tcp(PEER, 50_000, CHASSIS, 179, SYN)))
                .isEqualTo(ROUNDS);
        assertThat(survivors(SESSION, "a", i -> tcp(PEER, i, CHASSIS, 179, ACK)))
                .isEqualTo(ROUNDS);
        assertThat(survivors(SESSION, "b", i -> tcp(PEER, 50_000, CHASSIS, 179, RST)))
                .isEqualTo(ROUNDS);
    }

    @Test
    void theSameFloodStarvesAConnectionThatNoEngineHasSentOn() {
        assertThat(survivors(SESSION, "a", i -> tcp(PEER, i, CHASSIS, 179, ACK)))
                .isLessThan(ROUNDS / 10);
    }

    @Test
    void answersToAFloodMakeNoConnections() {
        sim.lc0.send(REPLY);
        for (int port = 1; port < 100; port++) {
            sim.lc0.send(tcp(CHASSIS, 179, PEER, port, SYN | ACK));
            sim.lc0.send(tcp(CHASSIS, 179, PEER, port, RST));
        }
        assertThat(survivors(SESSION, "a", i -> tcp(PEER, i, CHASSIS, 179, ACK)))
                .isEqualTo(ROUNDS);
    }

    @Test
    void aPeerConnectsThroughTheSynsOfStrangers() {
        byte[] syn = tcp(PEER, 50_000, CHASSIS, 179, SYN);
        assertThat(survivors(syn, "a", i -> tcp("192.0.2.9", i, CHASSIS, 179, SYN)))
                .isGreaterThanOrEqualTo(PuntQueue.PEER_SYN_RATE.burst());
    }

    @Test
    void aQueueThatNobodyReadsIsBoundedAndKeepsRoomForConnections() {
        for (int second = 0; second < 100; second++) {
            for (int i = 0; i < 100; i++) {
                sim.arrive("a", tcp("192.0.2.9", i, CHASSIS, 179, SYN));
            }
            sim.advance(1000);
        }
        sim.lc0.send(REPLY);
        sim.arrive("a", SESSION);
        List<byte[]> punted = sim.punted();
        assertThat(punted.size())
                .isLessThan(2000)
                .isEqualTo(10_001 - sim.drops("a").get("punt-queue"));
        assertThat(punted.get(punted.size() - 1)).isEqualTo(SESSION);
    }

    @Test
    void tellsItsListenerOnceUntilItIsDrained() {
        AtomicInteger told = new AtomicInteger();
        sim.lc0.onPunts(told::incrementAndGet);
        sim.arrive("a", SESSION);
        sim.arrive("a", Packets.udp(PEER, CHASSIS, 179, 64, 8));
        assertThat(told).hasValue(2);
        assertThat(sim.punted()).hasSize(2);
        sim.arrive("a", SESSION);
        assertThat(told).hasValue(3);
    }

    /** How often the wanted packet is punted, when it follows a hundred of the flood in each millisecond. */
    private long survivors(byte[] wanted, String floodedPort, IntFunction<byte[]> flood) {
        long survivors = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < 100; i++) {
                sim.arrive(floodedPort, flood.apply(100 * round + i));
            }
            sim.arrive("a", wanted);
            survivors += sim.punted().stream()
                    .filter(punt -> Arrays.equals(punt, wanted))
                    .count();
            sim.advance(1);
        }
        return survivors;
    }
}
