package chassis.fabric.tls;

import static chassis.fabric.tls.CertificateFolder.AUTHORITY;

import chassis.config.InputException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.HexFormat;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Makes a chassis's certificates. It never replaces a file. */
public final class Authority {
    private static final Duration VALIDITY = Duration.ofDays(3653);

    /** For hosts whose clocks are behind. */
    private static final Duration BACKDATING = Duration.ofDays(1);

    private final CertificateFolder folder;
    private final Instant now;
    private final SecureRandom random = new SecureRandom();

    public Authority(CertificateFolder folder, Instant now) {
        this.folder = folder;
        this.now = now;
    }

    /** Makes the authority's own key and certificate. False if the folder has that certificate already. */
    public boolean establish() throws IOException {
        if (present(AUTHORITY)) {
            return false;
        }
        Files.createDirectories(folder.path());
        // Two chassis' authorities differ in name, so that a refusal can tell them apart.
        X500Principal name =
                new X500Principal("CN=Chassis authority " + HexFormat.of().toHexDigits(random.nextInt()));
        try {
            KeyPair keys = newKeys();
            X509v3CertificateBuilder certificate = draft(name, name, keys)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign));
            write(AUTHORITY, keys, certificate, keys.getPrivate());
        } catch (GeneralSecurityException | OperatorCreationException e) {
            throw unsupported(e);
        }
        return true;
    }

    /** Makes a node's key and certificate. False if the folder has its certificate already. */
    public boolean issue(String node) throws IOException {
        if (present(node)) {
            return false;
        }
        if (!Files.exists(folder.keyFile(AUTHORITY))) {
            throw new InputException("a certificate for " + node + " must be signed with " + folder.keyFile(AUTHORITY)
                    + ", which is not here; run this command where the other certificates were made");
        }
        X509Certificate issuer = folder.certificates(AUTHORITY).get(0);
        KeyPurposeId[] purposes = {KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth};
        try {
            KeyPair keys = newKeys();
            X509v3CertificateBuilder certificate = draft(
                            issuer.getSubjectX500Principal(), new X500Principal("CN=" + node), keys)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                    .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purposes))
                    .addExtension(
                            Extension.authorityKeyIdentifier,
                            false,
                            new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(issuer.getPublicKey()));
            write(node, keys, certificate, folder.key(AUTHORITY));
        } catch (GeneralSecurityException | OperatorCreationException e) {
            throw unsupported(e);
        }
        return true;
    }

    private boolean present(String name) {
        if (Files.exists(folder.certificateFile(name))) {
            return true;
        }
        if (Files.exists(folder.keyFile(name))) {
            throw new InputException(folder.keyFile(name) + " has no certificate beside it; restore "
                    + folder.certificateFile(name).getFileName() + ", or remove the key to get a new pair");
        }
        return false;
    }

    private KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(new ECGenParameterSpec("secp256r1"), random);
        return generator.generateKeyPair();
    }

    private X509v3CertificateBuilder draft(X500Principal issuer, X500Principal subject, KeyPair keys)
            throws IOException, GeneralSecurityException {
        return new JcaX509v3CertificateBuilder(
                        issuer,
                        new BigInteger(120, random).add(BigInteger.ONE),
                        Date.from(now.minus(BACKDATING)),
                        Date.from(now.plus(VALIDITY)),
                        subject,
                        keys.getPublic())
                .addExtension(
                        Extension.subjectKeyIdentifier,
                        false,
                        new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()));
    }

    private void write(String name, KeyPair keys, X509v3CertificateBuilder certificate, PrivateKey signer)
            throws IOException, OperatorCreationException {
        byte[] signed = certificate
                .build(new JcaContentSignerBuilder(CertificateFolder.signatureAlgorithm(signer)).build(signer))
                .getEncoded();
        write(
                folder.keyFile(name),
                "rw-------",
                "PRIVATE KEY",
                keys.getPrivate().getEncoded());
        write(folder.certificateFile(name), "rw-r--r--", "CERTIFICATE", signed);
    }

    private static void write(Path file, String permissions, String label, byte[] der) throws IOException {
        Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions)));
        String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        Files.writeString(file, "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n");
    }

    private static InputException unsupported(Exception cause) {
        return new InputException("this Java runtime cannot make the certificates (" + cause.getMessage()
                + "); use one that has the module jdk.crypto.ec");
    }
}
