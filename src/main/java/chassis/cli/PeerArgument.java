package chassis.cli;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;

import chassis.api.ApiException;
import chassis.api.PeerRoutes;
import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.config.Value;
import java.util.function.Supplier;

/** A peer on the command line. The chassis knows its peers better than the file does, which may not be reloaded yet. */
final class PeerArgument {
    private PeerArgument() {}

    /** Makes a call about the peer. If no node answers, a peer that the file lacks is the likelier mistake. */
    static <T> T call(String peer, ChassisConfig file, Supplier<T> call) {
        try {
            return call.get();
        } catch (ApiException e) {
            if (e.status() == HTTP_BAD_REQUEST) {
                throw new InputException(String.valueOf(e.getMessage()));
            }
            if (e.status() == ApiException.UNREACHABLE) {
                PeerRoutes.named(Value.of("peer", peer), file);
            }
            throw e;
        }
    }
}
