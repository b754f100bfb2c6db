package chassis.api;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dashboard's files. They say nothing about the chassis, so they need no token and the page can ask for one. */
final class Dashboard {
    /** The page runs just its own files, talks just to its own node, and cannot turn a string into markup. */
    static final String CONTENT_SECURITY_POLICY = "default-src 'none'; script-src 'self'; style-src 'self';"
            + " img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'; trusted-types 'none'";

    private static final Map<String, String> MEDIA_TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final Pattern FILE = Pattern.compile("/[a-z-]{1,40}\\.([a-z]+)");

    private Dashboard() {}

    static Optional<Document> file(String path) throws IOException {
        Matcher name = FILE.matcher(path.equals("/") ? "/index.html" : path);
        if (!name.matches() || !MEDIA_TYPES.containsKey(name.group(1))) {
            return Optional.empty();
        }
        try (InputStream in = Dashboard.class.getResourceAsStream("/chassis/dashboard" + name.group())) {
            return in == null
                    ? Optional.empty()
                    : Optional.of(new Document(
                            MEDIA_TYPES.get(name.group(1)) + "; charset=utf-8",
                            new String(in.readAllBytes(), StandardCharsets.UTF_8)));
        }
    }
}
