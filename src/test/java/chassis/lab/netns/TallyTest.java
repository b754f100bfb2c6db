package chassis.lab.netns;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The lab's verdicts see damage when there is some. */
class TallyTest {

    @Test
    void aPingIsLostIfALaterOneIsAnswered() {
        Pinger.Tally tally = Pinger.tally("""
                PING 198.18.2.1 (198.18.2.1) from 198.18.1.1 : 56(84) bytes of data.
                [100.010000] 64 bytes from 198.18.2.1: icmp_seq=1 ttl=63 time=0.210 ms
                [100.020000] From 198.51.100.1 icmp_seq=2 Destination Net Unreachable
                [100.040000] 64 bytes from 198.18.2.1: icmp_seq=4 ttl=63 time=12.5 ms
                [100.040000] 64 bytes from 198.18.2.1: icmp_seq=4 ttl=63 time=0.300 ms (DUP!)
                """);
        assertThat(tally.sent()).isEqualTo(4);
        assertThat(tally.lost()).isEqualTo(2);
        assertThat(tally.longestMillis()).isEqualTo(12.5);
    }

    @Test
    void aCaptureIsUnbrokenWithOneConnectionAndNoControlOrMissedSegment() {
        String one = """
                IP 198.51.100.2.40001 > 198.51.100.1.179: Flags [P.], seq 1:20, ack 1, win 502, length 19: BGP
                IP 198.51.100.1.179 > 198.51.100.2.40001: Flags [.], ack 20, win 512, length 0
                """;
        String none = "0 packets dropped by kernel";
        assertThat(Tcpdump.tally(one, none).unbroken()).isTrue();
        assertThat(Tcpdump.tally(one, "3 packets dropped by kernel").unbroken()).isFalse();
        assertThat(Tcpdump.tally("", none).unbroken()).isFalse();
        assertThat(Tcpdump.tally(one + one.replace("40001", "40002"), none).connections())
                .isEqualTo(2);
        for (String flags : new String[] {"[S.]", "[FP.]", "[R]"}) {
            assertThat(Tcpdump.tally(one.replace("[.]", flags), none).controls())
                    .isOne();
        }
    }
}
