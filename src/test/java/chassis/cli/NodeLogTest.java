package chassis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import chassis.fabric.EventLog;
import chassis.redundancy.EventKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeLogTest {
    @Test
    void theLogIsRotatedAndKeepsALineToAnEvent(@TempDir Path temporary) throws IOException {
        Path folder = Files.createDirectory(temporary.resolve("100% (a state folder)"));
        LoggerContext context = new LoggerContext();
        context.setMDCAdapter(new LogbackMDCAdapter());
        Logger log = context.getLogger(EventLog.loggerName(EventKind.SESSION_LOST));
        log.addAppender(NodeLog.rotating(context, folder.resolve("re0.log"), 1000));
        for (int line = 0; line < 200; line++) {
            log.info("a peer said {}", "bye\n\033[2J" + line);
        }
        context.stop();

        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("re0.log", "re0.log.1", "re0.log.2", "re0.log.3", "re0.log.4", "re0.log.5");
        assertThat(Files.readAllLines(folder.resolve("re0.log")))
                .allMatch(line -> line.matches("20[-0-9]+ \\S+ INFO  session-lost +a peer said bye  \\[2J\\d+"))
                .last()
                .asString()
                .endsWith("199");
    }
}
