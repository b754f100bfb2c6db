package chassis.engine.protocol;

import static chassis.engine.protocol.Rig.numbered;
import static chassis.engine.protocol.Rig.route;
import static chassis.engine.protocol.Rig.staticRoute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chassis.redundancy.overlay.Payload.Offer;
import chassis.rip.Counter;
import chassis.rip.Entry;
import chassis.rip.Key;
import chassis.rip.Message;
import chassis.rip.Message.Command;
import chassis.rip.RipStatus;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** What the overlay relies on: equal inputs give equal state, and a checkpoint carries all of it. */
class RipFailoverTest {
    private static final String SETTINGS = "timers.update = 1s, authentication { type = md5, key = sesame }";
    private static final Key KEY = new Key(Key.Algorithm.MD5, 1, "sesame");

    /** Written by version 1, with a learned, a redistributed and a withdrawn route. */
    private static final String STORED = """
            AQAAAGpsaW5lLWNhcmQgPSBsYzAsIGludGVyZmFjZXMgPSBbZXRoMSwgZXRoMl0KdGltZXJzLnVwZGF0ZSA9IDFzLCBhdXRoZW50
            aWNhdGlvbiB7IHR5cGUgPSBtZDUsIGtleSA9IHNlc2FtZSB9AAABoxhcUAAAAAACAARldGgxAQAAAAHAAAIBGAAEZXRoMgEAAAAB
            xjNkARgAAAABAARldGgxwAACAgAAAaMYXFAAAAEBAAAAAAAAAAcAAAAFCgABABgAAQAGU1RBVElDywBxAQAAAAAAAAAAAAoBAAAQ
            AAABAARldGgxwAACAsAAAgICAAAAAAGjGFxQAAAAAAAAAAAACgIAABAAAAAAAAGjGFxQAMAAAgAYAQAAAAAAAAAAAADGM2QAGAEA
            AAAAAAAAAAAAAAAACwAQUEFDS0VUU19SRUNFSVZFRAAAAAAAAAABAAxQQUNLRVRTX1NFTlQAAAAAAAAABAAJTUFMRk9STUVEAAAA
            AAAAAAAADVdST05HX1ZFUlNJT04AAAAAAAAAAAAPVU5BVVRIRU5USUNBVEVEAAAAAAAAAAAACFJFUExBWUVEAAAAAAAAAAAAEk5P
            VF9GUk9NX05FSUdIQk9VUgAAAAAAAAAAABNSRVFVRVNUU19VTkFOU1dFUkVEAAAAAAAAAAAACkJBRF9ST1VURVMAAAAAAAAAAAAO
            Uk9VVEVTX1JFRlVTRUQAAAAAAAAAAAAOUk9VVEVTX0VYUElSRUQAAAAAAAAAAAAA
            """;

    @Property(tries = 40, seed = "5")
    void aBackupThatIsSeldomRunAndOftenRestoredEndsLikeTheActive(@ForAll long seed) {
        Random random = new Random(seed);
        Rig active = new Rig(SETTINGS);
        Rig backup = new Rig(SETTINGS);
        for (int step = 0; step < 150; step++) {
            Consumer<Rig> input = input(random, step);
            input.accept(active);
            input.accept(backup);
            active.pass(100L * random.nextInt(6));
            backup.nowMillis = active.nowMillis;
            if (random.nextInt(10) == 0) {
                byte[] checkpoint = backup.rip.checkpoint();
                backup.rip = new RipProtocol();
                backup.rip.restore(checkpoint);
            }
        }
        active.pass(100);
        backup.rip.activate(active.nowMillis, backup::record);
        assertThat(backup.installed).isEqualTo(active.installed);
        RipStatus expected = active.rip.status(100);
        assertThat(backup.rip.status(100))
                .usingRecursiveComparison()
                .ignoringFields("counters")
                .isEqualTo(expected);
        assertThat(backup.count(Counter.ROUTES_EXPIRED)).isEqualTo(expected.count(Counter.ROUTES_EXPIRED));
    }

    @Test
    void theNewActiveSaysEverythingWithALaterSequenceNumber() {
        Rig rig = new Rig(SETTINGS);
        rig.nowMillis += 2000;
        rig.installed.put("10.9.0.0/16", "left by the old active");
        rig.rip = new RipProtocol();
        rig.rip.restore(Base64.getMimeDecoder().decode(STORED));
        rig.sent.clear();
        rig.rip.activate(rig.nowMillis, rig::record);
        assertThat(rig.installed).containsOnlyKeys("10.1.0.0/16");
        assertThat(rig.said("eth2"))
                .containsExactly(
                        "10.0.1.0/24 1", "10.1.0.0/16 2", "10.2.0.0/16 16", "192.0.2.0/24 1", "198.51.100.0/24 1");
        assertThat(rig.sent).allMatch(one -> one.message().seal().sequence() == Rig.START_MILLIS / 1000 + 2);
        rig.hear("192.0.2.2", Message.encode(Command.RESPONSE, List.of(route("10.1.0.0/16", 16)), KEY, 6));
        assertThat(rig.count(Counter.REPLAYED)).isEqualTo(1);
    }

    @Test
    void refusesACheckpointThatItCannotRead() {
        byte[] stored = Base64.getMimeDecoder().decode(STORED);
        assertThatThrownBy(() -> new RipProtocol().restore(Arrays.copyOf(stored, stored.length - 9)))
                .isInstanceOf(IllegalArgumentException.class);
        stored[0] = 2;
        assertThatThrownBy(() -> new RipProtocol().restore(stored)).hasMessageContaining("version 2");
    }

    @Property(tries = 300, seed = "5")
    void noDamagedPacketStopsIt(@ForAll long seed) {
        Random random = new Random(seed);
        Rig rig = new Rig(random.nextBoolean() ? SETTINGS : "");
        byte[] bytes = Message.encode(
                Command.values()[random.nextInt(2)],
                List.of(route("10.1.0.0/16", 1), Entry.WHOLE_TABLE),
                random.nextBoolean() ? KEY : null,
                1);
        for (int i = 0; i < 20; i++) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            rig.hear("192.0.2.2", Arrays.copyOf(bytes, random.nextBoolean() ? bytes.length : random.nextInt(99)));
            rig.pass(100);
        }
        assertThat(rig.count(Counter.PACKETS_RECEIVED)).isEqualTo(20);
    }

    private static Consumer<Rig> input(Random random, int step) {
        int number = random.nextInt(12);
        boolean yes = random.nextInt(3) > 0;
        String source = List.of("192.0.2.2", "192.0.2.3", "198.51.100.2").get(random.nextInt(3));
        Entry entry = Entry.of(numbered(number), number, Entry.SENDER, yes ? 1 + random.nextInt(3) : 16);
        byte[] packet = Message.encode(Command.RESPONSE, List.of(entry), KEY, step + random.nextInt(9));
        Offer offer = yes
                ? new Offer(number == 0, List.of(staticRoute(numbered(number), "192.0.2.9")), List.of())
                : new Offer(false, List.of(), List.of(numbered(number)));
        return switch (random.nextInt(12)) {
            case 0 -> rig -> rig.link("eth1", yes);
            case 1, 2 -> rig -> rig.take(offer);
            default -> rig -> rig.hear(source, packet);
        };
    }
}
