package chassis.engine.store;

import akka.serialization.SerializerWithStringManifest;
import chassis.fabric.SealedTypesModule;
import chassis.net.Bytes;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.zip.CRC32C;

/** Writes what is stored as a CRC-32C followed by CBOR, under names that do not change with the code. */
public final class StoredSerializer extends SerializerWithStringManifest {
    private static final int IDENTIFIER = 0x43485331;
    private static final int CHECKSUM_BYTES = 4;
    private static final Map<String, Class<? extends Stored>> TYPES = Map.of(
            "epoch-seen.1",
            Stored.EpochSeen.class,
            "configuration-changed.1",
            Stored.ConfigurationChanged.class,
            "inputs-recorded.1",
            Stored.InputsRecorded.class,
            "recordings.1",
            Stored.Recordings.class,
            "memory.1",
            Stored.Memory.class,
            "checkpoint-taken.1",
            Stored.CheckpointTaken.class,
            "checkpoint.1",
            Stored.CheckpointData.class,
            "checkpoint-part.1",
            Stored.CheckpointPart.class);

    private final ObjectMapper mapper = new CBORMapper().registerModule(new SealedTypesModule());

    /** Whether the bytes from {@code from} on are a payload whose checksum holds. */
    static boolean intact(byte[] bytes, int from) {
        return from >= 0
                && from <= bytes.length - CHECKSUM_BYTES
                && Bytes.u32(bytes, from) == checksum(bytes, from + CHECKSUM_BYTES);
    }

    static boolean reads(int identifier, String manifest) {
        return identifier == IDENTIFIER && TYPES.containsKey(manifest);
    }

    @Override
    public int identifier() {
        return IDENTIFIER;
    }

    @Override
    public String manifest(Object value) {
        return TYPES.entrySet().stream()
                .filter(type -> type.getValue().isInstance(value))
                .findAny()
                .orElseThrow()
                .getKey();
    }

    @Override
    public byte[] toBinary(Object value) {
        try (ByteArrayBuilder out = new ByteArrayBuilder()) {
            out.appendFourBytes(0);
            mapper.writeValue(out, value);
            byte[] bytes = out.toByteArray();
            ByteBuffer.wrap(bytes).putInt((int) checksum(bytes, CHECKSUM_BYTES));
            return bytes;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        Class<? extends Stored> type = TYPES.get(manifest);
        if (type == null || !intact(bytes, 0)) {
            throw new NotSerializableException("a stored " + manifest + " is damaged");
        }
        try {
            return mapper.readValue(bytes, CHECKSUM_BYTES, bytes.length - CHECKSUM_BYTES, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long checksum(byte[] bytes, int from) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, bytes.length - from);
        return crc.getValue();
    }
}
