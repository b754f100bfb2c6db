package chassis.redundancy.overlay;

import chassis.net.Endpoint;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** A protocol that remembers every datagram in order, answers each, and can be checkpointed. */
final class Tally implements MessageProtocol {
    static final Endpoint PEER = Endpoint.parse("192.0.2.1:520");

    long count;
    long digest;

    static long mix(long digest, long value) {
        return digest * 31 + value;
    }

    static Payload.Datagram datagram(long value) {
        return new Payload.Datagram(
                "eth0", PEER, ByteBuffer.allocate(8).putLong(value).array());
    }

    @Override
    public void take(Payload input, long nowMillis, Consumer<Output> out) {
        digest = mix(digest, ByteBuffer.wrap(((Payload.Datagram) input).bytes()).getLong());
        count++;
        activate(nowMillis, out);
    }

    @Override
    public void advance(long nowMillis, Consumer<Output> out) {}

    @Override
    public void activate(long nowMillis, Consumer<Output> out) {
        out.accept(Output.to(Output.Flag.PEERS, datagram(count)));
    }

    @Override
    public byte[] checkpoint() {
        return ByteBuffer.allocate(16).putLong(count).putLong(digest).array();
    }

    @Override
    public void restore(byte[] checkpoint) {
        ByteBuffer state = ByteBuffer.wrap(checkpoint);
        count = state.getLong();
        digest = state.getLong();
    }
}
