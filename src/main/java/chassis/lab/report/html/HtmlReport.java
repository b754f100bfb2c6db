package chassis.lab.report.html;

import chassis.config.RedundancyConfig;
import chassis.config.Text;
import chassis.config.Units;
import chassis.lab.report.Check;
import chassis.lab.report.Recording;
import chassis.lab.report.RunReport;
import chassis.lab.report.ScenarioText;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The page: a table of all runs if there are several, and then each run. */
public final class HtmlReport {
    /** Of more runs than this, just those that failed start unfolded. */
    private static final int MAX_UNFOLDED = 5;

    /** One run, under its title. */
    public record Run(String title, RunReport report, Recording recording, ScenarioText scenario) {}

    private final Markup html = new Markup();

    private HtmlReport() {}

    /**
     * Writes the page.
     *
     * @param about what several runs have in common; may be empty
     */
    public static String of(String title, String about, List<Run> runs, String version) throws IOException {
        HtmlReport page = new HtmlReport();
        page.head(runs.size() == 1 ? runs.get(0).title() : title);
        if (runs.size() == 1) {
            page.single(runs.get(0));
        } else {
            page.several(title, about, runs);
        }
        page.html.add(
                "<footer>Written by %s at %s, on Java %s with %d cores. Every figure is what an emulated peer or a"
                        + " probe saw. Levels and states are sampled ten times a second.</footer></main></html>\n",
                version,
                Instant.now().truncatedTo(ChronoUnit.SECONDS),
                System.getProperty("java.version"),
                Runtime.getRuntime().availableProcessors());
        return page.html.toString();
    }

    private void head(String title) throws IOException {
        html.add("""
                <!DOCTYPE html>
                <html lang="en"><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>%s · Chassis report</title>
                <style>
                """, title);
        html.trusted(Resources.toString(Resources.getResource(HtmlReport.class, "report.css"), StandardCharsets.UTF_8));
        html.add("</style>\n<main><p class='brand'>Chassis report</p>\n");
    }

    private void single(Run run) {
        html.add("<h1>%s", run.title());
        badge(run.report().passed());
        html.add("</h1>");
        body(run, run.scenario().about());
    }

    private void several(String title, String about, List<Run> runs) {
        long passed = runs.stream().filter(run -> run.report().passed()).count();
        html.add("<h1>%s", title);
        badge(passed == runs.size());
        html.add("</h1><p class='about'>%s</p><p class='facts'>%d of %d runs passed</p>\n", about, passed, runs.size());
        summary(runs);
        for (int i = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            boolean open = runs.size() <= MAX_UNFOLDED || !run.report().passed();
            html.add("<details class='run'%s><summary><h2>%s", open ? " open" : "", run.title());
            badge(run.report().passed());
            html.add("</h2></summary><div id='run-%d'>", i + 1);
            body(run, about.isEmpty() ? run.scenario().about() : "");
            html.add("</div></details>\n");
        }
    }

    private void summary(List<Run> runs) {
        html.add("<table><tr><th>Run<th>Verdict");
        List.of("Resets", "Withdrawn", "Sent again", "Relearned", "Bytes again", "Packets lost")
                .forEach(heading -> html.add("<th class='number'>%s", heading));
        html.add("<th class='number'>To converge<th class='number'>Longest stall\n");
        for (int i = 0; i < runs.size(); i++) {
            RunReport run = runs.get(i).report();
            RunReport.Totals totals = run.totals();
            html.add("<tr><td><a href='#run-%d'>%s</a>", i + 1, runs.get(i).title());
            html.add(run.passed() ? "<td class='met'>✓ pass" : "<td class='unmet'>✗ fail");
            List.of(
                            totals.sessionResets(),
                            totals.routesWithdrawn() + totals.routesExpired() + totals.routesPoisoned(),
                            totals.routesSentAgain(),
                            totals.routesRelearned(),
                            totals.bytesSentAgain(),
                            totals.probesLost())
                    .forEach(damage -> html.add("<td class='number%s'>%,d", damage == 0 ? "" : " some", damage));
            html.add(
                    run.converged() ? "<td class='number'>%,d ms" : "<td class='number'>never",
                    totals.convergenceMillis());
            html.add(
                    totals.changesReceived() == 0 ? "<td class='number'>–\n" : "<td class='number'>%,d ms\n",
                    totals.longestStallMillis());
        }
        html.add("</table>\n");
    }

    private void body(Run run, String about) {
        RunReport report = run.report();
        html.add("<p class='about'>%s</p>", about);
        long met = report.checks().stream().filter(Check::met).count();
        html.add(
                "<p class='facts'>%d of %d expectations met",
                met, report.checks().size());
        Recording.Cast cast = run.recording().cast();
        if (cast != null) {
            RedundancyConfig redundancy = cast.redundancy();
            if (cast.engines().size() > 1) {
                html.add(" · %d engines in a %s", cast.engines().size(), Text.keyword(redundancy.topology()));
            }
            html.add(" · failure timeout %s", Units.duration(redundancy.failureTimeout()));
        }
        html.add(" · seed %d</p>\n", report.seed());
        new RunSection(html, run).write();
    }

    private void badge(boolean passed) {
        html.add(passed ? " <span class='badge pass'>PASS</span>" : " <span class='badge fail'>FAIL</span>");
    }
}
