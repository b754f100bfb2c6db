package chassis.tcp;

import static chassis.tcp.Script.MODERN;
import static chassis.tcp.Script.MSS;
import static chassis.tcp.Script.PLAIN;
import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.FIN;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.net.StreamWindow;
import chassis.tcp.Segment.Options;
import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TcpConnectionTest {
    private Script tcp = Script.established(PLAIN);

    /** Gives the sender a round-trip time, and leaves its stream at 1,000. */
    private void measure() {
        tcp.write(MSS);
        tcp.out();
        tcp.pass(10);
        tcp.ack(MSS);
    }

    @Test
    void slowStartBeginsWithTenSegmentsAndDoublesRfc5681Section31() {
        tcp.write(100 * MSS);
        assertThat(tcp.out()).hasSize(10).startsWith("0:1000 ack 0");
        for (int segments = 2; segments <= 10; segments += 2) {
            tcp.ack(segments * MSS);
        }
        assertThat(tcp.out()).hasSize(20);
    }

    @Test
    void aTimeoutSendsOneSegmentAndDoublesRfc6298Section5() {
        tcp.write(5 * MSS);
        tcp.out();
        for (int timeout = 1000; timeout <= 8000; timeout *= 2) {
            tcp.pass(timeout - 10);
            assertThat(tcp.out()).isEmpty();
            tcp.pass(10);
            assertThat(tcp.out()).containsExactly("0:1000 ack 0");
        }
        tcp.ack(MSS);
        assertThat(tcp.out()).containsExactly("1000:2000 ack 0", "2000:3000 ack 0");
    }

    @Test
    void aSilentPeerIsGivenUpAfterMinutesRfc9293Section383() {
        measure();
        tcp.write(19);
        tcp.pass(100_000);
        assertThat(tcp.connection.ending()).isNull();
        tcp.pass(900_000);
        assertThat(tcp.connection.ending()).isEqualTo("the connection timed out");
    }

    @Test
    void noTimerExpiresWhileAnEarlierSegmentAwaitsReplication() {
        tcp.write(19);
        tcp.out();
        tcp.host.tick(tcp.now + 1500, tcp.now + 5);
        assertThat(tcp.out()).isEmpty();
        tcp.host.tick(tcp.now + 1500, tcp.now + 1500);
        assertThat(tcp.out()).containsExactly("0:19 ack 0");
    }

    @Test
    void theThirdDuplicateRetransmitsAndAPartialAcknowledgementDoesTooRfc6582() {
        tcp.write(10 * MSS);
        tcp.out();
        tcp.ack(0);
        tcp.ack(0);
        assertThat(tcp.out()).isEmpty();
        tcp.ack(0);
        assertThat(tcp.out()).containsExactly("0:1000 ack 0");
        tcp.ack(4 * MSS);
        assertThat(tcp.out()).containsExactly("4000:5000 ack 0");
        tcp.ack(10 * MSS);
        tcp.write(20 * MSS);
        assertThat(tcp.out().size()).isBetween(2, 5);
    }

    @Test
    void theFirstTwoDuplicatesLetNewDataOutRfc3042() {
        tcp.write(20 * MSS);
        tcp.out();
        tcp.ack(0);
        tcp.ack(0);
        assertThat(tcp.out()).containsExactly("10000:11000 ack 0", "11000:12000 ack 0");
    }

    @Test
    void aLostTailIsProbedLongBeforeTheTimeoutRfc8985Section7() {
        tcp = Script.established(MODERN);
        measure();
        tcp.write(3 * MSS);
        tcp.out();
        tcp.pass(40);
        assertThat(tcp.out()).containsExactly("3000:4000 ack 0");
        tcp.ack(1000, 3000, 4000);
        assertThat(tcp.out()).containsExactly("1000:2000 ack 0");
    }

    @Test
    void aClosedWindowIsProbedForAsLongAsThePeerAnswersRfc9293Section3861() {
        measure();
        tcp.window = 0;
        tcp.ack(MSS);
        tcp.write(2 * MSS);
        assertThat(tcp.out()).isEmpty();
        tcp.pass(200);
        assertThat(tcp.out()).containsExactly("1000:1001 ack 0");
        for (int minute = 0; minute < 30; minute++) {
            tcp.pass(60_000);
            assertThat(tcp.out()).containsOnly("1000:1001 ack 0");
            tcp.ack(MSS);
        }
        tcp.window = 1500;
        tcp.ack(MSS);
        assertThat(tcp.out()).as("no silly half segment").containsExactly("1000:2000 ack 0");
    }

    @Test
    void unreleasedInputClosesTheWindowWhichReopensByWholeSegmentsRfc9293Section3862() {
        tcp = Script.established(MODERN);
        for (int at = 0; at < Receiver.BUFFER_BYTES; at += MSS) {
            tcp.in(at, 0, ACK, MSS);
        }
        assertThat(tcp.connection.received()).isEqualTo(Receiver.BUFFER_BYTES);
        assertThat(tcp.last().window()).isZero();
        tcp.write(19);
        tcp.out();
        tcp.in(Receiver.BUFFER_BYTES, 19, ACK, 1);
        assertThat(tcp.connection.acknowledged()).as("by a probe").isEqualTo(19);
        assertThat(tcp.out()).containsExactly("19 ack 1048576");
        tcp.connection.release(100);
        assertThat(tcp.out()).isEmpty();
        tcp.connection.release(6400);
        assertThat(tcp.last().window() << 5).isEqualTo(6400);
    }

    @Test
    void segmentsBeyondAGapAreKeptAndAcknowledgedSelectivelyRfc2018Section4() {
        tcp = Script.established(MODERN);
        tcp.in(1000, 0, ACK, 1000);
        tcp.in(3000, 0, ACK | FIN, 500);
        tcp.in(1500, 0, ACK, 1000);
        tcp.in(0, 0, ACK, 1000);
        tcp.in(2000, 0, ACK, 1000);
        assertThat(tcp.out())
                .containsExactly(
                        "0 ack 0 sack 1000:2000",
                        "0 ack 0 sack 3000:3500 sack 1000:2000",
                        "0 ack 0 sack 1000:2500 sack 3000:3500",
                        "0 ack 2500 sack 3000:3500",
                        "0 ack 3501");
        assertThat(tcp.connection.read(0, 9999)).isEqualTo(Script.bytes(0, 3500));
        assertThat(tcp.connection.state()).isEqualTo(TcpState.CLOSE_WAIT);
    }

    @Test
    void scatteredBytesTakeBoundedMemoryAndTheStreamStillGoesOn() {
        for (int at = 1; at < 10_000; at += 2) {
            tcp.in(at, 0, ACK, 1);
        }
        assertThat(tcp.counters.dropped(Drop.NO_ROOM)).isEqualTo(5000 - 2048);
        tcp.in(0, 0, ACK, 1000);
        assertThat(tcp.connection.received()).isEqualTo(1000);
    }

    @Test
    void whatLiesOutsideTheWindowIsCountedAndAnsweredAtALimitedRateRfc5961Section7() {
        tcp.in(0, 0, ACK, 10);
        tcp.in(0, 0, ACK, 10);
        assertThat(tcp.out()).containsExactly("0 ack 10", "0 ack 10");
        assertThat(tcp.counters.dropped(Drop.DUPLICATE)).isOne();
        for (int i = 0; i < 100; i++) {
            tcp.in(i % 2 == 0 ? 70_000 : -70_000, 0, ACK, 10);
        }
        assertThat(tcp.out()).hasSize(10).containsOnly("0 ack 10");
        assertThat(tcp.counters.dropped(Drop.OUTSIDE_WINDOW)).isEqualTo(100);
        assertThat(tcp.connection.received()).isEqualTo(10);
    }

    @Test
    void aResetCountsAtTheExactNumberAloneRfc5961Section32() {
        tcp.in(70_000, 0, RST, 0);
        assertThat(tcp.out()).isEmpty();
        tcp.in(1, 0, RST, 0);
        assertThat(tcp.out()).containsExactly("0 ack 0");
        assertThat(tcp.connection.state()).isEqualTo(TcpState.ESTABLISHED);
        tcp.in(0, 0, RST, 0);
        assertThat(tcp.out()).isEmpty();
        assertThat(tcp.connection.ending()).isEqualTo("the peer reset the connection");
    }

    @Test
    void aSynAndDataWithAnImpossibleAcknowledgementAreChallengedRfc5961Sections42And52() {
        tcp.in(5, 0, SYN, 0);
        tcp.in(0, 1, ACK, 10);
        tcp.in(0, -70_000, ACK, 10);
        assertThat(tcp.out()).containsExactly("0 ack 0", "0 ack 0", "0 ack 0");
        assertThat(tcp.counters.dropped(Drop.CHALLENGED)).isEqualTo(3);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.ESTABLISHED);
    }

    @Test
    void anActiveCloseSendsItsDataFirstAndLingersRfc9293Section36() {
        tcp.write(21);
        tcp.connection.close(tcp.now);
        assertThat(tcp.out()).containsExactly("F 0:21 ack 0");
        tcp.ack(22);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.FIN_WAIT_2);
        tcp.in(0, 22, ACK | FIN, 0);
        tcp.in(0, 22, ACK | FIN, 0);
        tcp.in(1, 0, RST, 0);
        assertThat(tcp.out()).containsExactly("22 ack 1", "22 ack 1");
        assertThat(tcp.connection.state()).isEqualTo(TcpState.TIME_WAIT);
        tcp.pass(TcpConnection.LINGER_MILLIS);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.CLOSED);
        assertThat(tcp.out()).isEmpty();
    }

    @Test
    void aPassiveCloseRepeatsItsFinRfc9293Section36() {
        tcp.in(0, 0, ACK | FIN, 0);
        assertThat(tcp.connection.ending()).isEqualTo("the peer closed the connection");
        tcp.connection.close(tcp.now);
        tcp.pass(1100);
        assertThat(tcp.out()).containsExactly("0 ack 1", "F 0 ack 1", "F 0 ack 1");
        assertThat(tcp.connection.state()).isEqualTo(TcpState.LAST_ACK);
        tcp.in(1, 1, ACK, 0);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.CLOSED);
    }

    @Test
    void aSimultaneousCloseEndsInTimeWaitWhichAHigherSynEndsRfc9293Section361() {
        tcp.connection.close(tcp.now);
        tcp.out();
        tcp.in(0, 0, ACK | FIN, 0);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.CLOSING);
        tcp.in(1, 1, ACK, 0);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.TIME_WAIT);
        tcp.out();
        tcp.in(500, 0, SYN, 0);
        assertThat(tcp.out()).containsExactly("S -1 ack 501");
    }

    @Test
    void aPeerThatNeverTakesTheLastBytesIsReset() {
        tcp.window = 0;
        tcp.ack(0);
        tcp.write(21);
        tcp.connection.close(tcp.now);
        tcp.pass(TcpConnection.LINGER_MILLIS);
        assertThat(tcp.out()).endsWith("R 0");
    }

    @Test
    void aCopiedControlBlockGoesOnWithTheUnreadDataAndSendsTheUnacknowledgedAgain() {
        tcp.write(3 * MSS);
        tcp.out();
        tcp.in(0, 1000, ACK, 700);
        tcp.in(900, 1000, ACK, 100);
        tcp.block.release(200);
        ControlBlock copy = new ControlBlock(tcp.block.image());
        tcp.block.unread().forEach(copy::follow);
        StreamWindow tail = new StreamWindow(0);
        tail.append(Script.bytes(0, 3 * MSS));

        Script standby = new Script();
        standby.ours = tcp.ours;
        standby.opened(standby.host.activate(standby.flow, copy, tail), copy, false);
        assertThat(standby.out()).startsWith("1000:2000 ack 700", "2000:3000 ack 700");
        standby.in(standby.segment(700, 3000, ACK, Options.NONE, 200));
        assertThat(standby.out()).containsExactly("3000 ack 1000");
        assertThat(standby.connection.read(200, 9999)).isEqualTo(Script.bytes(200, 800));
    }

    @Property(tries = 200, seed = "6")
    void overlappingPiecesInAnyOrderMakeTheStream(@ForAll long seed) {
        Random random = new Random(seed);
        Reassembly input = new Reassembly(0);
        BitSet arrived = new BitSet();
        while (!input.finished()) {
            int from = random.nextInt(200);
            int to = Math.min(200, from + 1 + random.nextInt(40));
            input.add(from, Script.bytes(from, to - from), to == 200);
            arrived.set(from, to);
            assertThat(input.ordered().end()).isEqualTo(arrived.nextClearBit(0));
        }
        assertThat(input.ordered().copy(0, 999)).isEqualTo(Script.bytes(0, 200));
    }
}
