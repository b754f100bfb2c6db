package chassis.fabric.tls;

import chassis.config.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The PEM files of the authority and the nodes. An error names the file, and never quotes it. */
public record CertificateFolder(Path path) {
    /** No node can have this name, because it has a dot. */
    public static final String AUTHORITY = "chassis.ca";

    private static final int MAX_FILE_BYTES = 64 << 10;
    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]*)-----END PRIVATE KEY-----");

    public Path certificateFile(String name) {
        return path.resolve(name + ".crt");
    }

    public Path keyFile(String name) {
        return path.resolve(name + ".key");
    }

    /** At least one, in the file's order. */
    List<X509Certificate> certificates(String name) {
        Path file = certificateFile(name);
        List<X509Certificate> found;
        try {
            found =
                    CertificateFactory.getInstance("X.509")
                            .generateCertificates(new ByteArrayInputStream(read(file)))
                            .stream()
                            .map(X509Certificate.class::cast)
                            .toList();
        } catch (CertificateException e) {
            found = List.of();
        }
        if (found.isEmpty()) {
            throw new InputException(file + " is not a certificate in PEM format; copy it again");
        }
        return found;
    }

    /** The key that belongs to the certificate of that name. */
    PrivateKey key(String name) {
        X509Certificate certificate = certificates(name).get(0);
        Path file = keyFile(name);
        Matcher pem = KEY.matcher(new String(read(file), StandardCharsets.ISO_8859_1));
        if (!pem.find()) {
            throw new InputException(file + " is not an unencrypted PKCS #8 key (BEGIN PRIVATE KEY); copy it again,"
                    + " or convert it with openssl pkey");
        }
        try {
            PrivateKey key = KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
            Signature signature = Signature.getInstance(signatureAlgorithm(key));
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            if (signature.verify(signed)) {
                return key;
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw mismatch(name);
        }
        throw mismatch(name);
    }

    static String signatureAlgorithm(PrivateKey key) {
        return switch (key.getAlgorithm()) {
            case "EC" -> "SHA256withECDSA";
            case "RSA" -> "SHA256withRSA";
            default -> key.getAlgorithm();
        };
    }

    private InputException mismatch(String name) {
        return new InputException(keyFile(name) + " is not the key of " + certificateFile(name) + "; copy both again");
    }

    private static byte[] read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new InputException(
                    "there is no file " + file + "; make it with chassis certificates, and copy it to this host");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(MAX_FILE_BYTES);
        } catch (AccessDeniedException e) {
            throw new InputException("this user may not read " + file + "; change its owner");
        } catch (IOException e) {
            throw new InputException("cannot read " + file + ": " + e.getMessage());
        }
    }
}
