package chassis.config;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A TCP-MD5 key (RFC 2385). Nothing prints it: {@link #bytes} is the one way to its content. */
public final class Password {
    /** Linux's limit, and the least that RFC 2385, 4.5 asks implementations to take. */
    static final int MAX_BYTES = 80;

    private final byte[] key;

    public Password(String text) {
        key = text.getBytes(StandardCharsets.UTF_8);
    }

    public byte[] bytes() {
        return key.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Password that && Arrays.equals(key, that.key);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(key);
    }

    @Override
    public String toString() {
        return "(hidden)";
    }
}
