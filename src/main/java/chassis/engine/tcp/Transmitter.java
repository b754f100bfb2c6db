package chassis.engine.tcp;

import chassis.redundancy.Order;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Packs the packets of one connection that leave in a row into one order for its card. */
final class Transmitter {
    private static final int BATCH_BYTES = 32 * 1024;

    private final BiConsumer<String, Order> cards;
    private List<byte[]> packets = new ArrayList<>();
    private int bytes;
    private String card = "";
    private @Nullable PortConnection connection;

    Transmitter(BiConsumer<String, Order> cards) {
        this.cards = cards;
    }

    /** With no connection, the packet changes no record. */
    void add(String toCard, @Nullable PortConnection of, byte[] packet) {
        if (bytes >= BATCH_BYTES || !toCard.equals(card) || !Objects.equals(of, connection)) {
            flush();
        }
        card = toCard;
        connection = of;
        packets.add(packet);
        bytes += packet.length;
    }

    void flush() {
        if (packets.isEmpty()) {
            return;
        }
        cards.accept(
                card,
                connection == null
                        ? new Order.Transmit(0, 0, 0, packets)
                        : new Order.Transmit(
                                connection.id(),
                                connection.tcp().received(),
                                connection.tcp().written(),
                                packets));
        packets = new ArrayList<>();
        bytes = 0;
        connection = null;
    }
}
