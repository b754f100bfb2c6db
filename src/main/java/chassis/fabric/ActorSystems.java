package chassis.fabric;

import akka.actor.BootstrapSetup;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.remote.RemoteTransportException;
import chassis.fabric.tls.FabricTls;
import chassis.net.Endpoint;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** Makes the actor system that listens at a node's fabric address. */
public final class ActorSystems {
    /** Akka would open every jar to compare its modules' versions, and verify the signed ones: a twentieth of a start. */
    private static final class WithoutManifests extends ClassLoader {
        WithoutManifests() {
            super(ActorSystems.class.getClassLoader());
        }

        @Override
        public Enumeration<URL> getResources(String name) throws IOException {
            return name.equals(JarFile.MANIFEST_NAME) ? Collections.emptyEnumeration() : super.getResources(name);
        }
    }

    private ActorSystems() {}

    /**
     * Starts one.
     *
     * @param settings Akka settings that take precedence over the node's defaults
     * @param remedy what the user can change if the address is taken
     */
    public static <T> ActorSystem<T> create(
            Behavior<T> root, String node, Endpoint address, @Nullable FabricTls tls, Config settings, String remedy)
            throws StartException {
        Config artery = ConfigFactory.parseMap(Map.of(
                "akka.remote.artery.transport", tls == null ? "tcp" : "tls-tcp",
                "akka.remote.artery.canonical.hostname", address.host(),
                "akka.remote.artery.canonical.port", address.port()));
        Config all = artery.withFallback(settings).withFallback(ConfigFactory.parseResources("chassis/node.conf"));
        ActorSystemSetup setup = ActorSystemSetup.create(
                BootstrapSetup.create(ConfigFactory.load(all)).withClassloader(new WithoutManifests()));
        try {
            return ActorSystem.create(root, Fabric.SYSTEM_NAME, tls == null ? setup : setup.and(tls.setup()));
        } catch (RemoteTransportException e) {
            throw new StartException(
                    node + " cannot listen on " + address + "; stop what uses that port, or change " + remedy);
        }
    }

    /** Returns when the address is free again. */
    public static void stop(ActorSystem<?> system) {
        system.terminate();
        system.getWhenTerminated().toCompletableFuture().join();
    }
}
