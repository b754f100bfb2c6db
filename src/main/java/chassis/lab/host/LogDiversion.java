package chassis.lab.host;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.FileAppender;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** While it is open, this JVM logs to a file instead of its own appenders. */
final class LogDiversion implements AutoCloseable {
    private static final String PATTERN = "%d{HH:mm:ss.SSS} %-5level %replace(%msg){'\\p{Cc}', ' '}%n";

    /** The JVM's own appenders, while any diversion is open. Its lock also guards {@link #OPEN}. */
    private static final List<Appender<ILoggingEvent>> DISPLACED = new ArrayList<>();

    private static final Set<LogDiversion> OPEN = new HashSet<>();

    /** Fetched once, because SLF4J gives a stand-in to any thread that asks while another is setting it up. */
    private static final LoggerContext LOGGING = (LoggerContext) LoggerFactory.getILoggerFactory();

    private final FileAppender<ILoggingEvent> file = new FileAppender<>();

    LogDiversion(Path target) {
        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(LOGGING);
        encoder.setPattern(PATTERN);
        encoder.start();
        file.setContext(LOGGING);
        file.setEncoder(encoder);
        file.setFile(target.toString());
        file.start();
        var root = LOGGING.getLogger(Logger.ROOT_LOGGER_NAME);
        synchronized (DISPLACED) {
            if (OPEN.isEmpty()) {
                root.iteratorForAppenders().forEachRemaining(DISPLACED::add);
                DISPLACED.forEach(root::detachAppender);
            }
            OPEN.add(this);
            root.addAppender(file);
        }
    }

    @Override
    public void close() {
        var root = LOGGING.getLogger(Logger.ROOT_LOGGER_NAME);
        synchronized (DISPLACED) {
            root.detachAppender(file);
            if (OPEN.remove(this) && OPEN.isEmpty()) {
                DISPLACED.forEach(root::addAppender);
                DISPLACED.clear();
            }
        }
        file.stop();
    }
}
