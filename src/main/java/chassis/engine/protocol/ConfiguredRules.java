package chassis.engine.protocol;

import chassis.fabric.Context;
import chassis.redundancy.overlay.Host;
import chassis.redundancy.overlay.Preference;
import chassis.redundancy.overlay.Protocol;

/** A protocol's rules as the engine's configuration has them now. */
public record ConfiguredRules(Context context, Protocol protocol) implements Host.Rules {

    @Override
    public Preference preference(String card) {
        return context.config().binding().preference(card, protocol);
    }

    @Override
    public long checkpointIntervalMillis() {
        return context.config().binding().checkpointInterval().toMillis();
    }
}
