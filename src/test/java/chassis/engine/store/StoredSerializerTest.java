package chassis.engine.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.bgp.session.ChecksumExchange;
import chassis.bgp.session.SessionState;
import chassis.bgp.wire.ChecksumMessage;
import chassis.bgp.wire.GracefulFailover;
import chassis.bgp.wire.GracefulRestart;
import chassis.bgp.wire.Open;
import chassis.engine.control.Checkpoint;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.Endpoint;
import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.Change;
import chassis.redundancy.Direction;
import chassis.redundancy.LogEntry;
import chassis.redundancy.PeerRecord;
import chassis.redundancy.Position;
import chassis.redundancy.SessionImage;
import chassis.redundancy.Socket;
import chassis.redundancy.Term;
import chassis.redundancy.overlay.Input;
import chassis.redundancy.overlay.Payload;
import chassis.redundancy.overlay.ProtocolCheckpoint;
import chassis.redundancy.overlay.Recording;
import chassis.tcp.ControlBlock;
import chassis.tcp.Handshake;
import chassis.tcp.Segment;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.IOException;
import java.io.NotSerializableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** These names are on users' disks. To change one, raise {@link chassis.fabric.StateFolder#FORMAT}. */
class StoredSerializerTest {
    private static final Term TERM = new Term(3, "re1");
    private static final Position POSITION = new Position(TERM, -1, 1000);
    private static final List<Change> CHANGES = changes();
    private static final Stored CHECKPOINT = new Stored.CheckpointData(
            new Checkpoint(POSITION, CHANGES, List.of(new LogEntry(POSITION, CHANGES))), 5, 7);
    private static final Recording RECORDING = recording();
    private static final List<Stored> VALUES = List.of(
            new Stored.EpochSeen(TERM),
            new Stored.ConfigurationChanged("digest"),
            new Stored.Memory(TERM, "digest"),
            new Stored.CheckpointTaken(POSITION),
            CHECKPOINT,
            new Stored.CheckpointPart(new Checkpoint.Part(CHANGES, List.of(new LogEntry(POSITION, CHANGES)))),
            new Stored.InputsRecorded(List.of(RECORDING)),
            new Stored.Recordings(Map.of("lc0", RECORDING)));

    private final StoredSerializer serializer = new StoredSerializer();

    @Test
    void theManifestsArePinned() {
        assertThat(serializer.identifier()).isEqualTo(0x43485331);
        assertThat(VALUES).hasSize((int) records(Stored.class).count());
        assertThat(VALUES)
                .map(serializer::manifest)
                .containsExactly(
                        "epoch-seen.1",
                        "configuration-changed.1",
                        "memory.1",
                        "checkpoint-taken.1",
                        "checkpoint.1",
                        "checkpoint-part.1",
                        "inputs-recorded.1",
                        "recordings.1");
    }

    @Test
    void theNamesOfChangesAndOfTheirFieldsArePinned() throws IOException {
        byte[] bytes = serializer.toBinary(CHECKPOINT);
        JsonNode stored = new CBORMapper().readTree(Arrays.copyOfRange(bytes, Integer.BYTES, bytes.length));
        assertThat(stored.fieldNames()).toIterable().containsExactly("checkpoint", "firstPart", "endPart");
        List<String> names = new ArrayList<>();
        for (JsonNode change : stored.at("/checkpoint/sessions")) {
            List<String> fields = new ArrayList<>();
            change.fieldNames().forEachRemaining(fields::add);
            fields.remove("@type");
            names.add(change.get("@type").asText() + fields);
        }
        assertThat(names)
                .hasSize((int) records(Change.class).count())
                .containsExactly(
                        "Opened[socket, image]",
                        "Advanced[connection, image]",
                        "Inbound[connection, bytes]",
                        "Outbound[connections, bytes]",
                        "Confirmed[connection, offset]",
                        "Closed[connection]",
                        "PeerNoted[peer, record]",
                        "Retained[connection, image]",
                        "Inherited[connection, from, image]",
                        "Swept[connection, family]",
                        "Compared[connection, direction, buckets, family]",
                        "CopyBegun[standby, socket, image, inOffset, outOffset]",
                        "TailCopied[standby, connection, bytes]",
                        "TableCopied[standby, connection, direction, stale, updates]",
                        "CopyEnded[standby, connection]",
                        "Synced[standby]",
                        "Unreplicated[standby, connection]",
                        "Audit[standby]",
                        "BlockCopied[standby, connection, image]",
                        "Segments[connection, released, segments]");
    }

