package chassis.rip;

import java.nio.charset.StandardCharsets;

/**
 * A secret and how it is used: what RFC 4822 calls a security association.
 *
 * @param id from 0 to 255; a simple password does not send it
 */
public record Key(Algorithm algorithm, int id, String secret) {
    /** The authentication types. */
    public enum Algorithm {
        PASSWORD("password", 0, ""),
        MD5("md5", 16, "MD5"),
        HMAC_SHA_1("hmac-sha-1", 20, "HmacSHA1"),
        HMAC_SHA_256("hmac-sha-256", 32, "HmacSHA256"),
        HMAC_SHA_384("hmac-sha-384", 48, "HmacSHA384"),
        HMAC_SHA_512("hmac-sha-512", 64, "HmacSHA512");

        private final String keyword;
        private final int digestBytes;
        private final String javaName;

        Algorithm(String keyword, int digestBytes, String javaName) {
            this.keyword = keyword;
            this.digestBytes = digestBytes;
            this.javaName = javaName;
        }

        public String keyword() {
            return keyword;
        }

        public int longestSecretBytes() {
            return this == PASSWORD || this == MD5 ? 16 : 255;
        }

        int digestBytes() {
            return digestBytes;
        }

        String javaName() {
            return javaName;
        }
    }

    public Key {
        int length = secret.getBytes(StandardCharsets.UTF_8).length;
        if (length == 0 || length > algorithm.longestSecretBytes()) {
            throw new IllegalArgumentException("must have 1 to " + algorithm.longestSecretBytes() + " bytes for "
                    + algorithm.keyword() + ", and has " + length);
        }
    }

    byte[] bytes() {
        return secret.getBytes(StandardCharsets.UTF_8);
    }

    /** Leaves the secret out. */
    @Override
    public String toString() {
        return algorithm == Algorithm.PASSWORD ? algorithm.keyword() : algorithm.keyword() + " key " + id;
    }
}
