package chassis.lab.host;

import chassis.config.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Weighs a node's process from outside, through {@code /proc} and the JDK's {@code jcmd}. */
public final class Scales {
    /** Without it three in four full collections leave some garbage in place. */
    static final String JVM_FLAG = "-XX:MarkSweepAlwaysCompactCount=1";

    private static final Pattern TOTAL = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");
    private static final long PATIENCE_SECONDS = 30;
    private static final Path JCMD = Path.of(System.getProperty("java.home"), "bin", "jcmd");

    private Scales() {}

    /** Weighs the nodes with these process ids, all at once. */
    static List<Footprint> weighAll(Map<String, Long> pids, Path stateDir) {
        Queue<Footprint> footprints = new ConcurrentLinkedQueue<>();
        List<CompletableFuture<Void>> weighings = new ArrayList<>();
        pids.forEach((node, pid) -> weighings.add(
                Pause.inBackground("scales", () -> footprints.add(weigh(node, pid, stateDir.resolve(node))))));
        weighings.forEach(Pause::until);
        return List.copyOf(footprints);
    }

    public static void requireTool() {
        if (!Files.isExecutable(JCMD)) {
            throw new InputException(
                    "weighing the nodes' heaps needs " + JCMD + "; install a JDK, or set JAVA_HOME to one");
        }
    }

    static Footprint weigh(String node, long pid, Path stateFolder) {
        try {
            long threads = entries(new File("/proc/" + pid + "/task")).length;
            long descriptors = entries(new File("/proc/" + pid + "/fd")).length;
            return new Footprint(node, pid, liveHeapBytes(pid), threads, descriptors, size(stateFolder.toFile()));
        } catch (IOException e) {
            throw new LabException(
                    "cannot weigh the heap of " + node + ", which takes the jcmd of a JDK: " + e.getMessage());
        }
    }

    /** Removes the socket that {@code jcmd} had the process open, since a killed JVM leaves it behind. */
    static void forget(long pid) {
        boolean unused = new File("/tmp/.java_pid" + pid).delete();
    }

    /** A class histogram begins with a full collection, under any collector. */
    private static long liveHeapBytes(long pid) throws IOException {

        Process process = new ProcessBuilder(
                        JCMD.toString(),
                        "-J-XX:+UseSerialGC",
                        "-J-XX:TieredStopAtLevel=1",
                        Long.toString(pid),
                        "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS).execute(process::destroyForcibly);
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Matcher total = TOTAL.matcher(output);
        if (!total.find()) {
            throw new IOException(output.lines().limit(2).toList().toString());
        }
        return Long.parseLong(total.group(1));
    }

    /** A file that the node removes meanwhile counts as empty. */
    private static long size(File file) {
        return file.isDirectory()
                ? Arrays.stream(entries(file)).mapToLong(Scales::size).sum()
                : file.length();
    }

    private static File[] entries(File folder) {
        File[] entries = folder.listFiles();
        return entries == null ? new File[0] : entries;
    }
}
