package chassis.redundancy;

import chassis.net.Endpoint;
import chassis.net.IpAddress;
import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * A TCP connection that a card holds.
 *
 * @param id random, so that no two cards and no two runs of a card agree on one
 * @param dialled whether the chassis opened it
 * @param linkLocal the card's own, on the IPv6 link that it shares with the peer
 */
public record Socket(
        long id,
        String card,
        Endpoint local,
        Endpoint remote,
        boolean dialled,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable IpAddress linkLocal) {

    public Socket(long id, String card, Endpoint local, Endpoint remote, boolean dialled) {
        this(id, card, local, remote, dialled, null);
    }
}