    @Test
    void theNamesOfInputsAndOfTheirFieldsArePinned() throws IOException {
        byte[] bytes = serializer.toBinary(new Stored.InputsRecorded(List.of(RECORDING)));
        JsonNode stored = new CBORMapper().readTree(Arrays.copyOfRange(bytes, Integer.BYTES, bytes.length));

        assertThat(RECORDING.inputs()).hasSize((int) records(Payload.class).count());
        assertThat(stored.toString().replace("\"", ""))
                .isEqualTo("{recordings:[{card:lc0,run:7,checkpoint:{number:1,timeMillis:2,state:AQ==},inputs:["
                        + "{number:2,timeMillis:3,payload:{@type:datagram,via:eth1,remote:192.0.2.1:520,bytes:AQ==}},"
                        + "{number:3,timeMillis:3,payload:{@type:link,name:eth1,up:true,addresses:[{address:192.0.2.1,length:24}]}},"
                        + "{number:4,timeMillis:3,payload:{@type:port,name:eth1,enabled:false}},"
                        + "{number:5,timeMillis:3,payload:{@type:configure,text:cost = 1}},"
                        + "{number:6,timeMillis:3,payload:{@type:routes,application:RIP,whole:true,present:["
                        + "{application:RIP,prefix:10.0.0.0/8,nextHop:192.0.2.1,metric:2}],gone:[]}},"
                        + "{number:7,timeMillis:3,payload:{@type:offer,whole:false,present:[],gone:[10.0.0.0/8]}}]}]}");
    }

    @Test
    void everyValueComesBack() throws NotSerializableException {
        for (Stored value : VALUES) {
            assertThat(serializer.fromBinary(serializer.toBinary(value), serializer.manifest(value)))
                    .usingRecursiveComparison()
                    .isEqualTo(value);
        }
    }

    @Test
    void everyFlippedBitIsNoticed() {
        byte[] bytes = serializer.toBinary(VALUES.get(0));
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            byte[] flipped = bytes.clone();
            flipped[bit / 8] ^= (byte) (1 << (bit % 8));
            assertThatThrownBy(() -> serializer.fromBinary(flipped, "epoch-seen.1"))
                    .isInstanceOf(NotSerializableException.class);
        }
    }

    private static Stream<Class<?>> records(Class<?> type) {
        return type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(StoredSerializerTest::records)
                : Stream.of(type);
    }

    private static Recording recording() {
        IpAddress address = IpAddress.parse("192.0.2.1");
        Prefix prefix = Prefix.parse("10.0.0.0/8");
        List<Input> inputs = new ArrayList<>();
        Stream.of(
                        new Payload.Datagram("eth1", new Endpoint(address, 520), new byte[] {1}),
                        new Payload.LinkState("eth1", true, List.of(new InterfaceAddress(address, 24))),
                        new Payload.PortSetting("eth1", false),
                        new Payload.Configure("cost = 1"),
                        new Payload.Routes(
                                Application.RIP,
                                true,
                                List.of(new LocalRoute(Application.RIP, prefix, address, 2)),
                                List.of()),
                        new Payload.Offer(false, List.of(), List.of(prefix)))
                .forEach(payload -> inputs.add(new Input(inputs.size() + 2, 3, payload)));
        return new Recording("lc0", 7, new ProtocolCheckpoint(1, 2, new byte[] {1}), inputs);
    }

    private static List<Change> changes() {
        IpAddress address = IpAddress.parse("192.0.2.1");
        Socket socket = new Socket(1, "lc0", new Endpoint(address, 179), new Endpoint(address, 50_000), true);
        Set<Family> families = Set.of(Family.IPV4);
        Open open = new Open(
                65000,
                90,
                address,
                families,
                true,
                true,
                new GracefulRestart(true, true, 120, families, families),
                new GracefulFailover(30, List.of(179), 1179));
        SessionImage image = new SessionImage(
                SessionState.ESTABLISHED,
                open,
                open,
                5,
                0,
                Map.of(
                        Family.IPV4,
                        new SessionImage.TableState(
                                Set.of(SessionImage.Owed.REFRESH),
                                true,
                                new ChecksumExchange(Set.of(ChecksumMessage.Kind.QUERY), new long[] {4}))),
                new SessionImage.Stale(9, true));
        byte[] bytes = {1, 2, 3};
        return List.of(
                new Change.Opened(socket, image),
                new Change.Advanced(1, image),
                new Change.Inbound(1, bytes),
                new Change.Outbound(new long[] {1, 2}, bytes),
                new Change.Confirmed(1, 19),
                new Change.Closed(1),
                new Change.PeerNoted("a", new PeerRecord("error", 1, 2, 3)),
                new Change.Retained(1, image),
                new Change.Inherited(2, 1, image),
                new Change.Swept(1, Family.IPV4),
                new Change.Compared(1, Direction.RECEIVE, new long[] {4}, Family.IPV4),
                new Change.CopyBegun("re0", socket, image, 19, 38),
                new Change.TailCopied("re0", 1, bytes),
                new Change.TableCopied("re0", 1, Direction.SEND, true, bytes),
                new Change.CopyEnded("re0", 1),
                new Change.Synced("re0"),
                new Change.Unreplicated("re0", 1),
                new Change.Audit("re0"),
                new Change.BlockCopied(
                        "re0", 1, new ControlBlock.Image(new Handshake(1, 2, 1460, 7, 5, true), 19, 38, 65535)),
                new Change.Segments(1, 19, List.of(Segment.control(22, 40, Segment.ACK, 512))));
    }
}
