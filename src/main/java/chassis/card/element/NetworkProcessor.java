package chassis.card.element;

import static java.util.Objects.requireNonNull;

import chassis.card.table.Recovery;
import chassis.config.TableRecovery;
import chassis.fabric.status.ForwardingListing;
import chassis.fib.Application;
import chassis.fib.ForwardingTable;
import chassis.fib.RouteBatch;
import chassis.fib.Signature;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.redundancy.Events;
import chassis.redundancy.Outbox;
import chassis.redundancy.Signal;
import chassis.redundancy.Signal.Download;
import chassis.redundancy.Term;
import chassis.redundancy.overlay.Lease;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A card's table, and the rule that only its RTM may write it. Losing the RTM changes nothing here. After a download
 * the owner calls {@link #free} until it returns false.
 */
public final class NetworkProcessor {
    /** Incarnations are counted from BGP's epoch, which the card stores. */
    private static final long INCARNATIONS_PER_EPOCH = 1000;

    private final Outbox outbox;
    private final Events events;
    private final TableRecovery way;
    private final Recovery tables;
    private final Map<Application, Signature> signatures = new EnumMap<>(Application.class);
    private Term term = Term.NONE;
    private @Nullable Lease lease;
    private long applied;
    private long peakMemoryBytes;

    public NetworkProcessor(Outbox outbox, Events events, TableRecovery way) {
        this.outbox = outbox;
        this.events = events;
        this.way = way;
        tables = Recovery.of(way, events);
        peakMemoryBytes = tables.memoryBytes();
    }

    /** What is left after a crash: no entries, and no RTM until the card grants a new lease. */
    public NetworkProcessor restarted() {
        NetworkProcessor next = new NetworkProcessor(outbox, events, way);
        next.term = term;
        next.signatures.putAll(signatures);
        return next;
    }

    /** The table that packets are forwarded on now. */
    public ForwardingTable table() {
        return tables.active();
    }

    public ForwardingListing listing(String card, int limit) {
        return new ForwardingListing(card, table().size(), tables.memoryBytes(), peakMemoryBytes, table().list(limit));
    }

    public void obey(Term granted) {
        if (granted.after(term)) {
            term = granted;
        }
    }

    public void obey(Lease granted) {
        if (!granted.equals(lease)) {
            lease = granted;
            applied = 0;
        }
    }

    public void download(Download download) {
        if (!download.lease().equals(lease) || download.number() > applied + 1) {
            return;
        }
        if (download.number() > applied) {
            applied = download.number();
            download.begun().forEach(this::begin);
            for (Download.Part part : download.parts()) {
                Application application = part.application();
                tables.apply(
                        part.yielding() ? unclaimed(part.routes()) : part.routes(),
                        application == null ? null : signature(application));
            }
            measure();
            download.converged().forEach(application -> tables.converged(signature(application)));
            measure();
        }
        outbox.send(download.lease().engine(), new Signal.DownloadAck(download.lease(), download.number()));
    }

    /** Frees one slice of the marked entries, and returns whether some are left. */
    public boolean free() {
        boolean more = table().free();
        measure();
        return more;
    }

    private Signature signature(Application application) {
        return requireNonNull(signatures.get(application));
    }

    private void begin(Application application, String engine) {
        Signature last = signatures.get(application);
        long incarnation = Math.max(last == null ? 0 : last.incarnation() + 1, term.epoch() * INCARNATIONS_PER_EPOCH);
        signatures.put(application, new Signature(incarnation, application, engine));
        tables.begin(signature(application));
    }

    /** The batch without the prefixes for which BGP has an entry. */
    private RouteBatch unclaimed(RouteBatch batch) {
        RouteBatch.Builder rest = new RouteBatch.Builder(batch.family());
        batch.forEach((high, low, length, nextHop) -> {
            Prefix prefix = new Prefix(new IpAddress(batch.family(), high, low), length);
            if (table().application(prefix) != Application.BGP) {
                rest.add(prefix, nextHop);
            }
        });
        return rest.build();
    }

    private void measure() {
        peakMemoryBytes = Math.max(peakMemoryBytes, tables.memoryBytes());
    }
}
