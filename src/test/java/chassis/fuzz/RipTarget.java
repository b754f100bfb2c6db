package chassis.fuzz;

import static chassis.bgp.wire.Wire.hex;

import chassis.fib.LocalRoute;
import chassis.net.Endpoint;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.rip.BadPacketException;
import chassis.rip.CircuitSettings;
import chassis.rip.Effects;
import chassis.rip.Key;
import chassis.rip.Message;
import chassis.rip.RipRouter;
import chassis.rip.RipSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A datagram, as a router hears it on a link with each kind of authentication, and until its routes have aged. */
final class RipTarget implements Target {
    private static final String ROUTES =
            "0002 0007 c6336400 ffffff00 00000000 00000001" + "0002 0000 0a010000 ffff0000 0a000009 0000000f";
    private static final List<Key> KEYS = List.of(
            new Key(Key.Algorithm.PASSWORD, 0, "fuzz"),
            new Key(Key.Algorithm.MD5, 1, "fuzz"),
            new Key(Key.Algorithm.HMAC_SHA_256, 1, "fuzz"));
    private static final RipSettings SETTINGS = new RipSettings(
            RipSettings.PORT,
            Duration.ofSeconds(30),
            Duration.ofSeconds(180),
            Duration.ofSeconds(120),
            1,
            0,
            IntStream.rangeClosed(0, KEYS.size())
                    .mapToObj(link -> new CircuitSettings(
                            "eth" + link,
                            null,
                            1,
                            false,
                            CircuitSettings.SplitHorizon.POISONED_REVERSE,
                            link == 0 ? List.of() : List.of(KEYS.get(link - 1))))
                    .toList());

    @Override
    public boolean read(byte[] input) {
        RipRouter router = new RipRouter(SETTINGS, 0);
        for (int link = 0; link < SETTINGS.circuits().size(); link++) {
            int subnet = 10 << 24 | link << 8;
            router.link("eth" + link, true, List.of(new InterfaceAddress(IpAddress.ipv4(subnet + 1), 24)), 0);
            router.receive("eth" + link, new Endpoint(IpAddress.ipv4(subnet + 2), RipSettings.PORT), input, 0);
        }
        Outputs outputs = new Outputs();
        router.advance(1000, outputs);
        router.status(10);
        router.advance(200_000, outputs);
        return outputs.learned || outputs.answered;
    }

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(List.of(
                hex("02 02 0000" + ROUTES), hex("01 02 0000" + ROUTES), hex("01 02 0000" + "00".repeat(19) + "10")));
        try {
            Message response = Message.decode(seeds.get(0));
            KEYS.forEach(key -> seeds.add(Message.encode(response.command(), response.entries(), key, 1)));
        } catch (BadPacketException e) {
            throw new AssertionError(e);
        }
        return seeds;
    }

    private static final class Outputs implements Effects {
        boolean learned;
        boolean answered;

        @Override
        public void send(String via, Endpoint to, byte[] datagram) {
            answered |= !to.address().equals(RipSettings.GROUP);
        }

        @Override
        public void install(boolean whole, List<LocalRoute> present, List<Prefix> gone) {
            learned |= !present.isEmpty();
        }
    }
}
