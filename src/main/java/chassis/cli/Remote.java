package chassis.cli;

import static java.net.HttpURLConnection.HTTP_UNAUTHORIZED;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import chassis.api.ApiClient;
import chassis.api.ApiException;
import chassis.config.ChassisConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A running chassis, reached through whichever of its nodes answers. */
final class Remote {
    private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(2);

    private final ChassisConfig chassis;
    private final List<String> order = new ArrayList<>();

    /** Cards are asked before engines, because it is engines that one kills. */
    Remote(ChassisConfig chassis) {
        this.chassis = chassis;
        order.addAll(chassis.cards().keySet());
        order.addAll(chassis.engines().keySet());
    }

    Remote only(String node) {
        order.retainAll(
                Set.of(ConfigOption.reference("node", node, chassis.nodes().keySet())));
        return this;
    }

    Remote last(String node) {
        order.remove(node);
        order.add(node);
        return this;
    }

    /** Asks a question, and moves on from a node that cannot answer it, such as one in a partition. */
    <T> T ask(Function<ApiClient, T> question) {
        ApiException refusal = null;
        for (String node : order) {
            if (answers(node)) {
                try {
                    return question.apply(client(node));
                } catch (ApiException e) {
                    if (e.answered() && e.status() != HTTP_UNAVAILABLE) {
                        throw e;
                    }
                    refusal = Objects.requireNonNullElse(refusal, e);
                }
            }
        }
        throw refusal == null ? nobody() : refusal;
    }

    /** One node that answers, for an order that must not be given twice. */
    ApiClient any() {
        return order.stream()
                .filter(this::answers)
                .findFirst()
                .map(this::client)
                .orElseThrow(this::nobody);
    }

    boolean answers(String node) {
        if (frozen(node)) {
            return false;
        }
        try {
            return new ApiClient(chassis.node(node), PROBE_TIMEOUT).node().equals(node);
        } catch (ApiException e) {
            if (e.status() == HTTP_UNAUTHORIZED) {
                throw new ApiException(e.status(), node + " refuses: " + e.getMessage());
            }
            return false;
        }
    }

    private ApiClient client(String node) {
        return new ApiClient(chassis.node(node));
    }

    private boolean frozen(String node) {
        return new RunFiles(chassis.stateDir()).pid(node).frozen();
    }

    private ApiException nobody() {
        Optional<String> frozen = order.stream().filter(this::frozen).findFirst();
        if (frozen.isPresent()) {
            return new ApiException(
                    ApiException.SILENT,
                    frozen.get() + " is frozen; end that with ./chassis fault thaw " + frozen.get());
        }
        String tried = order.stream()
                .map(node -> node + " at " + chassis.node(node).api())
                .collect(Collectors.joining(", "));
        return new ApiException(
                ApiException.UNREACHABLE,
                "no answer from " + tried + "; start the chassis with ./chassis up, or name its configuration with -c");
    }
}
