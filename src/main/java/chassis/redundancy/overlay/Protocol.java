package chassis.redundancy.overlay;

import java.util.Locale;

/** The message-based protocols. */
public enum Protocol {
    RIP,
    RTM;

    /** Its name in files and in JSON, which is also that of its process on an engine. */
    public String keyword() {
        return name().toLowerCase(Locale.ROOT);
    }
}
