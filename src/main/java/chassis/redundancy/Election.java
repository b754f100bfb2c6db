package chassis.redundancy;

import static java.util.Objects.requireNonNull;

import chassis.redundancy.Signal.CardHello;
import chassis.redundancy.Signal.Claim;
import chassis.redundancy.Signal.EngineHello;
import chassis.redundancy.Signal.Nomination;
import chassis.redundancy.Signal.Vote;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A standby's way to becoming active: it sees a vacancy, nominates itself, is approved by every engine that it hears, and
 * claims the cards. The owner makes it active when a card grants the claim.
 */
public final class Election {
    /** How long an engine that has just started waits for the others, so that the order of starting does not decide. */
    private static final long START_WAIT_MILLIS = 3000;
    /** How long an engine leaves to a better one, and how long a nomination or a claim may take. */
    private static final long PATIENCE_MILLIS = 1000;

    /** How much longer a takeover waits if it would cost sessions. */
    private static final long RELUCTANCE_MILLIS = 2000;

    /** More than a claim takes, and than two engines differ in when they give each other up. */
    private static final long TURN_MILLIS = 200;

    private static final long NEVER = Long.MAX_VALUE / 2;

    private enum Stage {
        WATCHING,
        NOMINATED,
        CLAIMING
    }

    private final Surroundings context;
    private final Rules rules;
    private final Roster roster;
    private final Supplier<Rank> rank;
    private final Interval repeat;
    private final Set<String> approvals = new HashSet<>();
    private Stage stage = Stage.WATCHING;
    private long stageSinceMillis;
    private long round;
    private long cardSeenAtMillis = NEVER;
    private long vacantSinceMillis = NEVER;
    private long approvedAtMillis = NEVER;
    private long quietUntilMillis;
    private long deniedAtMillis = -NEVER;
    private @Nullable Claim claim;

    /**
     * What the configuration says of elections.
     *
     * @param continuesSessions whether a standby can take sessions over, so that one with too few has reason to wait
     */
    public record Rules(
            Set<String> engines, int cards, @Nullable String nextInCommand, boolean continuesSessions) {}

    public Election(Surroundings context, Rules rules, Roster roster, Supplier<Rank> rank) {
        this.rules = rules;
        this.context = context;
        this.roster = roster;
        this.rank = rank;
        repeat = context.every(Surroundings.HEARTBEAT_MILLIS);
    }

    /** The claim that the grant answers, if it is this engine's latest and no higher term is known. */
    public @Nullable Claim won(Signal.Grant grant) {
        Claim latest = claim;
        if (latest == null
                || !latest.term().equals(grant.term())
                || latest.link() != grant.link()
                || roster.highest().after(grant.term())) {
            return null;
        }
        claim = null;
        vacantSinceMillis = NEVER;
        cardSeenAtMillis = -START_WAIT_MILLIS;
        enter(Stage.WATCHING);
        return latest;
    }

    /** Claims the next epoch with no vote, as the engine that has just given this term up. */
    public void succeed(Term own) {
        claim(own);
    }

    /** Moves on as far as the roster and the time allow. */
    public void step() {
        long now = context.awakeMillis();
        if (!roster.cards().isEmpty()) {
            cardSeenAtMillis = roster.leader() == null ? Math.min(cardSeenAtMillis, now) : -START_WAIT_MILLIS;
        }
        vacantSinceMillis = vacant() ? Math.min(vacantSinceMillis, now) : NEVER;
        if (stage != Stage.WATCHING
                && ((now - stageSinceMillis > PATIENCE_MILLIS && !beingStored() && !awaitingTurn()) || overtaken())) {
            enter(Stage.WATCHING);
        }
        if (stage != Stage.CLAIMING && yieldedToSelf()) {
            claim(roster.highest());
        } else if (stage == Stage.WATCHING
                && vacantSinceMillis != NEVER
                && now >= quietUntilMillis
                && now - vacantSinceMillis >= waitMillis()) {
            nominate(roster.leader() == null ? "no engine is active" : "the active engine has lost its cards");
        } else if (stage == Stage.NOMINATED && approvals.containsAll(voters())) {
            claimInTurn();
        } else if (stage != Stage.WATCHING && repeat.due()) {
            ask();
        }
    }

    public void nominated(String candidate, Nomination nomination) {
        Rank own = rank.get();
        boolean ahead = !roster.cards().isEmpty()
                && order(name -> name.equals(candidate) ? nomination.rank() : own)
                                .compare(context.self(), candidate)
                        < 0;
        context.send(candidate, new Vote(nomination.round(), !ahead));
        if (ahead) {
            deniedAtMillis = context.awakeMillis();
            quietUntilMillis = 0;
        } else if (stage != Stage.CLAIMING) {
            standBack();
        }
    }

    public void voted(String voter, Vote vote) {
        if (stage != Stage.NOMINATED || vote.round() != round) {
            return;
        }
        if (!vote.approved()) {
            context.record(EventKind.NOMINATION_DENIED, voter, voter + " denied the nomination of " + context.self());
            standBack();
        } else if (approvals.add(voter)) {
            context.record(
                    EventKind.NOMINATION_APPROVED, voter, voter + " approved the nomination of " + context.self());
        }
    }

    /**
     * Whether some card would grant an epoch, and this engine would serve more cards than the active one does. A card that
     * still has a master counts for that master if it cannot be heard, so that two engines never take a card by turns.
     */
    private boolean vacant() {
        int cards = roster.cards().size();
        long orphans =
                roster.cards().values().stream().filter(CardHello::masterLost).count();
        EngineHello leader = roster.leader();
        return leader == null ? orphans > cards - orphans : orphans > 0 && cards > leader.cardsHeld();
    }

