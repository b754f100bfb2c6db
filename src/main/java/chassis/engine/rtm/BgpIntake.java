package chassis.engine.rtm;

import chassis.redundancy.Signal;
import chassis.redundancy.Surroundings;
import chassis.redundancy.Term;

/** The RTM's end of BGP's numbered feed. */
final class BgpIntake {

    /** What to do with a batch. */
    enum Verdict {
        /** It begins a new table. */
        RESTART,
        NEXT,
        SKIP
    }

    private final Surroundings context;
    private Term term = Term.NONE;
    private long stream;
    private long taken;
    private long ask;

    BgpIntake(Surroundings context) {
        this.context = context;
    }

    /** A number that BGP's later batches repeat, which shows that they are no older than this call. */
    long ask() {
        return ++ask;
    }

    Verdict judge(Signal.Feed feed) {
        boolean later = feed.term().after(term) || (feed.term().equals(term) && feed.stream() > stream);
        if (later) {
            term = feed.term();
            stream = feed.stream();
            taken = 0;
        }
        if (!feed.term().equals(term) || feed.stream() != stream || feed.number() != taken + 1) {
            return Verdict.SKIP;
        }
        return ++taken == 1 ? Verdict.RESTART : Verdict.NEXT;
    }

    void acknowledge(boolean serving) {
        if (!term.equals(Term.NONE)) {
            context.send(term.engine(), new Signal.FeedAck(term, stream, taken, ask, serving));
        }
    }
}
