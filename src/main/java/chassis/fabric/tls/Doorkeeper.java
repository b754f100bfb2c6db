package chassis.fabric.tls;

import chassis.config.Text;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.function.Consumer;
import javax.net.ssl.X509TrustManager;

/** Leaves the verdict to the JDK, and says in plain words whom it refused and why. */
final class Doorkeeper implements X509TrustManager {
    private final X509TrustManager judge;
    private final Consumer<String> refusals;

    Doorkeeper(X509TrustManager judge, Consumer<String> refusals) {
        this.judge = judge;
        this.refusals = refusals;
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        try {
            judge.checkClientTrusted(chain, authType);
        } catch (CertificateException e) {
            refusals.accept(fault(chain[0]));
            throw e;
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        try {
            judge.checkServerTrusted(chain, authType);
        } catch (CertificateException e) {
            refusals.accept(fault(chain[0]));
            throw e;
        }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return judge.getAcceptedIssuers();
    }

    /** Why a certificate was refused. */
    static String fault(X509Certificate certificate) {
        String whose = "the certificate of "
                + quoted(certificate.getSubjectX500Principal().getName());
        Instant from = certificate.getNotBefore().toInstant();
        Instant until = certificate.getNotAfter().toInstant();
        Instant now = Instant.now();
        if (now.isBefore(from) || now.isAfter(until)) {
            return whose + " is valid only from " + from + " to " + until;
        }
        return whose + " is from " + quoted(certificate.getIssuerX500Principal().getName()) + ", and "
                + CertificateFolder.AUTHORITY + ".crt does not vouch for it";
    }

    private static String quoted(String name) {
        return Text.printable(Text.quoted(name.replaceFirst("^CN=", "")));
    }
}
