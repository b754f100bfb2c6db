package chassis.lab.scenario;

import chassis.config.Text;
import java.util.List;

/** The seven promises, in their order. */
public enum Promise {
    MIRROR_FIRST,
    EXACTLY_ONCE,
    SESSION_OUTRANKS_MIRROR,
    ONE_MASTER,
    FORWARDING_OUTLIVES_CONTROL,
    CONVERGENCE,
    BOUNDED;

    /** Such as "promise 1, mirror first". */
    public String title() {
        return "promise " + (List.of(values()).indexOf(this) + 1) + ", "
                + Text.keyword(this).replace('-', ' ');
    }
}
