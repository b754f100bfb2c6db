package chassis.engine.control;

import chassis.engine.rtm.RouteTableManager;
import chassis.fib.LocalRoute;
import chassis.redundancy.Chunk;
import chassis.redundancy.Signal;
import chassis.redundancy.SocketBuffer;
import chassis.redundancy.Term;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An engine's real control plane, RTM and socket buffers, with simulated mailboxes between them. */
final class SimEngine extends SimNode implements BufferHost {
    final Controller controller;
    private RouteTableManager rtm;
    private final Timeline.Pipe fromBuffers;
    private final Map<Integer, SocketBuffer> buffers = new TreeMap<>();
    private final Set<Integer> high = new HashSet<>();
    private long bytesPerSecond = SocketBuffer.UNLIMITED;
    private int lastBuffer;
    private boolean workQueued;

    SimEngine(Simulation sim, String name) {
        super(sim, name);
        rtm = newRtm(false);
        fromBuffers = sim.time.new Pipe();
        controller = new Controller(context, this, new SimDisk(checkpoint -> sim.checkpoints.put(name, checkpoint)));

        Checkpoint stored = sim.checkpoints.get(name);
        controller.recover(Term.NONE, stored == null ? null : stored.restore(context, this, Stream.empty()));
    }

    void crashRtm() {
        rtm = newRtm(true);
    }

    private RouteTableManager newRtm(boolean again) {
        return new RouteTableManager(context, Map.of(), this::localRoutes, again);
    }

    private void localRoutes(List<LocalRoute> routes) {
        controller.localRoutes(routes);
    }

    void crashTcp() {
        run(controller::tcpRestarted);
    }

    Replica replica() {
        return controller.replica();
    }

    @Override
    void receive(String from, Signal signal) {
        if (RouteTableManager.takes(signal)) {
            rtm.receive(from, signal);
        } else {
            controller.receive(from, signal);
        }
    }

    @Override
    void tick() {
        controller.tick();
        buffers.keySet().forEach(this::serve);
    }

    @Override
    void afterMessage() {
        if (!workQueued) {
            workQueued = true;
            sim.time.after(
                    sim.random.nextInt(2),
                    () -> unlessFrozen(() -> {
                        workQueued = false;
                        if (controller.work() | rtm.work()) {
                            afterMessage();
                        }
                    }));
        }
    }

    @Override
    public int open() {
        SocketBuffer buffer = new SocketBuffer(sim.config.redundancy().buffer().watermarks());
        buffer.limitRate(bytesPerSecond, sim.time.now());
        buffers.put(++lastBuffer, buffer);
        return lastBuffer;
    }

    @Override
    public void append(int buffer, Chunk chunk) {
        buffers.get(buffer).append(chunk, sim.time.now());
        serve(buffer);
    }

    @Override
    public void finished(int buffer) {
        buffers.get(buffer).finished();
        serve(buffer);
    }

    @Override
    public void close(int buffer) {
        buffers.remove(buffer);
    }

    @Override
    public void limitRate(long rate) {
        bytesPerSecond = rate;
        buffers.values().forEach(buffer -> buffer.limitRate(rate, sim.time.now()));
    }

    private void serve(int number) {
        SocketBuffer buffer = buffers.get(number);
        boolean isHigh = buffer.high();
        if (isHigh ? high.add(number) : high.remove(number)) {
            fromBuffers.send(sim.jitter(), () -> run(() -> controller.watermark(number, isHigh)));
        }
        List<Chunk> chunks = buffer.take(sim.time.now());
        if (!chunks.isEmpty()) {
            fromBuffers.send(sim.jitter(), () -> run(() -> controller.drained(number, chunks)));
        }
    }
}
