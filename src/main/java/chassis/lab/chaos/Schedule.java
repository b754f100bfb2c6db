package chassis.lab.chaos;

import chassis.config.Text;
import chassis.config.Units;
import chassis.lab.chaos.Round.Kind;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;

/** The scenario of a seed. One with fewer rounds is the beginning of one with more. */
public record Schedule(long seed, Stage stage) {
    /** Rounds take longer than this on average, on any machine. */
    private static final Duration SHORTEST_ROUND = Duration.ofSeconds(2);

    /** The kinds that a deck has twice. */
    private static final List<Kind> FREQUENT =
            List.of(Kind.STANDBYS, Kind.TAKEOVER, Kind.STARVED_TAKEOVER, Kind.CARD_CUT, Kind.CARD_LOST);

    /** It has more rounds than fit, and stops at the first audit after that time. */
    public String lasting(Duration duration) {
        return rounds((int) duration.dividedBy(SHORTEST_ROUND) + 1) + "time-limit = " + Units.duration(duration) + "\n";
    }

    /** The kinds of round are dealt from a shuffled deck, so that a short run meets them all. */
    public String rounds(int count) {
        // Random's sequence is the same in every JDK, but begins alike for seeds that are close.
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Dice dice = new Dice(random);
        Script script = new Script(random);
        List<Kind> kinds = new ArrayList<>(List.of(Kind.values()));
        kinds.addAll(FREQUENT);
        Queue<Kind> deck = new ArrayDeque<>();
        script.when("table-loaded").when("settled").step("");
        for (int round = 1; round <= count; round++) {
            if (deck.isEmpty()) {
                deck.addAll(dice.shuffled(kinds));
            }
            Kind kind = deck.remove();
            script.comment("Round " + round + ": " + Text.keyword(kind));
            new Round(kind, stage, dice, script).write(ripChange(round));
        }
        return "# The faults that chassis chaos draws from seed " + seed + ". It never kills "
                + String.join(" or ", dice.survivors()) + ".\n\nseed = " + seed + "\nconvergence-timeout = 40s\n\n"
                + stage.text() + "\nsteps = [\n" + script.text() + "]\n";
    }

    private static String ripChange(int round) {
        String change = "peer = " + Stage.NEIGHBOURS.get(0) + ", announce = " + ripPrefix(round);
        return round == 1 ? change : change + ", withdraw = " + ripPrefix(round - 1);
    }

    private static String ripPrefix(int round) {
        return "\"10." + round % 16 + ".0.0/16\"";
    }
}
