package chassis.bgp.policy;

import chassis.bgp.policy.PathSyntax.Term;
import chassis.net.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression whose letters are AS numbers. It runs as a Thompson automaton that follows all alternatives at
 * once, so a match costs at most the path's length times the number of states, and never backtracks.
 */
public final class PathExpression {
    public static final int MAX_STATES = 1000;

    private static final int AS_SET = 1;
    private static final int MATCH = 0;

    /** A state with no term is a choice between its two successors. */
    private record State(@Nullable Term term, int next, int other) {}

    private final Term syntax;
    private final List<State> states = new ArrayList<>();
    private final int start;

    private PathExpression(Term syntax) {
        this.syntax = syntax;
        add(new State(null, MATCH, MATCH));
        start = compile(syntax, MATCH);
    }

    /** Throws an {@link IllegalArgumentException} that shows the right spelling. */
    public static PathExpression parse(String text) {
        return new PathExpression(PathSyntax.parse(text));
    }

    /** Whether any part of an AS_PATH value matches. An AS_SET is one step, which any of its members can take. */
    public boolean matches(byte[] path) {
        Run run = new Run(path.length == 0);
        int at = 0;
        while (at < path.length) {
            int end = at + 2 + 4 * Bytes.u8(path, at + 1);
            int step = path[at] == AS_SET ? end - at - 2 : 4;
            for (int member = at + 2; member < end; member += step) {
                if (run.matched()) {
                    return true;
                }
                run.take(path, member, member + step);
            }
            at = end;
        }
        return run.matched();
    }

    /** The state at which the term begins, given the one that follows it. */
    private int compile(Term term, int next) {
        if (term instanceof Term.Sequence sequence) {
            int first = next;
            for (int i = sequence.terms().size() - 1; i >= 0; i--) {
                first = compile(sequence.terms().get(i), first);
            }
            return first;
        }
        if (term instanceof Term.Choice choice) {
            int first = compile(choice.terms().get(0), next);
            for (Term other : choice.terms().subList(1, choice.terms().size())) {
                first = add(new State(null, first, compile(other, next)));
            }
            return first;
        }
        return term instanceof Term.Repeat repeat ? compileRepeat(repeat, next) : add(new State(term, next, next));
    }

    private int compileRepeat(Term.Repeat repeat, int next) {
        int first = next;
        if (repeat.most() == Term.Repeat.UNBOUNDED) {
            first = add(new State(null, next, next));
            states.set(first, new State(null, compile(repeat.term(), first), next));
        }
        for (int i = repeat.least(); i < repeat.most(); i++) {
            first = add(new State(null, compile(repeat.term(), first), next));
        }
        for (int i = 0; i < repeat.least(); i++) {
            first = compile(repeat.term(), first);
        }
        return first;
    }

    private int add(State state) {
        if (states.size() == MAX_STATES) {
            throw new IllegalArgumentException("the expression needs more than the limit of " + MAX_STATES
                    + " states; use smaller repeats, and write alternatives as a set, like [65001 65002]");
        }
        states.add(state);
        return states.size() - 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PathExpression that && syntax.equals(that.syntax);
    }

    @Override
    public int hashCode() {
        return syntax.hashCode();
    }

    @Override
    public String toString() {
        return syntax.toString();
    }

    /** The states that one path has reached. */
    private final class Run {
        /** For each state, the last step at which it was entered. */
        private final int[] entered = new int[states.size()];

        private int[] waiting = new int[states.size()];
        private int[] spare = new int[states.size()];
        private int count;
        private int step = 1;
        private boolean atEnd;

        Run(boolean empty) {
            atEnd = empty;
            enter(start);
        }

        boolean matched() {
            return entered[MATCH] != 0;
        }

        void take(byte[] path, int from, int to) {
            int[] before = waiting;
            int beforeCount = count;
            waiting = spare;
            spare = before;
            count = 0;
            step++;
            atEnd = to == path.length;
            for (int i = 0; i < beforeCount; i++) {
                State state = states.get(before[i]);
                if (state.term() instanceof Term.Numbers numbers && numbers.acceptAny(path, from, to)) {
                    enter(state.next());
                }
            }
            enter(start);
        }

        private void enter(int id) {
            if (entered[id] == step) {
                return;
            }
            entered[id] = step;
            State state = states.get(id);
            if (state.term() instanceof Term.Numbers) {
                waiting[count++] = id;
            } else if (!(state.term() instanceof Term.Anchor anchor) || (anchor.start() ? step == 1 : atEnd)) {
                enter(state.next());
                enter(state.other());
            }
        }
    }
}
