package chassis.fabric.reload;

import akka.actor.typed.ActorRef;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;

/** What the keepers of different nodes say to each other. A {@code replyTo} belongs to the sender, who alone uses it. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
@JsonSubTypes({
    @JsonSubTypes.Type(Message.Announce.class),
    @JsonSubTypes.Type(Message.Fetch.class),
    @JsonSubTypes.Type(Message.Copy.class),
    @JsonSubTypes.Type(Message.Offer.class),
    @JsonSubTypes.Type(Message.Commit.class),
    @JsonSubTypes.Type(Message.Decided.class),
    @JsonSubTypes.Type(Message.Boot.class),
    @JsonSubTypes.Type(Message.Supply.class)
})
sealed interface Message {
    record Announce(Stamp stamp) implements Message {}

    record Fetch() implements Message {}

    record Copy(Stamp from, byte[] packed) implements Message {}

    record Offer(byte[] packed, ActorRef<Verdict> replyTo) implements Message {}

    record Commit(long generation, String fingerprint, ActorRef<Verdict> replyTo) implements Message {}

    record Decided(Verdict verdict, ActorRef<Verdict> replyTo) implements Message {}

    /** A neighbour asks an engine on behalf of a node that has no configuration yet. */
    record Boot(String node, ActorRef<Bootstrap.Reply> replyTo) implements Message {}

    /** The answer to a {@link Boot}, which came by this path. */
    record Supply(List<String> asked, byte[] packed, String stateDir, ActorRef<Bootstrap.Reply> replyTo)
            implements Message {}
}
