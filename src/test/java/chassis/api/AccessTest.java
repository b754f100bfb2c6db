package chassis.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.config.ChassisConfig;
import chassis.config.Configuration;
import chassis.config.Fault;
import chassis.config.InputException;
import chassis.testing.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A chassis that has a token. */
class AccessTest {
    private static final String TOKEN = "0123456789abcdef-secret";
    private static final String BEARER = "Authorization: Bearer " + TOKEN;

    @TempDir
    private Path folder;

    private FakeChassis chassis;

    @BeforeEach
    void start() throws IOException {
        Files.writeString(folder.resolve("api.token"), TOKEN + "\r\n");
        chassis = new FakeChassis(folder, "api { token-file = api.token, hosts = [Router.example] }");
    }

    @AfterEach
    void stop() {
        chassis.close();
    }

    @Test
    void everyRouteNeedsTheToken() throws IOException {
        var paths = chassis.send("GET /api/v1/openapi.json", "", BEARER).json().get("paths");
        assertThat(paths).hasSizeGreaterThan(10);
        for (var path : paths.properties()) {
            for (String method : new String[] {"GET", "POST"}) {
                FakeChassis.Response refusal = chassis.send(method + " " + path.getKey(), "");
                assertThat(refusal.status()).as(path.getKey()).isEqualTo(401);
                assertThat(refusal.head()).containsIgnoringCase("WWW-Authenticate: Bearer");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"Bearer 0123456789abcdef-secre", "Bearer 0123456789abcdef-secret2", "Bearer", "0123456789abcdef-secret"
    })
    void aTokenThatIsNearlyRightIsRefusedAndNotRepeated(String header) throws IOException {
        FakeChassis.Response refusal = chassis.send("GET /api/v1/node", "", "Authorization: " + header);
        assertThat(refusal.status()).isEqualTo(401);
        assertThat(refusal.head() + refusal.body()).doesNotContain("0123456789");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            localhost:9000,           , 200
            127.0.0.1,                , 200
            [::1]:80,                 , 200
            ROUTER.example:8530,      , 200
            router.example,           https://router.example, 200
            router.example.test,      , 403
            127.0.0.1.example,        , 403
            127.999.0.1,              , 403
            192.0.2.9:8530,           , 403
            localhost@example,        , 403
            localhost,                null, 403
            localhost,                http://router.example, 403
            """)
    void theTokenDoesNotExcuseAForeignHostOrOrigin(String host, String origin, int status) throws IOException {
        String more = origin == null ? "Accept: */*" : "Origin: " + origin;
        assertThat(chassis.send("GET /api/v1/node", "", BEARER, "Host: " + host, more)
                        .status())
                .isEqualTo(status);
    }

    @Test
    void theDashboardsFilesNeedNoTokenAndNoOtherFileIsServed() throws IOException {
        FakeChassis.Response page = chassis.send("GET /", "");
        assertThat(page.body()).contains("<title>Chassis</title>");
        assertThat(page.head()).containsIgnoringCase("Content-Security-Policy: default-src 'none'; script-src 'self';");
        assertThat(chassis.send("GET /", "", "Host: elsewhere.example").status())
                .isEqualTo(403);
        for (String path : new String[] {"/../node.conf", "/%2e%2e/node.conf", "/logback.xml", "/none.js"}) {
            assertThat(chassis.send("GET " + path, "", BEARER).status())
                    .as(path)
                    .isEqualTo(404);
        }
    }

    @Test
    void theClientAndARelayedFaultCarryIt() throws IOException {
        chassis.start("re1");
        new ApiClient(chassis.config.node("lc0")).fault(new Fault.Slow("re1", 5));
        assertThat(chassis.node("re1").calls).containsExactly("slow 5");
        assertThatThrownBy(() -> new ApiClient(chassis.config.node("lc0").api()).node())
                .hasMessageContaining("api.token-file");
    }

    @Test
    void anAddressBeyondLoopbackNeedsOne() throws IOException {
        String everywhere = "engines.re0 { fabric = \"127.0.0.9:25520\", api = \"0.0.0.0:8520\" }\n";
        assertThatThrownBy(() -> read(everywhere)).hasMessageContainingAll("other.conf:", "api.token-file");
        ChassisConfig guarded = read(everywhere + "api.token-file = api.token");
        assertThat(ApiClient.endpoint(guarded.node("re0"))).hasToString("127.0.0.9:8520");
        assertThat(guarded.toString()).doesNotContain(TOKEN);
    }

    @ParameterizedTest
    @CsvSource({"api.token-file = weak.token", "api.token-file = hunter2-hunter2-hunter2", "api.token = hunter2"})
    void aMistakeIsNamedWithoutTheSecret(String line) throws IOException {
        Files.writeString(folder.resolve("weak.token"), "hunter2");
        assertThatThrownBy(() -> read(line))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("other.conf:", "token-file")
                .hasMessageNotContaining("hunter2");
    }

    private ChassisConfig read(String more) throws IOException {
        return Configuration.read(Files.writeString(folder.resolve("other.conf"), Loopback.chassis(more)))
                .chassis();
    }
}
