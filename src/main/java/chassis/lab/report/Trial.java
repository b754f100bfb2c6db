package chassis.lab.report;

import java.util.List;
import java.util.Map;

/**
 * How the promises fared in a run with stretches.
 *
 * @param faults how many there were of each kind, planned switchovers included
 * @param strictStretches those that allowed no damage at all
 * @param audits how often all tables were found equal to the model's
 * @param excused the rounds that did damage after a standby that they relied on had been suspended
 * @param promises a verdict on each, in their order
 * @param untested the promises that nothing broke, but no stretch was aimed at
 */
public record Trial(
        Map<String, Integer> faults,
        int stretches,
        int strictStretches,
        int audits,
        int excused,
        List<Check> promises,
        List<String> untested,
        List<Footprints.Trend> resources) {
    public int faultCount() {
        return faults.values().stream().mapToInt(Integer::intValue).sum();
    }
}
