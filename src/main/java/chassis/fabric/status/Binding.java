package chassis.fabric.status;

import chassis.redundancy.overlay.AssociationState;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engines that serve one protocol on one card.
 *
 * @param backups those that could take over now
 * @param epoch rises each time that the card grants the protocol
 * @param messages how many messages the card has numbered; zero for BGP
 * @param checkpoint the message up to which no engine needs them
 * @param engines in order of preference
 */
public record Binding(
        @Nullable String active,
        List<String> backups,
        long epoch,
        long messages,
        long checkpoint,
        Map<String, Engine> engines) {

    /**
     * One engine, as the card sees it.
     *
     * @param path the nodes from the card to it; none if there is no path
     * @param acknowledged the last message that it has processed
     */
    public record Engine(AssociationState state, List<String> path, long acknowledged) {}

    public static Binding of(long epoch, long messages, long checkpoint, Map<String, Engine> engines) {
        String active = in(AssociationState.ACTIVE, engines).findAny().orElse(null);
        return new Binding(active, in(AssociationState.BACKUP, engines).toList(), epoch, messages, checkpoint, engines);
    }

    private static Stream<String> in(AssociationState state, Map<String, Engine> engines) {
        return engines.entrySet().stream()
                .filter(engine -> engine.getValue().state == state)
                .map(Map.Entry::getKey);
    }
}
