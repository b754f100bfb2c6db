package chassis.tcp;

import static chassis.tcp.Script.LOCAL;
import static chassis.tcp.Script.MODERN;
import static chassis.tcp.Script.PLAIN;
import static chassis.tcp.Script.REMOTE;
import static chassis.tcp.Segment.ACK;
import static chassis.tcp.Segment.RST;
import static chassis.tcp.Segment.SYN;
import static org.assertj.core.api.Assertions.assertThat;

import chassis.net.Endpoint;
import chassis.net.IpAddress;
import chassis.tcp.Segment.Options;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HandshakeTest {
    private final Script tcp = new Script();

    private void call() {
        tcp.host.connect(LOCAL.address(), LOCAL.port(), REMOTE, tcp.now);
    }

    @Test
    void aPassiveOpenAnswersWithTheOptionsThatWereOfferedRfc9293Section35() {
        tcp.syn(0, MODERN);
        assertThat(tcp.last().options()).usingRecursiveComparison().isEqualTo(Options.offer(1460, 5, true));
        assertThat(tcp.out()).containsExactly("S -1 ack 0");
        tcp.in(0, 0, ACK, 19);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.ESTABLISHED);
        assertThat(tcp.connection.figures().peerWindow()).isEqualTo(0xffff << 7);
        assertThat(tcp.last().window() << 5).isEqualTo((Receiver.BUFFER_BYTES - 19) & -32);
        assertThat(tcp.out()).containsExactly("0 ack 19");
    }

    @Test
    void aPeerThatOffersNothingGetsSmallSegmentsAndNoScalingRfc9293Section371() {
        tcp.syn(0, Options.NONE);
        assertThat(tcp.last().options()).usingRecursiveComparison().isEqualTo(Options.offer(1460, -1, false));
        tcp.in(0, 0, ACK, 0);
        assertThat(tcp.connection.figures().segmentBytes()).isEqualTo(536);
        assertThat(tcp.last().window()).isEqualTo(0xffff);
    }

    @Test
    void theWindowOfASynIsNotScaledRfc7323Section22() {
        call();
        assertThat(tcp.out()).containsExactly("S -1");
        tcp.window = 5000;
        tcp.syn(ACK, MODERN);
        assertThat(tcp.out()).containsExactly("0 ack 0");
        assertThat(tcp.connection.figures().peerWindow()).isEqualTo(5000);
    }

    @Test
    void aSimultaneousOpenMakesOneConnectionRfc9293Section35() {
        call();
        tcp.syn(0, PLAIN);
        assertThat(tcp.out()).containsExactly("S -1", "S -1 ack 0");
        tcp.syn(ACK, PLAIN);
        assertThat(tcp.connection.state()).isEqualTo(TcpState.ESTABLISHED);
    }

    @Test
    void aCallIsRepeatedWithBackOffAndThenGivenUp() {
        call();
        tcp.pass(7000);
        assertThat(tcp.out()).as("at 0, 1, 3 and 7 s").hasSize(4);
        tcp.pass(180_000);
        assertThat(tcp.failures).containsExactly("connection timed out");
    }

    @Test
    void onlyAResetThatAcknowledgesTheSynRefusesACallRfc9293Section31073() {
        call();
        tcp.out();
        tcp.in(0, 5, RST | ACK, 0);
        tcp.in(0, 0, RST, 0);
        tcp.in(0, 77, ACK, 0);
        assertThat(tcp.out()).as("an old connection's acknowledgement is reset").containsExactly("R 77");
        assertThat(tcp.failures).isEmpty();
        tcp.in(0, 0, RST | ACK, 0);
        assertThat(tcp.failures).containsExactly("connection refused");
    }

    @Test
    void aSegmentForNoConnectionIsResetAndAResetIsNotRfc9293Section31071() {
        tcp.in(0, 42, ACK, 10);
        tcp.in(0, 42, RST, 0);
        tcp.flow = new Flow(new Endpoint(LOCAL.address(), 22), REMOTE);
        tcp.syn(0, PLAIN);
        assertThat(tcp.out()).containsExactly("R 42", "R -1 ack 0");
        assertThat(tcp.counters.dropped(Drop.NO_CONNECTION)).isEqualTo(3);
    }

    @Test
    void initialNumbersDependOnTheSecretTheFlowAndTheClockRfc6528() {
        InitialSequences one = new InitialSequences(new Random(1));
        Set<Integer> steps = new HashSet<>();
        for (int port = 1; port <= 100; port++) {
            steps.add(one.next(from(port), 0) - one.next(from(port + 1), 0));
        }
        assertThat(steps).hasSize(100);
        assertThat(new InitialSequences(new Random(2)).next(from(1), 0)).isNotEqualTo(one.next(from(1), 0));
        assertThat(one.next(from(1), 4) - one.next(from(1), 0)).isEqualTo(1000);
    }

    @Test
    void aSynFloodTakesBoundedMemoryAndACallStillGetsThroughRfc4987() {
        for (int port = 1; port <= 5000; port++) {
            tcp.flow = from(port);
            tcp.syn(0, MODERN);
        }
        assertThat(tcp.host.halfOpen()).isEqualTo(TcpHost.MAX_HALF_OPEN);
        tcp.flow = new Flow(LOCAL, REMOTE);
        tcp.syn(0, Options.offer(1460, 7, true));
        tcp.in(0, 256, ACK, 0);
        assertThat(tcp.connection).as("from a forged cookie").isNull();
        tcp.in(0, 0, ACK, 19);
        assertThat(tcp.connection.received()).isEqualTo(19);
        assertThat(tcp.block.image().handshake())
                .extracting(Handshake::segmentBytes, Handshake::sendScale, Handshake::selective)
                .containsExactly(1460, 7, true);
        tcp.pass(32_000);
        assertThat(tcp.host.halfOpen()).isZero();
    }

    @Test
    void strangersGetFewResetsAndNoState() {
        for (int host = 0; host < 1000; host++) {
            Flow stranger = new Flow(new Endpoint(IpAddress.ipv4(0x0a000000 + host), 9), LOCAL);
            tcp.host.receive(SegmentCodec.encode(stranger, Segment.control(1, 0, SYN, 9), tcp.profile), tcp.now);
        }
        assertThat(tcp.out()).hasSize(100).allMatch(line -> line.startsWith("R "));
        assertThat(tcp.host.halfOpen()).isZero();
    }

    private static Flow from(int port) {
        return new Flow(LOCAL, new Endpoint(REMOTE.address(), port));
    }
}
