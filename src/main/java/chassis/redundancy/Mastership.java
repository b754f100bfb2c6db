package chassis.redundancy;

import chassis.redundancy.Signal.Claim;
import org.jspecify.annotations.Nullable;

/** A card's choice of the one engine that it obeys. */
public final class Mastership {
    private final Surroundings context;
    private Term term;
    private long link;
    private long lostAtMillis;
    private @Nullable Term refused;

    /** A card that has had a master gives it time to come back before it counts as lost. */
    public Mastership(Surroundings context, Term stored) {
        this.context = context;
        term = stored;
        lostAtMillis = context.awakeMillis() + (stored.equals(Term.NONE) ? 0 : 2 * context.failureTimeoutMillis());
    }

    public Term term() {
        return term;
    }

    /** Zero until a claim has been granted. */
    public long link() {
        return link;
    }

    /** The next hello then shows the master that it must claim the card again. */
    public void dropLink() {
        link++;
    }

    public boolean masterLost() {
        return context.awakeMillis() >= lostAtMillis;
    }

    /** Whether a frame belongs to the granted link. If so, the master is alive. */
    public boolean admits(Term frameTerm, long frameLink) {
        if (!frameTerm.equals(term) || frameLink != link) {
            refuse(frameTerm, "its orders are out of date");
            return false;
        }
        heard();
        return true;
    }

    /** The node has been given up by other means than this link's silence. */
    public void lost(String node) {
        if (node.equals(term.engine()) && lostAtMillis - context.awakeMillis() <= context.failureTimeoutMillis() / 2) {
            lostAtMillis = context.awakeMillis();
        }
    }

    /** The engine's process has ended. */
    public void ended(String engine) {
        if (engine.equals(term.engine())) {
            lostAtMillis = context.awakeMillis();
        }
    }

    /** Whether the claim stands, either as before or from now on. */
    public boolean decide(Claim claim) {
        String objection = objection(claim);
        if (objection != null) {
            refuse(claim.term(), objection);
            return false;
        }
        if (claim.term().after(term)) {
            Term granted = claim.term();
            context.record(
                    EventKind.EPOCH_GRANTED,
                    granted.engine(),
                    "granted epoch " + granted.epoch() + " to " + granted.engine() + ": " + reason(claim));
        }
        term = claim.term();
        link = claim.link();
        heard();
        return true;
    }

    private @Nullable String objection(Claim claim) {
        if (claim.term().equals(term)) {
            // An engine that restarted may name its old term, but cannot know the link that this card granted in it.
            boolean repeated = link != 0 && claim.link() == link;
            return repeated || (claim.established() && claim.link() > link) ? null : "its link is out of date";
        }
        if (claim.term().epoch() <= term.epoch()) {
            return "epoch " + term.epoch() + " is granted to " + term.engine();
        }
        return claim.established() || masterLost() || term.equals(claim.yielded())
                ? null
                : term.engine() + " still answers";
    }

    private String reason(Claim claim) {
        if (term.equals(claim.yielded())) {
            return term.engine() + " yielded";
        }
        if (claim.established()) {
            return "it is active already";
        }
        return term.equals(Term.NONE) ? "there was no master" : term.engine() + " is lost";
    }

    private void heard() {
        lostAtMillis = context.awakeMillis() + context.failureTimeoutMillis();
    }

    private void refuse(Term other, String reason) {
        if (!other.equals(refused) && !other.equals(term)) {
            refused = other;
            context.record(
                    EventKind.EPOCH_REFUSED,
                    other.engine(),
                    "refused " + other.engine() + " in epoch " + other.epoch() + ": " + reason);
        }
    }
}
