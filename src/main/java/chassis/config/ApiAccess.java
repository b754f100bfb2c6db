package chassis.config;

import chassis.net.Endpoint;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who may use the HTTP API. It holds the token's file and never the token, so a configuration can be printed, stored
 * and sent.
 *
 * @param hosts the names by which clients may call a node, besides localhost and its address
 */
public record ApiAccess(@Nullable Path tokenFile, List<String> hosts) {
    private static final String HOW = "make one with: (umask 077; openssl rand -hex 24 > api.token)";

    /** The alphabet of RFC 6750, section 2.1. */
    private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._~+/=-]{16,512}");

    private static final Pattern HOST = Pattern.compile("[a-z0-9._-]{1,253}|[0-9a-f]*:[0-9a-f.]*:[0-9a-f:.]*");

    /** Reads the {@code api} block. A relative token file lies beside the given file. */
    static ApiAccess read(Section section, Path file) {
        section.allow("token-file", "hosts");
        Path tokenFile =
                section.find("token-file").map(value -> tokenFile(value, file)).orElse(null);
        return new ApiAccess(
                tokenFile, section.list("hosts").stream().map(ApiAccess::host).toList());
    }

    /** Refuses an address that other hosts can reach, unless there is a token. */
    void check(Value api) {
        Endpoint endpoint = api.listenAddress();
        if (tokenFile == null && !endpoint.address().loopback()) {
            throw api.error("without a token the API listens on loopback only; write \"127.0.0.1:" + endpoint.port()
                    + "\", or set api.token-file = api.token and " + HOW);
        }
    }

    /** Null if the API needs none. */
    public @Nullable String readToken() {
        return tokenFile == null ? null : token(tokenFile);
    }

    private static Path tokenFile(Value value, Path beside) {
        Path file = value.pathBeside(beside);
        try {
            token(file);
        } catch (InputException e) {
            // The message leaves the value out, in case it is the token itself.
            throw value.error("must name a readable file that holds just the token, which is 16 to 512 letters, digits"
                    + " and ._~+/=- characters; " + HOW);
        }
        return file;
    }

    private static String token(Path file) {
        String token = TextFile.read(file).strip();
        if (!TOKEN.matcher(token).matches()) {
            throw new InputException(new Location(file.toString(), 0), "holds no token; " + HOW);
        }
        return token;
    }

    private static String host(Value value) {
        String host = value.text().toLowerCase(Locale.ROOT);
        if (!HOST.matcher(host).matches()) {
            throw value.error(Text.quoted(host) + " must be a host name or an address, with no scheme or port");
        }
        return host;
    }
}
