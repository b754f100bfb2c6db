package chassis.net;

import java.util.BitSet;
import java.util.function.IntConsumer;

/**
 * The prefixes that one reader of a table has yet to look at: those that changed, each once however often it did, and
 * behind them a walk over the whole table. It never outgrows the table. A changed prefix keeps its id until it is taken,
 * so the reader also learns of one that has gone.
 */
public final class ChangeQueue {
    private static final int NO_WALK = Integer.MAX_VALUE;

    private final PrefixIndex index;
    private final IntColumn words = new IntColumn();
    /** Which words have a bit set. */
    private final BitSet occupied = new BitSet();

    private int nextWord;
    private int walked = NO_WALK;

    public ChangeQueue(PrefixIndex index) {
        this.index = index;
    }

    public void add(int id) {
        int word = words.get(id >>> 5);
        int bit = 1 << (id & 31);
        if ((word & bit) == 0) {
            words.set(id >>> 5, word | bit);
            if (word == 0) {
                occupied.set(id >>> 5);
            }
            index.retain(id);
        }
    }

    /** Starts the walk over the whole table, from its beginning. */
    public void walk() {
        walked = 0;
    }

    public boolean hasChanges() {
        return !occupied.isEmpty();
    }

    public boolean isEmpty() {
        return !hasChanges() && walked == NO_WALK;
    }

    /** Walks over the next {@code count} ids. */
    public void takeWalk(int count, IntConsumer reader) {
        for (int taken = 0; taken < count && walked < index.limit(); taken++) {
            int id = walked++;
            if (index.inUse(id)) {
                reader.accept(id);
            }
        }
        if (walked >= index.limit()) {
            walked = NO_WALK;
        }
    }

    /** Lets go of every prefix. */
    public void clear() {
        takeChanges(Integer.MAX_VALUE, id -> {});
        walked = NO_WALK;
    }

    /**
     * Takes about {@code count} changed prefixes, and returns how many. It goes round the ids from where it last stopped,
     * so that a busy part of the table cannot starve the rest.
     */
    public int takeChanges(int count, IntConsumer reader) {
        int taken = 0;
        while (taken < count && !occupied.isEmpty()) {
            int at = occupied.nextSetBit(nextWord);
            nextWord = at + 1;
            if (at >= 0) {
                int word = words.get(at);
                words.set(at, 0);
                occupied.clear(at);
                for (; word != 0; word &= word - 1) {
                    int id = at << 5 | Integer.numberOfTrailingZeros(word);
                    reader.accept(id);
                    index.release(id);
                    taken++;
                }
            }
        }
        if (occupied.isEmpty()) {
            nextWord = 0;
        }
        return taken;
    }
}
