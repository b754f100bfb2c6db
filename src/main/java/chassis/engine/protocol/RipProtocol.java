package chassis.engine.protocol;

import chassis.config.InputException;
import chassis.config.RipConfig;
import chassis.fib.Application;
import chassis.fib.LocalRoute;
import chassis.net.Endpoint;
import chassis.net.Prefix;
import chassis.redundancy.overlay.MessageProtocol;
import chassis.redundancy.overlay.Output;
import chassis.redundancy.overlay.Output.Flag;
import chassis.redundancy.overlay.Payload;
import chassis.rip.Effects;
import chassis.rip.RipRouter;
import chassis.rip.RipSettings;
import chassis.rip.RipStatus;
import com.typesafe.config.ConfigException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** RIP as a message-based protocol. Until it is configured, and with an empty text, it has no circuits. */
public final class RipProtocol implements MessageProtocol {
    private static final int VERSION = 1;
    private static final RipSettings IDLE = new RipSettings(
            RipSettings.PORT,
            Duration.ofSeconds(30),
            Duration.ofSeconds(180),
            Duration.ofSeconds(120),
            1,
            0,
            List.of());

    private String configuration = "";
    private RipRouter router = new RipRouter(IDLE, 0);

    @Override
    public void take(Payload input, long nowMillis, Consumer<Output> out) {
        if (input instanceof Payload.Datagram datagram) {
            router.receive(datagram.via(), datagram.remote(), datagram.bytes(), nowMillis);
        } else if (input instanceof Payload.LinkState link) {
            router.link(link.name(), link.up(), link.addresses(), nowMillis);
        } else if (input instanceof Payload.Offer offer) {
            router.offer(offer.whole(), offer.present(), offer.gone(), nowMillis);
        } else if (input instanceof Payload.Configure configure) {
            router.configure(settings(configure.text()), nowMillis);
            configuration = configure.text();
        }
    }

    @Override
    public void advance(long nowMillis, Consumer<Output> out) {
        router.advance(nowMillis, new Flagged(out));
    }

    @Override
    public void activate(long nowMillis, Consumer<Output> out) {
        router.announce(nowMillis, new Flagged(out));
    }

    @Override
    public byte[] checkpoint() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            byte[] text = configuration.getBytes(StandardCharsets.UTF_8);
            out.writeByte(VERSION);
            out.writeInt(text.length);
            out.write(text);
            router.save(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    public void restore(byte[] checkpoint) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(checkpoint))) {
            int version = in.readUnsignedByte();
            if (version != VERSION) {
                throw new IllegalArgumentException(
                        "RIP's checkpoint has version " + version + ", and this program reads " + VERSION);
            }
            String text = new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
            router = RipRouter.restore(settings(text), in);
            configuration = text;
        } catch (IOException | ConfigException | InputException e) {
            // The cause could quote a key.
            throw new IllegalArgumentException("RIP's checkpoint is damaged");
        }
    }

    /** With at most that many of the routes. */
    public RipStatus status(int maxRoutes) {
        return router.status(maxRoutes);
    }

    private static RipSettings settings(String text) {
        return text.isBlank() ? IDLE : RipConfig.parse(text).settings();
    }

    private record Flagged(Consumer<Output> out) implements Effects {
        @Override
        public void send(String via, Endpoint to, byte[] datagram) {
            out.accept(Output.to(Flag.PEERS, new Payload.Datagram(via, to, datagram)));
        }

        @Override
        public void install(boolean whole, List<LocalRoute> present, List<Prefix> gone) {
            out.accept(Output.to(Flag.RTM, new Payload.Routes(Application.RIP, whole, present, gone)));
        }
    }
}
