package chassis.api;

import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_UNAUTHORIZED;

import chassis.config.ApiAccess;
import chassis.net.Endpoint;
import chassis.net.IpAddress;
import com.sun.net.httpserver.HttpExchange;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who is answered. */
final class Guard {
    /** Any port will do, so that a forwarded one works. */
    private static final Pattern HOST = Pattern.compile("(?:\\[([0-9a-f:.]+)]|([0-9a-z._-]+))(?::[0-9]{1,5})?");

    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+)");

    private final List<String> hosts;
    private final @Nullable String token;

    Guard(ApiAccess access) {
        hosts = access.hosts();
        token = access.readToken();
    }

    /** A page that a browser got elsewhere shows in Origin, or after DNS rebinding in Host. */
    void refuseIfForeign(HttpExchange exchange) {
        String host = exchange.getRequestHeaders().getFirst("Host");
        if (host != null
                && !ownHost(host, Endpoint.of(exchange.getLocalAddress()).address())) {
            throw new ApiException(
                    HTTP_FORBIDDEN, "the Host header must be localhost, this node's address or one of api.hosts");
        }
        String origin = exchange.getRequestHeaders().getFirst("Origin");
        if (origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host)) {
            throw new ApiException(HTTP_FORBIDDEN, "requests from another origin are refused");
        }
    }

    void refuseWithoutToken(HttpExchange exchange) {
        if (token == null) {
            return;
        }
        Matcher bearer =
                BEARER.matcher(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
        boolean given = bearer.matches();
        // The time that isEqual takes depends just on the length of its first argument.
        if (!given || !MessageDigest.isEqual(bytes(bearer.group(1)), bytes(token))) {
            exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer realm=\"chassis\"");
            throw new ApiException(
                    HTTP_UNAUTHORIZED,
                    given
                            ? "the token is not the one in this node's api.token-file"
                            : "this API needs the token in its api.token-file, as Authorization: Bearer TOKEN");
        }
    }

    private boolean ownHost(String header, IpAddress local) {
        Matcher parts = HOST.matcher(header.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            return false;
        }
        String host = parts.group(1) == null ? parts.group(2) : parts.group(1);
        if (host.equals("localhost") || hosts.contains(host)) {
            return true;
        }
        try {
            IpAddress address = IpAddress.parse(host);
            return address.equals(local) || address.loopback();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
