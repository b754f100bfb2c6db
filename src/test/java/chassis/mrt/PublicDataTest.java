package chassis.mrt;

import static org.assertj.core.api.Assertions.assertThat;

import chassis.testing.Needs;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that collectors and daemons wrote, against the counts of bgpdump 1.6.2. */
class PublicDataTest {
    @ParameterizedTest
    @CsvSource({
        "updates/as3856.full-v4-feed.20151023.gz, 577737, 3, 577706, false",
        "updates/ris.updates.20100722.2015.gz, 5067, 547, 713, false",
        "updates/routeviews.updates.20260222.1530.bz2, 111057, 7606, 7831, false",
        "rib/ris.bview.20020722.gz, 115521, 0, 112988, false",
        "rib/routeviews.rib.20140523.part.gz, 270005, 0, 9072, false",
        "rib/routeviews.rib6.20151101.firstMB.bz2, 149578, 0, 6870, true",
        "daemons/bird-mrtdump_rib.mrt, 18, 0, 6, false",
        "daemons/bird6-mrtdump_rib.mrt, 10, 0, 5, false",
        "daemons/openbgpd_rib_table-v2.mrt, 31, 0, 21, false",
        "daemons/quagga_bgp.mrt, 18, 0, 6, false",
        "daemons/quagga_rib.mrt, 9, 0, 6, false"
    })
    void givesTheCountsOfBgpdump(String file, long announcements, long withdrawals, long prefixes, boolean truncated)
            throws MrtException {
        MrtSummary summary = MrtSummary.of(Needs.shared("data/" + file));
        assertThat(List.of(summary.announcements(), summary.withdrawals(), (long) summary.prefixes()))
                .as("with the warnings %s", summary.warnings())
                .containsExactly(announcements, withdrawals, prefixes);
        assertThat(summary.malformedRecords()).isZero();
        assertThat(summary.truncated()).isEqualTo(truncated);
    }
}
