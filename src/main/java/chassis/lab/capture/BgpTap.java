package chassis.lab.capture;

import chassis.config.TcpPeers;
import chassis.net.Endpoint;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import java.net.InetSocketAddress;

/** Copies what passes through one of a peer's BGP connections to a capture. */
@SuppressWarnings("FutureReturnValueIgnored") // The caller holds the promise.
public final class BgpTap extends ChannelDuplexHandler {

    private final Dialogue dialogue;
    private final boolean peerCalled;
    private boolean ended;

    private BgpTap(Capture capture, Channel channel) {
        peerCalled = channel.parent() == null;
        Endpoint local = Endpoint.of((InetSocketAddress) channel.localAddress());
        Endpoint remote = Endpoint.of((InetSocketAddress) channel.remoteAddress());
        Endpoint listener = new Endpoint((peerCalled ? remote : local).address(), TcpPeers.BGP_PORT);
        dialogue = new Dialogue(capture, peerCalled ? local : remote, listener);
    }

    /** Call this as the channel becomes active. */
    public static void attach(Capture capture, Channel channel) {
        if (capture.recording() && channel.remoteAddress() != null) {
            channel.pipeline().addFirst(new BgpTap(capture, channel));
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        copy(!peerCalled, message);
        context.fireChannelRead(message);
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        copy(peerCalled, message);
        context.write(message, promise);
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        end(() -> dialogue.close(peerCalled));
        context.close(promise);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        end(() -> dialogue.reset(!peerCalled));
        context.fireExceptionCaught(cause);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end(() -> dialogue.close(!peerCalled));
        context.fireChannelInactive();
    }

    private void copy(boolean fromCaller, Object message) {
        if (!ended && message instanceof ByteBuf bytes) {
            dialogue.data(fromCaller, ByteBufUtil.getBytes(bytes));
        }
    }

    private void end(Runnable ending) {
        if (!ended) {
            ended = true;
            ending.run();
        }
    }
}
