package chassis.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A tmpfs over a folder, for tests of a full disk. It needs root. */
public record SmallDisk(Path folder) implements AutoCloseable {
    public static SmallDisk mount(Path folder, int bytes) throws IOException {
        Needs.root();
        Files.createDirectories(folder);
        Output mount = Output.of(List.of("mount", "-t", "tmpfs", "-o", "size=" + bytes, "tmpfs", folder.toString()));
        Needs.that(mount.status() == 0, "the right to mount a tmpfs");
        return new SmallDisk(folder);
    }

    /** Takes all the room but this much. */
    public void leave(int bytes) throws IOException {
        try {
            Files.write(filler(), new byte[(int) folder.toFile().getUsableSpace() - bytes]);
        } catch (IOException e) {
            // A running node may have taken the last block meanwhile.
            if (folder.toFile().getUsableSpace() > bytes) {
                throw e;
            }
        }
    }

    public void makeRoom() throws IOException {
        Files.delete(filler());
    }

    @Override
    public void close() throws IOException {
        Output.of(List.of("umount", "--lazy", folder.toString())).success();
    }

    private Path filler() {
        return folder.resolve("filler");
    }
}
