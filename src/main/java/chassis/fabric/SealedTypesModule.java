package chassis.fabric;

import akka.actor.typed.ActorSystem;
import akka.serialization.jackson.JacksonObjectMapperProvider;
import chassis.redundancy.Change;
import chassis.redundancy.Order;
import chassis.redundancy.Report;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.CardMessage;
import chassis.redundancy.overlay.EngineMessage;
import chassis.redundancy.overlay.Payload;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells Jackson the members of the sealed types that cross the fabric. They go by their simple names. */
public final class SealedTypesModule extends SimpleModule {
    private static final long serialVersionUID = 1;

    public SealedTypesModule() {
        members().forEach(this::registerSubtypes);
    }

    /** Has the system's mapper study every type now. Else a takeover would wait for it, some milliseconds for each. */
    static void prepare(ActorSystem<?> system) {
        ObjectMapper mapper =
                JacksonObjectMapperProvider.get(system).getOrCreate("jackson-cbor", Optional.of(new CBORFactory()));
        members().forEach(type -> {
            ObjectReader unusedReader = mapper.readerFor(type);
            ObjectWriter unusedWriter = mapper.writerFor(type);
        });
    }

    private static Stream<Class<?>> members() {
        return Stream.of(
                        Signal.class,
                        Change.class,
                        Order.class,
                        Report.class,
                        Question.class,
                        Payload.class,
                        CardMessage.class,
                        EngineMessage.class)
                .flatMap(SealedTypesModule::members);
    }

    private static Stream<Class<?>> members(Class<?> type) {
        return type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(SealedTypesModule::members)
                : Stream.of(type);
    }
}
