package chassis.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.RollingPolicyBase;
import ch.qos.logback.core.rolling.RolloverFailure;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.spi.FilterReply;
import ch.qos.logback.core.util.Duration;
import ch.qos.logback.core.util.FileSize;
import chassis.fabric.EventLog;
import chassis.redundancy.EventKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** A node's log file. Once it is open, the console gets just the warnings and the headlines. */
final class NodeLog {
    private static final long FILE_BYTES = 10L << 20;
    private static final int OLD_FILES = 5;
    private static final String PATTERN =
            "%d{yyyy-MM-dd HH:mm:ss.SSSXXX} %-5level %-22logger{0} %replace(%msg){'[\\p{Cc}\\p{Cf}]', ' '}%n";

    /** What happens to a whole node. Events of single sessions come by the thousand. */
    private static final Set<String> HEADLINES = Stream.of(
                    EventKind.BECAME_ACTIVE,
                    EventKind.SWITCHOVER,
                    EventKind.NODE_LOST,
                    EventKind.FAULT,
                    EventKind.PROCESS_CRASHED,
                    EventKind.CONFIGURATION_CHANGED,
                    EventKind.CONFIGURATION_DIFFERS)
            .map(EventLog::loggerName)
            .collect(Collectors.toUnmodifiableSet());

    private NodeLog() {}

    /** If the file cannot be written, the console goes on getting everything. */
    static synchronized void open(RunFiles files, String node) {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        Appender<ILoggingEvent> file = rotating(context, files.log(node), FILE_BYTES);
        if (!file.isStarted()) {
            return;
        }
        root.addAppender(file);
        Appender<ILoggingEvent> console = root.getAppender("console");
        if (console != null) {
            console.addFilter(new Quiet(Level.toLevel(System.getenv("CHASSIS_CONSOLE_LOG"), Level.WARN)));
        }
    }

    static Appender<ILoggingEvent> rotating(LoggerContext context, Path file, long fileBytes) {
        RollingFileAppender<ILoggingEvent> appender = new RollingFileAppender<>();
        appender.setContext(context);
        appender.setName(file.toString());
        appender.setFile(file.toString());

        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setPattern(PATTERN);
        encoder.setCharset(StandardCharsets.UTF_8);
        encoder.start();
        appender.setEncoder(encoder);

        Numbered window = new Numbered();
        window.setContext(context);
        window.setParent(appender);
        window.start();
        appender.setRollingPolicy(window);

        SizeBasedTriggeringPolicy<ILoggingEvent> full = new SizeBasedTriggeringPolicy<>();
        full.setContext(context);
        full.setMaxFileSize(new FileSize(fileBytes));
        full.setCheckIncrement(Duration.buildByMilliseconds(0));
        full.start();
        appender.setTriggeringPolicy(full);

        appender.start();
        return appender;
    }

    /** A full file becomes FILE.1, and so on. Logback's own policy reads a path as a pattern, and fails on some. */
    private static final class Numbered extends RollingPolicyBase {
        @Override
        public void rollover() {
            for (int age = OLD_FILES; age > 0; age--) {
                Path younger = Path.of(getActiveFileName() + (age == 1 ? "" : "." + (age - 1)));
                try {
                    if (Files.exists(younger)) {
                        Files.move(younger, Path.of(getActiveFileName() + "." + age), StandardCopyOption.ATOMIC_MOVE);
                    }
                } catch (IOException e) {
                    throw new RolloverFailure("cannot rename " + younger, e);
                }
            }
        }

        @Override
        public String getActiveFileName() {
            return getParentsRawFileProperty();
        }
    }

    private static final class Quiet extends Filter<ILoggingEvent> {
        private final Level threshold;

        Quiet(Level threshold) {
            this.threshold = threshold;
        }

        @Override
        public FilterReply decide(ILoggingEvent line) {
            // Akka warns of what the headlines say in fewer words.
            Level least =
                    threshold.equals(Level.WARN) && line.getLoggerName().startsWith("akka.") ? Level.ERROR : threshold;
            boolean shown = line.getLevel().isGreaterOrEqual(least)
                    || line.getLoggerName().startsWith(NodeLog.class.getPackageName())
                    || HEADLINES.contains(line.getLoggerName());
            return shown ? FilterReply.NEUTRAL : FilterReply.DENY;
        }
    }
}
