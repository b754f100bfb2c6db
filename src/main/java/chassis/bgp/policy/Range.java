package chassis.bgp.policy;

/** Numbers from one to another, both included. */
public record Range(long first, long last) {
    static Range of(long only) {
        return new Range(only, only);
    }

    boolean contains(long number) {
        return number >= first && number <= last;
    }

    boolean single() {
        return first == last;
    }

    @Override
    public String toString() {
        return single() ? Long.toString(first) : first + "-" + last;
    }
}
