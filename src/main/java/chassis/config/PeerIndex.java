package chassis.config;

import chassis.net.IpAddress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the configured peer at the far end of a connection. */
public final class PeerIndex {
    /** What makes a peer the same one from one configuration to the next, whatever it is called. */
    public record Place(String card, IpAddress address) {
        public static Place of(PeerConfig peer) {
            return new Place(peer.card(), peer.address());
        }
    }

    private final Map<Place, PeerConfig> peers = new HashMap<>();

    public PeerIndex(ChassisConfig config) {
        config.peers().values().forEach(peer -> peers.put(Place.of(peer), peer));
    }

    public @Nullable PeerConfig find(String card, IpAddress address) {
        return peers.get(new Place(card, address));
    }
}
