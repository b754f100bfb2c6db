package chassis.card.port;

import chassis.card.port.TokenBucket.Rate;
import chassis.config.PortConfig;
import chassis.config.Text;
import chassis.fabric.status.PortStatus;
import chassis.net.Family;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.packet.BadPacketException;
import chassis.net.packet.Train;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One of this card's ports: its wire, state, limits and counters. Any thread may use it. */
final class Port {
    static final Rate ECHO_RATE = new Rate(10_000, 1000);
    static final Rate ERROR_RATE = new Rate(1000, 100);
    static final Rate RIP_RATE = new Rate(2000, 2000);

    private static final Logger LOG = LoggerFactory.getLogger(Port.class);

    /** What is counted besides drops. */
    enum Count {
        RECEIVED_PACKETS,
        RECEIVED_BYTES,
        SENT_PACKETS,
        SENT_BYTES,
        FORWARDED,
        FRAGMENTED,
        PUNTED,
        ECHO_REPLIES,
        ICMP_ERRORS
    }

    /** Takes what a port has received, and may change the array but not keep it. */
    interface Receiver {
        void receive(Port from, byte[] packet, int length);

        /** Returns false, and does nothing, unless every packet of the train is simply to be forwarded. */
        boolean forwardWhole(Port from, Train train);
    }

    final PortConfig config;
    final Wire wire;
    final TokenBucket echoes = new TokenBucket(ECHO_RATE);
    final TokenBucket errors = new TokenBucket(ERROR_RATE);
    final TokenBucket rip = new TokenBucket(RIP_RATE);

    private final Receiver receiver;
    private final Impairer inbound;
    private final Impairer outbound;
    private final AtomicLongArray counts = new AtomicLongArray(Count.values().length);
    private final AtomicLongArray drops = new AtomicLongArray(Drop.values().length);
    private volatile boolean enabled = true;
    private volatile boolean carrier;

    Port(PortConfig config, Wire wire, Timing timing, Receiver receiver) {
        this.config = config;
        this.wire = wire;
        this.receiver = receiver;
        SplittableRandom random = new SplittableRandom(
                config.impairment().seed() ^ (long) config.fullName().hashCode() << 32);
        inbound = new Impairer(config.impairment(), random.split(), timing, this::accept);
        outbound = new Impairer(config.impairment(), random.split(), timing, this::put);
        carrier = wire.up();
    }

    String name() {
        return config.name();
    }

    boolean is(PortConfig port) {
        return port.name().equals(config.name()) && port.card().equals(config.card());
    }

    PortStatus.State state() {
        if (!enabled) {
            return PortStatus.State.DISABLED;
        }
        return carrier ? PortStatus.State.UP : PortStatus.State.DOWN;
    }

    /** A link that was down is asked again, so that the packet which follows its coming up is not lost. */
    boolean usable() {
        return enabled && (carrier || wire.up());
    }

    void enable(boolean on) {
        enabled = on;
    }

    void senseCarrier() {
        carrier = wire.up();
    }

    /** The address to speak to this host from: the one in its subnet, or else the first of its family. */
    @Nullable
    IpAddress addressFor(IpAddress host) {
        IpAddress facing = config.addressFacing(host);
        return facing != null ? facing : firstAddress(host.family());
    }

    void arrived(byte[] packet, int length) {
        if (!inbound.pass(packet, length)) {
            drop(Drop.IMPAIRED);
        }
    }

    /** With a size of segments it is a train, which is cut up unless it can pass as it is. */
    void arrived(byte[] bytes, int length, int segmentBytes) {
        if (segmentBytes == 0) {
            arrived(bytes, length);
            return;
        }
        try {
            Train train = Train.parse(bytes, length, segmentBytes);
            if (enabled && config.impairment().harmless() && receiver.forwardWhole(this, train)) {
                add(Count.RECEIVED_PACKETS, train.count());
                add(Count.RECEIVED_BYTES, train.wireBytes());
                add(Count.FORWARDED, train.count());
            } else {
                train.segments().forEach(segment -> arrived(segment, segment.length));
            }
        } catch (BadPacketException e) {
            count(Count.RECEIVED_PACKETS);
            drop(Drop.of(e));
        } catch (RuntimeException e) {
            failed(e);
        }
    }

    void transmit(Train train) {
        if (!config.impairment().harmless()) {
            train.segments().forEach(segment -> transmit(segment, segment.length));
        } else if (enabled && wire.send(train)) {
            add(Count.SENT_PACKETS, train.count());
            add(Count.SENT_BYTES, train.wireBytes());
        } else {
            drop(Drop.LINK_DOWN, train.count());
        }
    }

    void transmit(byte[] packet, int length) {
        if (!outbound.pass(packet, length)) {
            drop(Drop.IMPAIRED);
        }
    }

    void count(Count count) {
        add(count, 1);
    }

    void drop(Drop reason) {
        drop(reason, 1);
    }

    @SuppressWarnings("EnumOrdinal") // The array is indexed by the constants, and never stored.
    long drop(Drop reason, int packets) {
        return drops.addAndGet(reason.ordinal(), packets);
    }

    @SuppressWarnings("EnumOrdinal")
    PortStatus status() {
        Map<String, Long> dropped = new LinkedHashMap<>();
        for (Drop reason : Drop.values()) {
            dropped.put(Text.keyword(reason), drops.get(reason.ordinal()));
        }
        return new PortStatus(
                state(),
                config.medium(),
                config.addresses().stream().map(InterfaceAddress::toString).toList(),
                config.mtu(),
                add(Count.RECEIVED_PACKETS, 0),
                add(Count.RECEIVED_BYTES, 0),
                add(Count.SENT_PACKETS, 0),
                add(Count.SENT_BYTES, 0),
                add(Count.FORWARDED, 0),
                add(Count.FRAGMENTED, 0),
                add(Count.PUNTED, 0),
                add(Count.ECHO_REPLIES, 0),
                add(Count.ICMP_ERRORS, 0),
                dropped);
    }

    private @Nullable IpAddress firstAddress(Family family) {
        for (InterfaceAddress own : config.addresses()) {
            if (own.address().family() == family) {
                return own.address();
            }
        }
        return null;
    }

    /** No packet may end the port's thread. */
    private void accept(byte[] packet, int length) {
        count(Count.RECEIVED_PACKETS);
        add(Count.RECEIVED_BYTES, length);
        if (!enabled) {
            drop(Drop.LINK_DOWN);
            return;
        }
        try {
            receiver.receive(this, packet, length);
        } catch (RuntimeException e) {
            failed(e);
        }
    }

    private void failed(RuntimeException cause) {
        if (drop(Drop.INTERNAL_ERROR, 1) == 1) {
            LOG.error("{} has failed on a packet; any more are only counted", config.fullName(), cause);
        }
    }

    private void put(byte[] packet, int length) {
        if (enabled && wire.send(packet, length)) {
            count(Count.SENT_PACKETS);
            add(Count.SENT_BYTES, length);
        } else {
            drop(Drop.LINK_DOWN);
        }
    }

    @SuppressWarnings("EnumOrdinal")
    private long add(Count count, long amount) {
        return counts.addAndGet(count.ordinal(), amount);
    }
}
