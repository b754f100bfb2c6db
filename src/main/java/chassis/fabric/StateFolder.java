package chassis.fabric;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A node's own folder below the state directory, locked while the node runs. */
public final class StateFolder implements AutoCloseable {
    /** The version of everything stored in the folder. */
    public static final int FORMAT = 1;

    private static final String FORMAT_FILE = "format";

    /** The folders of this process. Opening and closing a lock file a second time would release the first lock. */
    private static final Set<Path> OPEN = new HashSet<>();

    private final Path path;
    private final FileChannel lock;

    private StateFolder(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    public static synchronized StateFolder open(Path stateDir, String node) throws StartException {
        Path path = stateDir.resolve(node).toAbsolutePath().normalize();
        try {
            Files.createDirectories(stateDir);
            // The journal holds RIP's keys.
            Files.createDirectories(
                    path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            if (OPEN.contains(path)) {
                throw inUse(path, node);
            }
            FileChannel lock =
                    FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            StateFolder folder = new StateFolder(path, lock);
            try {
                folder.claim(node);
                OPEN.add(path);
                return folder;
            } catch (StartException | IOException e) {
                folder.close();
                throw e;
            }
        } catch (IOException e) {
            throw new StartException("cannot use the state folder " + path + ": " + describe(e)
                    + "; set chassis.state-dir to a folder that you may write");
        }
    }

    /** An I/O error in words, without its class. */
    public static String describe(Throwable error) {
        if (error instanceof FileSystemException failure && failure.getReason() == null) {
            String kind = error.getClass().getSimpleName().replace("Exception", "");
            return kind.replaceAll("(?<=.)([A-Z])", " $1").toLowerCase(Locale.ROOT) + ": " + failure.getFile();
        }
        return String.valueOf(error.getMessage());
    }

    public Path path() {
        return path;
    }

    /** Replaces a small file, so that a crash leaves either the old text or the new. */
    public void write(String name, String text) throws IOException {
        Path draft = path.resolve(name + ".new");
        Files.writeString(
                draft,
                text,
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.WRITE,
                StandardOpenOption.DSYNC);
        Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(path)) {
            folder.force(true);
        }
    }

    /** A small file's text, or null if there is no such file. */
    public @Nullable String read(String name) throws IOException {
        Path file = path.resolve(name);
        if (!Files.exists(file)) {
            return null;
        }
        try (var in = Files.newInputStream(file)) {
            return new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1).strip();
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            synchronized (StateFolder.class) {
                OPEN.remove(path);
            }
        }
    }

    private void claim(String node) throws IOException, StartException {
        if (!tryLock()) {
            throw inUse(path, node);
        }
        String format = read(FORMAT_FILE);
        if (format == null) {
            write(FORMAT_FILE, FORMAT + "\n");
        } else if (!format.equals(Integer.toString(FORMAT))) {
            String found = format.matches("[0-9]{1,9}") ? "format " + format : "a format that is unreadable";
            throw new StartException("the state folder " + path + " has " + found + ", and this version reads format "
                    + FORMAT + "; run the version that wrote it, or move the folder away");
        }
    }

    private static StartException inUse(Path path, String node) {
        return new StartException("the state folder " + path + " is in use; stop the other " + node
                + ", or give this chassis its own chassis.state-dir");
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }
}
