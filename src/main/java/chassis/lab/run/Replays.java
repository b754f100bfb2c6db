package chassis.lab.run;

import chassis.lab.peer.Neighbourhood;
import chassis.lab.peer.PeerOrder;
import chassis.lab.peer.Replay;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The replays of a run, by peer. They are all added before any starts. */
final class Replays {
    private final Map<String, Replay> byPeer = new TreeMap<>();

    void add(String peer, Replay replay) {
        byPeer.put(peer, replay);
    }

    void start(Neighbourhood peers) {
        byPeer.forEach((peer, replay) -> peers.order(peer, new PeerOrder.StartReplay(replay)));
    }

    Duration longest() {
        return byPeer.values().stream()
                .map(Replay::duration)
                .max(Comparator.naturalOrder())
                .orElse(Duration.ZERO);
    }

    /** How far one of them is, until all have ended. */
    Optional<String> unfinished() {
        return byPeer.entrySet().stream()
                .filter(entry -> !entry.getValue().done())
                .map(entry -> entry.getKey() + " " + entry.getValue().progress())
                .findFirst();
    }
}
