package chassis.cli;

import static chassis.cli.Displays.line;

import chassis.api.ApiClient;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.RedundancyStatus;
import com.google.common.primitives.UnsignedLong;
import java.util.List;
import java.util.TreeMap;

/** {@code show redundancy}. */
final class RedundancyTopic implements Topic {
    @Override
    public String name() {
        return "redundancy";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("", "engines, cards, and whether a switchover is ready"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(0);
        showing.print(
                showing.remote().ask(ApiClient::redundancy),
                status -> redundancy(status) + ConfigurationTopic.footnote(showing));
    }

    private static String redundancy(RedundancyStatus status) {
        Table engines = new Table("Engine", "State", "Sequence", "Mirrored", "Upstream");
        new TreeMap<>(status.engines())
                .forEach((name, engine) -> engines.row(
                        name,
                        engine.state(),
                        engine.state() == EngineState.DOWN ? null : UnsignedLong.fromLongBits(engine.sequence()),
                        engine.state() == EngineState.ACTIVE || engine.state() == EngineState.DOWN
                                ? null
                                : engine.sessionsMirrored(),
                        engine.upstream()));
        Table cards = new Table("Card", "State", "Master", "Epoch");
        new TreeMap<>(status.cards())
                .forEach((name, card) -> cards.row(name, card.up() ? "up" : "down", card.master(), card.epoch()));
        String active = status.active() == null ? "none" : status.active() + " (epoch " + status.epoch() + ")";
        String why = status.reason() == null ? "" : ": " + status.reason();
        return line("Active engine: " + active)
                + line("Switchover:    " + (status.switchoverReady() ? "ready" : "not ready" + why))
                + line("Cluster:       " + String.join(", ", status.members()))
                + "\n" + engines + "\n" + cards;
    }
}
