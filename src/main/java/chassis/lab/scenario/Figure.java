package chassis.lab.scenario;

import chassis.config.Text;
import chassis.config.Value;
import chassis.lab.model.CardFigures;
import chassis.lab.model.Figures;
import chassis.lab.model.NeighbourFigures;
import chassis.lab.model.PeerFigures;
import java.util.Collection;
import java.util.Locale;

/** What a scenario can set bounds on. */
public enum Figure {
    SESSION_RESETS,
    ROUTES_WITHDRAWN,
    ROUTES_SENT_AGAIN,
    ROUTES_RELEARNED,
    BYTES_SENT_AGAIN,
    CHANGES_RECEIVED,
    ROUTES_HELD,
    LONGEST_STALL,
    TIME_TO_CONVERGE,
    ROUTES_EXPIRED,
    ROUTES_POISONED,
    LONGEST_SILENCE,
    PROBES_SENT,
    PROBES_LOST,
    TABLE_MEMORY;

    private static final long LARGEST = 999_999_999_999L;

    boolean ofPeers() {
        return switch (this) {
            case SESSION_RESETS,
                    ROUTES_WITHDRAWN,
                    ROUTES_SENT_AGAIN,
                    ROUTES_RELEARNED,
                    BYTES_SENT_AGAIN,
                    CHANGES_RECEIVED,
                    ROUTES_HELD,
                    LONGEST_STALL -> true;
            default -> false;
        };
    }

    boolean ofNeighbours() {
        return this == ROUTES_HELD || this == ROUTES_EXPIRED || this == ROUTES_POISONED || this == LONGEST_SILENCE;
    }

    /** Times are in milliseconds, and memory is in bytes. */
    public long measure(Figures figures) {
        Collection<PeerFigures> peers = figures.peers().values();
        Collection<CardFigures> cards = figures.cards().values();
        Collection<NeighbourFigures> neighbours = figures.neighbours().values();
        return switch (this) {
            case SESSION_RESETS ->
                peers.stream().mapToLong(peer -> peer.resets().size()).sum();
            case ROUTES_WITHDRAWN ->
                peers.stream().mapToLong(PeerFigures::routesWithdrawn).sum();
            case ROUTES_SENT_AGAIN ->
                peers.stream().mapToLong(PeerFigures::routesSentAgain).sum();
            case ROUTES_RELEARNED ->
                peers.stream().mapToLong(PeerFigures::routesRelearned).sum();
            case BYTES_SENT_AGAIN ->
                peers.stream().mapToLong(PeerFigures::bytesSentAgain).sum();
            case CHANGES_RECEIVED ->
                peers.stream().mapToLong(PeerFigures::changesReceived).sum();
            case ROUTES_HELD ->
                peers.stream().mapToLong(PeerFigures::routes).sum()
                        + neighbours.stream()
                                .mapToLong(NeighbourFigures::routes)
                                .sum();
            case ROUTES_EXPIRED ->
                neighbours.stream().mapToLong(NeighbourFigures::routesExpired).sum();
            case ROUTES_POISONED ->
                neighbours.stream().mapToLong(NeighbourFigures::routesPoisoned).sum();
            case LONGEST_SILENCE ->
                neighbours.stream()
                        .mapToLong(NeighbourFigures::longestSilenceMillis)
                        .max()
                        .orElse(0);
            case LONGEST_STALL ->
                peers.stream().mapToLong(PeerFigures::longestStallMillis).max().orElse(0);
            case TIME_TO_CONVERGE -> figures.convergenceMillis();
            case PROBES_SENT -> cards.stream().mapToLong(CardFigures::probes).sum();
            case PROBES_LOST -> cards.stream().mapToLong(CardFigures::lost).sum();
            case TABLE_MEMORY ->
                cards.stream().mapToLong(CardFigures::peakTableBytes).max().orElse(0);
        };
    }

    public String label() {
        return Text.keyword(this).replace('-', ' ');
    }

    public String format(long value) {
        return String.format(Locale.ROOT, "%,d", value) + (isTime() ? " ms" : this == TABLE_MEMORY ? " bytes" : "");
    }

    long read(Value amount) {
        if (isTime()) {
            return amount.duration().toMillis();
        }
        return this == TABLE_MEMORY || this == BYTES_SENT_AGAIN ? amount.bytes(0, LARGEST) : amount.number(0, LARGEST);
    }

    private boolean isTime() {
        return this == LONGEST_STALL || this == LONGEST_SILENCE || this == TIME_TO_CONVERGE;
    }
}
