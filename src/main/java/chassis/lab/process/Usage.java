package chassis.lab.process;

import chassis.lab.host.LabException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** What a process has used since it started, by the kernel's account. */
public record Usage(double peakMegabytes, double processorSeconds) {
    private static final String PEAK = "VmHWM:";

    public static Usage of(long pid) {
        try (Stream<String> status = Files.lines(Path.of("/proc", Long.toString(pid), "status"))) {
            long kilobytes = status.filter(line -> line.startsWith(PEAK))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
            Duration time = ProcessHandle.of(pid)
                    .flatMap(process -> process.info().totalCpuDuration())
                    .orElse(Duration.ZERO);
            return new Usage(kilobytes / 1024.0, time.toMillis() / 1000.0);
        } catch (IOException | UncheckedIOException e) {
            throw new LabException("the process " + pid + " ended while it was measured");
        }
    }
}