    /** Whether a card has accepted the claim, and its grant just waits for its disk. */
    private boolean beingStored() {
        Claim pending = stage == Stage.CLAIMING ? claim : null;
        return pending != null
                && roster.cards().values().stream()
                        .anyMatch(card -> card.term().equals(pending.term()) && card.link() == pending.link());
    }

    private boolean overtaken() {
        return stage == Stage.NOMINATED
                ? !vacant()
                : roster.highest().epoch() >= requireNonNull(claim).term().epoch()
                        && !roster.highest().equals(claim.term());
    }

    private boolean yieldedToSelf() {
        EngineHello last = roster.engines().get(roster.highest().engine());
        return last != null
                && last.term().equals(roster.highest())
                && context.self().equals(last.successor());
    }

    /** How long a vacancy must have lasted. */
    private long waitMillis() {
        boolean allHeard = roster.engines().size() == rules.engines().size() - 1;
        if (!allHeard && context.awakeMillis() - cardSeenAtMillis < START_WAIT_MILLIS) {
            return NEVER;
        }
        // A live active engine may be about to take a card that has restarted.
        long wait = roster.leader() == null ? 0 : 2 * context.failureTimeoutMillis();
        wait += wouldLoseSessions() ? RELUCTANCE_MILLIS : 0;
        return leads() ? wait : wait + PATIENCE_MILLIS;
    }

    /** Whether the lost engine holds sessions that no live one does, and may just be pausing. */
    private boolean wouldLoseSessions() {
        String lost = roster.highest().engine();
        if (!rules.continuesSessions()
                || lost.equals(context.self())
                || roster.engines().containsKey(lost)
                || roster.ended(lost)) {
            return false;
        }
        int held = roster.sessionsHeldBy(lost);
        return rank.get().sessions() < held
                && roster.engines().values().stream()
                        .allMatch(other -> other.rank().sessions() < held);
    }

    /** Whether it is this engine's turn: it has denied another, or is next in command, or else believes that it is best. */
    private boolean leads() {
        String preselected = preselected();
        if (context.self().equals(preselected) || context.awakeMillis() - deniedAtMillis < PATIENCE_MILLIS) {
            return true;
        }
        return (preselected == null || !voters().contains(preselected)) && believesBest();
    }

    /** Orders engines from the best candidate down: by rank, then the next in command, then along the ring. */
    private Comparator<String> order(Function<String, Rank> ranks) {
        return Comparator.comparing(ranks, Comparator.reverseOrder())
                .thenComparing(name -> !name.equals(preselected()))
                .thenComparing((left, right) -> Ring.downstreamOf(
                                ranks.apply(left).position().term().engine())
                        .compare(left, right));
    }

    /** The next in command succeeds an active engine, so it has no claim in a chassis that has never had one. */
    private @Nullable String preselected() {
        return roster.highest().equals(Term.NONE) ? null : rules.nextInCommand();
    }

    private boolean believesBest() {
        Map<String, Rank> ranks = new HashMap<>();
        voters().forEach(name ->
                ranks.put(name, requireNonNull(roster.engines().get(name)).rank()));
        ranks.put(context.self(), rank.get());
        return Collections.min(ranks.keySet(), order(name -> requireNonNull(ranks.get(name))))
                .equals(context.self());
    }

    private List<String> voters() {
        return roster.engines().entrySet().stream()
                .filter(engine -> !engine.getValue().active())
                .map(Map.Entry::getKey)
                .toList();
    }

    private void nominate(String reason) {
        round = context.random().nextLong();
        approvals.clear();
        String sequence = Long.toUnsignedString(rank.get().position().sequence());
        context.record(
                EventKind.NOMINATED,
                context.self(),
                context.self() + " nominates itself at sequence number " + sequence + ": " + reason);
        enter(Stage.NOMINATED);
        approvedAtMillis = NEVER;
        if (voters().isEmpty()) {
            claimInTurn();
        } else {
            ask();
        }
    }

    private boolean awaitingTurn() {
        return stage == Stage.NOMINATED && approvals.containsAll(voters());
    }

    /**
     * A standby that cannot be heard may be electing itself too, and if each got some of the cards, the loser's would
     * drop their sessions. So they claim by turns along the ring, and those that lack a card come last.
     */
    private void claimInTurn() {
        approvedAtMillis = Math.min(approvedAtMillis, context.awakeMillis());
        String lost = roster.highest().engine();
        List<String> rivals = rules.engines().stream()
                .filter(name -> !name.equals(context.self())
                        && !name.equals(lost)
                        && !roster.alive(name)
                        && !roster.ended(name))
                .toList();
        long ahead = rivals.stream()
                .filter(name -> Ring.downstreamOf(lost).compare(name, context.self()) < 0)
                .count();
        long turn = 1 + ahead + (roster.cards().size() < rules.cards() ? rivals.size() + 1 : 0);
        if (rivals.isEmpty() || context.awakeMillis() - approvedAtMillis >= turn * TURN_MILLIS) {
            claim(null);
        }
    }

    private void claim(@Nullable Term yielded) {
        Term term = new Term(roster.nextEpoch(), context.self());
        claim = new Claim(term, 1L + context.random().nextInt(Integer.MAX_VALUE), false, yielded);
        enter(Stage.CLAIMING);
        ask();
    }

    private void ask() {
        repeat.restart();
        if (stage == Stage.CLAIMING) {
            roster.cards().keySet().forEach(card -> context.send(card, requireNonNull(claim)));
        } else {
            voters().forEach(voter -> context.send(voter, new Nomination(round, rank.get())));
        }
    }

    private void standBack() {
        quietUntilMillis = context.awakeMillis() + PATIENCE_MILLIS;
        enter(Stage.WATCHING);
    }

    private void enter(Stage next) {
        stage = next;
        stageSinceMillis = context.awakeMillis();
    }
}
