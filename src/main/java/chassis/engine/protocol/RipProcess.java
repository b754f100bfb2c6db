package chassis.engine.protocol;

import chassis.fabric.Answer;
import chassis.fabric.Context;
import chassis.fabric.Question;
import chassis.redundancy.Signal;
import chassis.redundancy.overlay.Host;
import chassis.redundancy.overlay.Protocol;
import chassis.redundancy.overlay.Recording;
import java.util.Map;

/** An engine's RIP process. */
public final class RipProcess implements ProtocolProcess {

    private final String self;
    private final Host<RipProtocol> host;

    public RipProcess(Context context, Map<String, Recording> journal) {
        self = context.self();
        host = new Host<>(
                context, Protocol.RIP, new ConfiguredRules(context, Protocol.RIP), card -> new RipProtocol(), journal);
    }

    @Override
    public Host<RipProtocol> host() {
        return host;
    }

    @Override
    public void receive(String from, Signal signal) {
        if (signal instanceof Signal.ToProtocol message) {
            host.receive(from, message.message());
        }
    }

    @Override
    public boolean work() {
        return host.work();
    }

    @Override
    public Answer answer(Question question) {
        if (question instanceof Question.Rip asked) {
            RipProtocol rip = host.protocolFor(asked.card());
            if (rip != null) {
                return new Answer.Rip(rip.status(asked.limit()));
            }
        }
        return new Answer.Refusal(self + " no longer runs RIP for the card; try again");
    }
}
