package chassis.fabric;

import chassis.config.ChassisConfig;
import chassis.redundancy.Events;
import chassis.redundancy.NodeClock;
import chassis.redundancy.Outbox;
import chassis.redundancy.Surroundings;
import java.util.Random;
import java.util.function.Supplier;

/** What every state machine of an engine or a card is given. */
public final class Context implements Surroundings {
    private final String self;
    private final NodeClock clock;
    private final Outbox outbox;
    private final Events events;
    private final Random random;
    private Supplier<ChassisConfig> config;

    public Context(String self, ChassisConfig config, NodeClock clock, Outbox outbox, Events events, Random random) {
        this.self = self;
        this.config = () -> config;
        this.clock = clock;
        this.outbox = outbox;
        this.events = events;
        this.random = random;
    }

    public ChassisConfig config() {
        return config.get();
    }

    /** A reload reaches the state machines only when their owner calls this, so never in the middle of a step. */
    public void reconfigure(ChassisConfig next) {
        config = () -> next;
    }

    /** For state machines that keep nothing of the configuration, and look up what they need each time. */
    public Context following(Supplier<ChassisConfig> current) {
        config = current;
        return this;
    }

    @Override
    public String self() {
        return self;
    }

    @Override
    public NodeClock clock() {
        return clock;
    }

    @Override
    public Outbox outbox() {
        return outbox;
    }

    @Override
    public Events events() {
        return events;
    }

    @Override
    public Random random() {
        return random;
    }

    @Override
    public long failureTimeoutMillis() {
        return config().redundancy().failureTimeout().toMillis();
    }
}
