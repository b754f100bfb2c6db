package chassis.lab.scenario;

import chassis.config.Section;
import chassis.config.Text;
import chassis.config.Value;
import chassis.lab.model.Figures;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The range that a figure should lie in.
 *
 * @param peer null for the figure of the whole run
 */
public record Bound(Figure figure, @Nullable String peer, long atLeast, long atMost) {
    /** The keys that {@link #readAll} reads for one peer, or with none for the whole run. */
    static List<String> keys(@Nullable String peer, Names names) {
        return Arrays.stream(Figure.values())
                .filter(figure -> peer == null || (names.isNeighbour(peer) ? figure.ofNeighbours() : figure.ofPeers()))
                .map(Text::keyword)
                .toList();
    }

    static List<Bound> readAll(Section section, @Nullable String peer) {
        return Arrays.stream(Figure.values())
                .flatMap(figure -> section.find(Text.keyword(figure)).map(value -> read(figure, peer, value)).stream())
                .toList();
    }

    public long measure(Figures figures) {
        return figure.measure(
                peer == null
                        ? figures
                        : new Figures(
                                Maps.filterKeys(figures.peers(), peer::equals),
                                Maps.filterKeys(figures.neighbours(), peer::equals),
                                figures.cards(),
                                figures.convergenceMillis()));
    }

    public boolean admits(long value) {
        return atLeast <= value && value <= atMost;
    }

    public String describe() {
        String subject = figure.label() + (peer == null ? "" : " at " + peer);
        if (atLeast == atMost) {
            return subject + " = " + figure.format(atLeast);
        }
        if (atMost == Long.MAX_VALUE) {
            return subject + " at least " + figure.format(atLeast);
        }
        return subject
                + (atLeast == 0 ? " at most " : " from " + figure.format(atLeast) + " to ")
                + figure.format(atMost);
    }

    private static Bound read(Figure figure, @Nullable String peer, Value value) {
        Function<Value, Long> amount = figure::read;
        if (!value.isSection()) {
            return new Bound(figure, peer, amount.apply(value), amount.apply(value));
        }
        Section range = value.section().allow("at-least", "at-most");
        Bound bound = new Bound(
                figure,
                peer,
                range.find("at-least").map(amount).orElse(0L),
                range.find("at-most").map(amount).orElse(Long.MAX_VALUE));
        if (range.keys().isEmpty() || bound.atLeast > bound.atMost) {
            throw value.error("give at-least, at-most, or both with at-least no higher than at-most");
        }
        return bound;
    }
}
