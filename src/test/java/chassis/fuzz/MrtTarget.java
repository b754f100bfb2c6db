package chassis.fuzz;

import chassis.mrt.MrtException;
import chassis.mrt.MrtReader;
import chassis.mrt.MrtRecords;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.compressors.CompressorStreamFactory;

/** A whole MRT file, plain or compressed. */
final class MrtTarget implements Target {
    @Override
    public boolean read(byte[] input) {
        try {
            MrtReader.Outcome outcome = MrtReader.read(
                    Path.of("input"), new ByteArrayInputStream(input), route -> String.valueOf(route.attributes()));
            return outcome.warnings().isEmpty();
        } catch (MrtException e) {
            return false;
        }
    }

    /** A compressed file may rightly be far larger than it looks, so just the limit of the heap holds for it. */
    @Override
    public long allowanceBytes(byte[] input) {
        boolean compressed = input.length > 0 && (input[0] == 'B' || input[0] == 0x1f);
        return compressed ? Long.MAX_VALUE : Target.super.allowanceBytes(input);
    }

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(MrtRecords.oneOfEachKind());
        seeds.add(compressed("gz", seeds.get(0)));
        seeds.add(compressed("bzip2", seeds.get(0)));
        return seeds;
    }

    private static byte[] compressed(String format, byte[] file) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(format, bytes)) {
            out.write(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
