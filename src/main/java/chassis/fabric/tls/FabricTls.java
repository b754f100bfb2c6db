package chassis.fabric.tls;

import akka.remote.artery.tcp.SSLEngineProvider;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import chassis.config.InputException;
import chassis.redundancy.EventKind;
import chassis.redundancy.Events;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import scala.Option;

/** One node's side of the fabric's TLS. Both ends of every connection show a certificate. */
public final class FabricTls implements SSLEngineProvider {
    private static final String[] PROTOCOLS = {"TLSv1.3"};

    /** The nodes run without the optimizing compiler, and so without the processor's AES instructions. */
    private static final String[] CIPHERS = {"TLS_CHACHA20_POLY1305_SHA256", "TLS_AES_128_GCM_SHA256"};

    /** A refused node tries again several times a second. */
    private static final Duration REPEAT_REFUSAL_AFTER = Duration.ofMinutes(1);

    private static final int MAX_REFUSALS_A_MINUTE = 32;

    private final SSLContext context;

    private FabricTls(SSLContext context) {
        this.context = context;
    }

    /** Reads the node's files, and throws an {@link InputException} unless the others would accept them. */
    public static FabricTls load(Path certificates, String node, Events events) {
        CertificateFolder folder = new CertificateFolder(certificates);
        try {
            X509TrustManager judge = trusting(folder.certificates(CertificateFolder.AUTHORITY));
            X509Certificate[] chain = folder.certificates(node).toArray(X509Certificate[]::new);
            try {
                judge.checkClientTrusted(chain, chain[0].getPublicKey().getAlgorithm());
            } catch (CertificateException e) {
                throw new InputException(folder.certificateFile(node) + ": " + Doorkeeper.fault(chain[0])
                        + "; make a new one with chassis certificates");
            }
            SSLContext context = SSLContext.getInstance("TLS");
            TrustManager[] doorkeeper = {new Doorkeeper(judge, refusals(node, events))};
            context.init(identity(folder, node, chain), doorkeeper, null);
            return new FabricTls(context);
        } catch (GeneralSecurityException | IOException e) {
            throw new InputException("the certificates in " + certificates + " cannot be used: " + e.getMessage());
        }
    }

    /** For an actor system whose transport is {@code tls-tcp}. */
    public SSLEngineProviderSetup setup() {
        return SSLEngineProviderSetup.create(system -> this);
    }

    public SSLContext context() {
        return context;
    }

    @Override
    public SSLEngine createServerSSLEngine(String hostname, int port) {
        SSLEngine engine = engine(false);
        engine.setNeedClientAuth(true);
        return engine;
    }

    @Override
    public SSLEngine createClientSSLEngine(String hostname, int port) {
        return engine(true);
    }

    @Override
    public Option<Throwable> verifyClientSession(String hostname, SSLSession session) {
        return Option.empty();
    }

    @Override
    public Option<Throwable> verifyServerSession(String hostname, SSLSession session) {
        return Option.empty();
    }

    /** An engine that is told no peer resumes no session, so each connection's certificates are checked afresh. */
    private SSLEngine engine(boolean client) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(client);
        engine.setEnabledProtocols(PROTOCOLS);
        engine.setEnabledCipherSuites(CIPHERS);
        return engine;
    }

    private static Consumer<String> refusals(String node, Events events) {
        Map<String, Boolean> told = CacheBuilder.newBuilder()
                .expireAfterWrite(REPEAT_REFUSAL_AFTER)
                .<String, Boolean>build()
                .asMap();
        return reason -> {
            if (told.keySet().stream().toList().size() < MAX_REFUSALS_A_MINUTE
                    && told.putIfAbsent(reason, true) == null) {
                events.record(EventKind.CERTIFICATE_REFUSED, node, node + " refused a fabric connection: " + reason);
            }
        };
    }

    private static X509TrustManager trusting(List<X509Certificate> authorities)
            throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        for (X509Certificate authority : authorities) {
            store.setCertificateEntry("authority-" + store.size(), authority);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(store);
        return (X509TrustManager) factory.getTrustManagers()[0];
    }

    private static KeyManager[] identity(CertificateFolder folder, String node, X509Certificate[] chain)
            throws GeneralSecurityException, IOException {
        char[] noPassword = {};
        KeyStore store = emptyStore();
        store.setKeyEntry(node, folder.key(node), noPassword, chain);
        KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
        factory.init(store, noPassword);
        return factory.getKeyManagers();
    }

    /** It stays in memory, where PKCS #12 would only spend time on stretching a password. */
    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
