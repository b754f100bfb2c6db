package chassis.engine.control;

import chassis.config.PeerConfig;
import chassis.config.PeerIndex.Place;
import chassis.fabric.Context;
import chassis.fabric.status.UnavailableException;
import chassis.net.IpAddress;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The active engine's peers: those of the configuration, and removed ones whose sessions have yet to be ended. */
final class Peers {
    private final Context context;
    private final Replica replica;
    private final Streams streams;
    private final Map<Place, Peer> peers = new LinkedHashMap<>();

    Peers(Context context, Replica replica, Streams streams) {
        this.context = context;
        this.replica = replica;
        this.streams = streams;
        reconfigure();
    }

    void reconfigure() {
        peers.forEach((place, peer) -> peer.reconfigure(replica.peers().find(place.card(), place.address())));
        context.config().peers().values().forEach(this::of);
    }

    Collection<Peer> all() {
        return peers.values();
    }

    /** The peer of a connection. An engine may take over one whose peer it has been told to remove. */
    Peer of(PeerConfig config) {
        return peers.computeIfAbsent(Place.of(config), place -> {
            Peer peer = new Peer(context, replica, streams, config);
            peer.reconfigure(replica.peers().find(place.card(), place.address()));
            return peer;
        });
    }

    @Nullable
    Peer at(String card, IpAddress address) {
        return peers.get(new Place(card, address));
    }

    Peer named(String name) {
        PeerConfig config = context.config().peers().get(name);
        if (config == null) {
            throw new UnavailableException("the active engine has no such peer");
        }
        return of(config);
    }

    void forgetRemoved() {
        peers.values().removeIf(peer -> peer.removed() && peer.leading() == null && peer.remnant() == null);
    }
}
