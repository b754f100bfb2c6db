package chassis.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class LabRoutesTest {
    @Test
    void figuresThatAreNotRenewedAreDropped() {
        AtomicLong nowMillis = new AtomicLong();
        LabRoutes routes = new LabRoutes(nowMillis::get);
        LabFigures figures = new LabFigures(0, 0, 100, 0);
        assertThat(routes.report().figures()).isNull();
        routes.accept(figures);
        nowMillis.addAndGet(LabRoutes.LIFETIME.toMillis());
        assertThat(routes.report().figures()).isEqualTo(figures);
        nowMillis.incrementAndGet();
        assertThat(routes.report().figures()).isNull();
    }
}
