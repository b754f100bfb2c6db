package chassis.fabric.tls;

import static chassis.fabric.tls.CertificateFolder.AUTHORITY;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.config.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Handshakes between engines in memory, and what a node says of files that it cannot use. */
class FabricTlsTest {
    private final List<String> events = new ArrayList<>();

    @TempDir
    Path folder;

    private CertificateFolder ours;

    @BeforeEach
    void makeCertificates() throws IOException {
        ours = make("ours", Instant.now());
    }

    @Test
    void twoNodesOfOneChassisKnowEachOther() throws SSLException {
        SSLEngine server = load(ours, "re0").createServerSSLEngine("", 0);
        handshake(load(ours, "lc0").createClientSSLEngine("", 0), server);
        assertThat(server.getSession().getPeerPrincipal().getName()).isEqualTo("CN=lc0");
        assertThat(events).isEmpty();
    }

    @Test
    void aNodeOfAnotherChassisIsRefusedAndToldOfOnce() throws IOException {
        FabricTls node = load(ours, "re0");
        FabricTls stranger = load(make("theirs", Instant.now()), "lc0");
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(
                            () -> handshake(node.createClientSSLEngine("", 0), stranger.createServerSSLEngine("", 0)))
                    .isInstanceOf(SSLException.class);
        }
        assertThat(events)
                .singleElement()
                .asString()
                .contains("re0 refused a fabric connection", "\"lc0\"", "does not vouch");
    }

    @Test
    void aCallerThatTrustsTheChassisStillNeedsItsCertificate() throws IOException, GeneralSecurityException {
        CertificateFolder theirs = make("theirs", Instant.now());
        Files.writeString(
                theirs.certificateFile(AUTHORITY),
                Files.readString(theirs.certificateFile(AUTHORITY))
                        + Files.readString(ours.certificateFile(AUTHORITY)));
        SSLEngine anonymous = trustingWithNoCertificate().createSSLEngine();
        anonymous.setUseClientMode(true);
        for (SSLEngine caller : List.of(load(theirs, "lc0").createClientSSLEngine("", 0), anonymous)) {
            assertThatThrownBy(() -> handshake(caller, load(ours, "re0").createServerSSLEngine("", 0)))
                    .isInstanceOf(SSLException.class);
        }
    }

    @Test
    void keysArePrivateAndNothingIsReplaced() throws IOException {
        String key = Files.readString(ours.keyFile("re0"));
        Authority again = new Authority(ours, Instant.now());
        assertThat(List.of(again.establish(), again.issue("re0"), again.issue("re1")))
                .containsExactly(false, false, true);
        assertThat(ours.keyFile("re0")).hasContent(key);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(ours.keyFile("re1"))))
                .isEqualTo("rw-------");
        handshake(
                load(ours, "re1").createClientSSLEngine("", 0),
                load(ours, "re0").createServerSSLEngine("", 0));

        Files.delete(ours.keyFile(AUTHORITY));
        assertThatThrownBy(() -> again.issue("re2")).hasMessageContaining("where the other certificates were made");
    }

    @Test
    void aBadFileIsNamedAndNotQuoted() throws IOException {
        assertRefused(ours, "re1", "there is no file", "re1.crt", "chassis certificates");
        assertRefused(make("old", Instant.now().minus(Duration.ofDays(4000))), "re0", "re0.crt", "valid only from");

        Files.copy(ours.keyFile("lc0"), ours.keyFile("re0"), REPLACE_EXISTING);
        assertRefused(ours, "re0", "re0.key is not the key of");
        Files.writeString(ours.keyFile("re0"), "hunter2");
        assertRefused(ours, "re0", "re0.key", "PKCS #8");
        Files.writeString(ours.certificateFile("re0"), "hunter2");
        assertRefused(ours, "re0", "re0.crt is not a certificate");
        Files.copy(make("theirs", Instant.now()).certificateFile("lc0"), ours.certificateFile("lc0"), REPLACE_EXISTING);
        assertRefused(ours, "lc0", "lc0.crt", "does not vouch");
    }

    private void assertRefused(CertificateFolder files, String node, String... words) {
        assertThatThrownBy(() -> load(files, node))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words)
                .hasMessageNotContaining("hunter2");
    }

    private CertificateFolder make(String name, Instant now) throws IOException {
        CertificateFolder files = new CertificateFolder(folder.resolve(name));
        Authority authority = new Authority(files, now);
        authority.establish();
        authority.issue("re0");
        authority.issue("lc0");
        return files;
    }

    private FabricTls load(CertificateFolder files, String node) {
        return FabricTls.load(files.path(), node, (kind, subject, text) -> events.add(text));
    }

    private SSLContext trustingWithNoCertificate() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setCertificateEntry("ours", ours.certificates(AUTHORITY).get(0));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }

    /** Gives each side more turns than a handshake takes. */
    private static void handshake(SSLEngine client, SSLEngine server) throws SSLException {
        ByteBuffer toServer = ByteBuffer.allocate(1 << 17);
        ByteBuffer toClient = ByteBuffer.allocate(1 << 17);
        for (int turn = 0; turn < 30; turn++) {
            step(client, toClient, toServer);
            step(server, toServer, toClient);
        }
    }

    private static void step(SSLEngine engine, ByteBuffer in, ByteBuffer out) throws SSLException {
        engine.wrap(ByteBuffer.allocate(0), out);
        engine.unwrap(in.flip(), ByteBuffer.allocate(1 << 15));
        in.compact();
        for (Runnable task = engine.getDelegatedTask(); task != null; task = engine.getDelegatedTask()) {
            task.run();
        }
    }
}
