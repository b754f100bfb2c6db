package chassis.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A peer's block in front of its group's. A value keeps the place where it was written. */
record PeerKeys(Section own, @Nullable Section group) {
    /** The keys that a group may have. */
    static final List<String> SHARED = List.of(
            "port",
            "asn",
            "line-card",
            "passive",
            "import",
            "export",
            "hold-time",
            "connect-retry",
            "send-hold-time",
            "graceful-restart",
            "restart-time",
            "graceful-failover",
            "failover-time",
            "families",
            "next-hop",
            "next-hop-self",
            "route-reflector-client",
            "multihop",
            "max-prefixes",
            "max-prefixes-restart",
            "password",
            "ttl-security",
            "shutdown",
            "shutdown-message",
            "extended-messages");

    static PeerKeys of(Section peer, Map<String, Section> groups) {
        peer.allow(Stream.concat(Stream.of("address", "group"), SHARED.stream()).toList());
        return new PeerKeys(
                peer,
                peer.find("group")
                        .map(name -> groups.get(name.reference("peer group", groups.keySet())))
                        .orElse(null));
    }

    boolean has(String key) {
        return holder(key).has(key);
    }

    Optional<Value> find(String key) {
        return holder(key).find(key);
    }

    Value get(String key) {
        return holder(key).get(key);
    }

    Value get(String key, String otherwise) {
        return holder(key).get(key, otherwise);
    }

    List<Value> list(String key) {
        return holder(key).list(key);
    }

    private Section holder(String key) {
        return group != null && !own.has(key) && group.has(key) ? group : own;
    }
}
