package chassis.fabric;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.BehaviorInterceptor;
import akka.actor.typed.Signal;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.Behaviors;
import chassis.config.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lies between a process and Akka's restart. It reports to the {@link SystemManager}, turns the crash fault into an
 * exception, and stops a process that keeps failing. Akka's own limit on restarts would count the injected crashes too.
 */
final class ProcessGuard<T> extends BehaviorInterceptor<Object, T> {
    static final int MAX_FAILURES = 5;

    private static final long WINDOW_SECONDS = 60;
    private static final Logger LOG = LoggerFactory.getLogger(ProcessGuard.class);

    private final String name;
    private final ActorRef<NodeMessage> manager;
    private final Deque<Long> failedAtMillis = new ArrayDeque<>();
    private boolean crashed;
    private boolean hung;

    private ProcessGuard(String name, ActorRef<NodeMessage> manager) {
        super(Object.class);
        this.name = name;
        this.manager = manager;
    }

    /** For one actor, all of whose restarts share the guard. */
    static <T> Behavior<Object> around(String name, Behavior<T> process, ActorRef<NodeMessage> manager) {
        ProcessGuard<T> guard = new ProcessGuard<>(name, manager);
        return Behaviors.supervise(Behaviors.intercept(() -> guard, process))
                .onFailure(RuntimeException.class, SupervisorStrategy.restart().withLoggingEnabled(false));
    }

    @Override
    public Behavior<T> aroundStart(TypedActorContext<Object> context, PreStartTarget<T> target) {
        return guarded(() -> {
            Behavior<T> started = target.start(context);
            if (crashed) {
                manager.tell(new NodeMessage.ProcessRestarted(name));
            }
            return started;
        });
    }

    @Override
    @SuppressWarnings("unchecked") // The manager hands the reference out for T alone.
    public Behavior<T> aroundReceive(TypedActorContext<Object> context, Object message, ReceiveTarget<T> target) {
        if (message instanceof NodeMessage.Crash) {
            report("a fault was injected");
            throw new IllegalStateException("the crash fault");
        }
        if (message instanceof NodeMessage.Hang || message instanceof NodeMessage.Resume) {
            hung = message instanceof NodeMessage.Hang;
            return Behaviors.same();
        }
        return hung ? Behaviors.same() : guarded(() -> target.apply(context, (T) message));
    }

    @Override
    public Behavior<T> aroundSignal(TypedActorContext<Object> context, Signal signal, SignalTarget<T> target) {
        return guarded(() -> target.apply(context, signal));
    }

    private Behavior<T> guarded(Supplier<Behavior<T>> step) {
        try {
            return step.get();
        } catch (RuntimeException e) {
            LOG.error("the process {} has failed", name, e);
            long now = SteadyTime.nowMillis();
            failedAtMillis.removeIf(at -> now - at > WINDOW_SECONDS * 1000);
            failedAtMillis.add(now);
            String reason = Text.printable(e.toString());
            if (failedAtMillis.size() < MAX_FAILURES) {
                report(reason);
                throw e;
            }
            report(reason + "; that is " + MAX_FAILURES + " failures in " + WINDOW_SECONDS + " s, so the node stops");
            return Behaviors.stopped();
        }
    }

    private void report(String reason) {
        crashed = true;
        hung = false;
        manager.tell(new NodeMessage.ProcessCrashed(name, reason));
    }
}
