package chassis.mrt;

import chassis.net.Family;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What a file holds.
 *
 * @param announcements each prefix of an UPDATE and each row of a table is one
 * @param prefixes the distinct ones among the announcements
 * @param peers those that announce or withdraw anything
 * @param truncated whether reading stopped at damage, before the end of the file
 */
public record MrtSummary(
        long announcements,
        long withdrawals,
        int prefixes,
        int peers,
        int ipv4Prefixes,
        int ipv6Prefixes,
        long records,
        long unknownRecords,
        long malformedRecords,
        boolean truncated,
        List<String> warnings) {
    public static final int MAX_PREFIXES = 8_000_000;
    public static final int MAX_PEERS = 0xffff;

    public static MrtSummary of(Path file) throws MrtException {
        Tally tally = new Tally(file);
        MrtReader.Outcome outcome = MrtReader.read(file, tally);
        return new MrtSummary(
                tally.announcements,
                tally.withdrawals,
                tally.prefixes.size(),
                tally.peers.size(),
                tally.prefixes.size(Family.IPV4),
                tally.prefixes.size(Family.IPV6),
                outcome.records(),
                outcome.unknown(),
                outcome.malformed(),
                outcome.truncated(),
                outcome.warnings());
    }

    private static final class Tally implements MrtReader.Routes {
        private final Path file;
        private final DistinctPrefixes prefixes = new DistinctPrefixes();
        private final Set<MrtPeer> peers = new HashSet<>();
        private long announcements;
        private long withdrawals;

        Tally(Path file) {
            this.file = file;
        }

        @Override
        public void accept(MrtRoute route) throws MrtException {
            if (peers.add(route.peer()) && peers.size() > MAX_PEERS) {
                throw new MrtException(file, "it has more than the limit of " + MAX_PEERS + " peers");
            }
            if (route.withdrawn()) {
                withdrawals++;
                return;
            }
            announcements++;
            if (prefixes.add(route.prefix()) && prefixes.size() > MAX_PREFIXES) {
                throw new MrtException(file, "it has more than the limit of " + MAX_PREFIXES + " prefixes");
            }
        }
    }
}
