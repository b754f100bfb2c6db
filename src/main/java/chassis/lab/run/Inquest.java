package chassis.lab.run;

import chassis.lab.host.LabException;
import chassis.lab.host.Rack;
import chassis.lab.model.Model;
import chassis.lab.report.Footprints;
import chassis.lab.report.Ledger;
import chassis.lab.report.Premise;
import chassis.lab.report.Trial;
import chassis.lab.scenario.Promise;
import chassis.lab.scenario.Scenario;
import chassis.lab.scenario.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gathers the evidence on the promises, at the steps that begin a stretch and at audits. */
final class Inquest {
    /** Weighing a heap pauses its node, so not every audit does it. */
    private static final Duration WEIGHING_INTERVAL = Duration.ofSeconds(20);

    private final Scenario scenario;
    private final Rack rack;
    private final Workload workload;
    private final Journal journal;
    private final Ledger ledger;
    private final Footprints footprints = new Footprints();
    private final Map<String, Integer> faults = new TreeMap<>();
    private final List<Premise> premises = new ArrayList<>();
    private Duration nextWeighing = Duration.ZERO;
    private long stretchSinceMillis;
    private int audits;

    Inquest(Scenario scenario, Rack rack, Workload workload, Journal journal) {
        this.scenario = scenario;
        this.rack = rack;
        this.workload = workload;
        this.journal = journal;
        ledger = new Ledger(journal::milestone);
    }

    void count(String fault) {
        faults.merge(fault, 1, Integer::sum);
    }

    void begin(Step.Stretch stretch) {
        read();
        ledger.begin(stretch);
        stretchSinceMillis = System.currentTimeMillis();
        journal.milestone(
                "test " + stretch.tests().title() + (stretch.allowsDamage() ? ", with some damage allowed" : ""));
    }

    /** What has happened before the fault that relies on a standby cannot be excused by that standby. */
    void beforeFault() {
        if (premises.isEmpty() && ledger.begun()) {
            conclude();
        }
    }

    void reliedOn(String standby) {
        premises.add(new Premise(standby, stretchSinceMillis, System.currentTimeMillis()));
    }

    void audit(Watch watch) {
        workload.quieten();
        watch.await("the tables have converged", scenario.convergenceTimeout(), workload::divergence);
        if (journal.sinceStart().compareTo(nextWeighing) >= 0) {
            rack.weigh().forEach(footprints::add);
            nextWeighing = journal.sinceStart().plus(WEIGHING_INTERVAL);
        }
        workload.churn();
        conclude();
        audits++;
    }

    /** Whether the run should take no more steps. */
    boolean over() {
        Duration limit = scenario.timeLimit();
        return ledger.anyBroken() || (limit != null && journal.sinceStart().compareTo(limit) >= 0);
    }

    /** The run cannot go on. If every node is still alive, the chassis has failed to come right. */
    void failed(String reason) {
        try {
            rack.checkAlive();
            ledger.broken(Promise.CONVERGENCE, reason);
        } catch (LabException death) {
            ledger.failedTest(reason);
        }
    }

    /** Null if the run had no stretch. */
    @Nullable
    Trial close() {
        conclude();
        return ledger.close(faults, audits, footprints.trends(), journal.events());
    }

    private void conclude() {
        read();
        if (!premises.isEmpty()) {
            rack.fetchEvents();
        }
        ledger.conclude(premises.stream().allMatch(premise -> premise.held(journal.events())));
        premises.clear();
    }

    private void read() {
        ledger.read(workload.peers().ask(Model::figures), workload.peers().ask(Model::latestDamage));
    }
}
