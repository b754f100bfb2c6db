package chassis.card;

import chassis.card.element.SocketEvent;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One TCP connection to a peer. */
@SuppressWarnings("FutureReturnValueIgnored") // Every failure ends in channelInactive.
final class PeerChannel extends SimpleChannelInboundHandler<ByteBuf> {
    /** How long a closing connection has to deliver its NOTIFICATION. */
    private static final long LINGER_MILLIS = 2000;

    private final long id;
    private final SocketChannel channel;
    private final Consumer<SocketEvent> events;
    private final Consumer<PeerChannel> opened;
    private final Consumer<Throwable> failed;
    private String reason = "the peer closed the connection";
    private boolean closing;

    PeerChannel(
            long id,
            SocketChannel channel,
            Consumer<SocketEvent> events,
            Consumer<PeerChannel> opened,
            Consumer<Throwable> failed) {
        this.id = id;
        this.channel = channel;
        this.events = events;
        this.opened = opened;
        this.failed = failed;
    }

    /** The system's words for an error, without the call, the number and the address that Netty adds. */
    static String describe(Throwable error) {
        return String.valueOf(error.getMessage())
                .replaceAll("^\\w+\\(\\.\\.\\) failed[^:]*: |: /.*", "")
                .toLowerCase(Locale.ROOT);
    }

    void read() {
        channel.read();
    }

    void write(byte[] bytes, long endOffset) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(bytes)).addListener(done -> {
            if (done.isSuccess()) {
                events.accept(new SocketEvent.Flushed(id, endOffset));
            }
        });
    }

    /** Closing with input unread would send a reset, which can overtake what was written. So input is read and dropped. */
    void close() {
        channel.eventLoop().execute(() -> {
            closing = true;
            channel.config().setAutoRead(true);
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(done -> channel.shutdownOutput());
            channel.eventLoop().schedule(() -> channel.close(), LINGER_MILLIS, TimeUnit.MILLISECONDS);
        });
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        opened.accept(this);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
        if (!closing) {
            events.accept(new SocketEvent.Received(id, ByteBufUtil.getBytes(bytes)));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        events.accept(new SocketEvent.Ended(id, reason));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
        reason = describe(error);
        channel.close();
        if (!(error instanceof IOException)) {
            failed.accept(error);
        }
    }
}
