package chassis.lab.report.html;

import chassis.config.Text;
import chassis.lab.report.Check;
import chassis.lab.report.Moment;
import chassis.lab.report.Recording;
import chassis.lab.report.Recording.Action;
import chassis.lab.report.RunReport;
import chassis.lab.report.ScenarioText;
import chassis.lab.report.Timeline;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;

/** One run's part of the report. */
final class RunSection {
    private static final int MAX_EVENTS = 2000;
    private static final int MAX_CLOSE_UPS = 8;
    private static final int MAX_CLOSE_UP_EVENTS = 16;

    /** How long after an action its consequences are looked for. */
    private static final long CLOSE_UP_MILLIS = 4000;

    /** An action this soon after another comes before that one's effects, so the two share a close-up. */
    private static final long TOGETHER_MILLIS = 300;

    private final Markup html;
    private final RunReport run;
    private final Recording recording;
    private final ScenarioText scenario;

    RunSection(Markup html, HtmlReport.Run shown) {
        this.html = html;
        run = shown.report();
        recording = shown.recording();
        scenario = shown.scenario();
    }

    void write() {
        if (run.failure() != null) {
            html.add("<p class='alarm'>The run could not go on: %s</p>\n", run.failure());
        }
        figures();
        Recording.Cast cast = recording.cast();
        if (!run.passed()) {
            expectations();
        }
        if (cast != null) {
            TimeAxis whole = new TimeAxis(0, recording.endMillis(), recording.actions());
            timeline(Lane.all(run, recording, cast), whole);
            html.add("<h3>Plots</h3>\n");
            new Plots(recording).all(cast.redundancy().buffer().watermarks()).forEach(plot -> plot.draw(html, whole));
        }
        if (run.passed()) {
            expectations();
        }
        if (!run.peers().isEmpty()) {
            peers();
        }
        if (!run.neighbours().isEmpty()) {
            neighbours();
        }
        html.add("<h3>Scenario</h3><p>Seed %d, which decides the routes and the order of their changes.", run.seed());
        html.add(scenario.asWritten() ? "" : " The text is written out afresh, with its includes.");
        html.add("</p><pre>%s</pre>\n", scenario.text());
        List<Moment> all = run.timeline();
        html.add("<details><summary>All %,d events</summary>", all.size());
        events(all, 0, "%.3f s", MAX_EVENTS);
        html.add("</details>\n");
    }

    private void figures() {
        RunReport.Totals totals = run.totals();
        html.add("<div class='tiles'>");
        if (!run.peers().isEmpty()) {
            tile(totals.sessionResets(), "session resets", "as the peers saw them");
            tile(totals.routesWithdrawn(), "routes withdrawn", "but not by their origin");
            tile(totals.routesSentAgain(), "routes sent again", grouped(totals.bytesSentAgain()) + " bytes");
        }
        if (!run.neighbours().isEmpty()) {
            tile(totals.routesExpired(), "routes expired", "at RIP neighbours");
            tile(totals.routesPoisoned(), "routes poisoned", "but not by their origin");
        }
        tile(totals.probesLost(), "packets lost", "of " + grouped(totals.probesSent()) + " probes");
        if (totals.changesReceived() > 0) {
            time(totals.longestStallMillis(), "longest stall", "of " + grouped(totals.changesReceived()) + " changes");
        }
        if (!run.neighbours().isEmpty()) {
            time(totals.longestSilenceMillis(), "longest silence", "of any RIP route");
        }
        html.add("</div>\n");
    }

    private void time(long millis, String label, String detail) {
        html.add("<div><b>%,d<small> ms</small></b>%s<small>%s</small></div>", millis, label, detail);
    }

    private void tile(long damage, String label, String detail) {
        html.add(
                "<div class='%s'><b>%,d</b>%s<small>%s</small></div>",
                damage == 0 ? "none" : "some", damage, label, detail);
    }

    private void expectations() {
        if (!run.checks().isEmpty()) {
            html.add("<h3>Verdicts</h3><table><tr><th>Verdict<th>Expected<th>Found\n");
            for (Check check : run.checks()) {
                html.add(check.met() ? "<tr><td class='met'>✓ met" : "<tr><td class='unmet'>✗ not met");
                html.add("<td>%s<td>%s\n", check.expected(), check.found());
            }
            html.add("</table>\n");
        }
        if (run.logs() != null) {
            html.add("<p>The nodes' logs were kept in <code>%s</code>.</p>\n", run.logs());
        }
    }

    private void timeline(List<Lane> lanes, TimeAxis whole) {
        List<Action> actions = whole.actions();
        html.add("<h3>Timeline</h3><p class='steps'>");
        for (int i = 0; i < actions.size(); i++) {
            html.add(
                    "<span><b class='flag'>%d</b>%s</span>",
                    i + 1, actions.get(i).text());
        }
        html.add("</p><figure>");
        SwimLanes.draw(html, lanes, whole);
        SwimLanes.legend(html, lanes);
        html.add("</figure>\n");
        if (run.peers().size() > Lane.MAX_PEERS) {
            html.add(
                    "<p>Of %d peers, the %d with the most resets.</p>\n",
                    run.peers().size(), Lane.MAX_PEERS);
        }
        boolean open = true;
        for (int i = 0; i < Math.min(actions.size(), MAX_CLOSE_UPS); i++) {
            open &= !closeUp(lanes, actions, i, open);
        }
    }

    /** False if nothing came of the action, or it is in the close-up before. */
    private boolean closeUp(List<Lane> lanes, List<Action> actions, int index, boolean open) {
        Action action = actions.get(index);
        if (index > 0 && action.millis() - actions.get(index - 1).millis() < TOGETHER_MILLIS) {
            return false;
        }
        int after = index + 1;
        while (after < actions.size()
                && actions.get(after).millis() - actions.get(after - 1).millis() < TOGETHER_MILLIS) {
            after++;
        }
        long next = after < actions.size() ? actions.get(after).millis() : recording.endMillis();
        long until = Math.min(next, action.millis() + CLOSE_UP_MILLIS);
        List<Moment> effects = run.timeline().stream()
                .filter(moment -> moment.millis() >= action.millis() && moment.millis() < until)
                .filter(moment -> Timeline.notable(moment) && !moment.source().equals(Moment.LAB))
                .toList();
        if (effects.isEmpty()) {
            return false;
        }
        long lastMillis = effects.get(effects.size() - 1).millis();
        long margin = Math.max(100, (lastMillis - action.millis()) / 8);
        html.add(open ? "<details open>" : "<details>");
        html.add("<summary>Close-up of <b class='flag'>%d</b>%s</summary><figure>", index + 1, action.text());
        SwimLanes.draw(
                html,
                lanes,
                new TimeAxis(
                        Math.max(0, action.millis() - margin),
                        Math.min(recording.endMillis(), lastMillis + margin),
                        actions));
        html.add("</figure>");
        events(Timeline.digest(effects), action.millis(), "+%.3f s", MAX_CLOSE_UP_EVENTS);
        html.add("</details>\n");
        return true;
    }

    private void events(List<Moment> moments, long zeroMillis, String time, int most) {
        html.add("<table class='events'><tr><th class='number'>Time<th>Where<th>Event<th>What\n");
        for (Moment moment : moments.subList(0, Math.min(most, moments.size()))) {
            html.add("<tr><td class='number'>" + time, (moment.millis() - zeroMillis) / 1e3);
            String kind = moment.event() == null ? "" : Text.keyword(moment.event());
            html.add("<td>%s<td>%s<td>%s\n", moment.source(), kind, moment.text());
        }
        html.add("</table>");
        if (moments.size() > most) {
            html.add("<p>%,d more are left out; <code>--json</code> has them all.</p>", moments.size() - most);
        }
    }

    private void peers() {
        html.add("<h3>Peers</h3><table><tr><th>Peer");
        List.of("Routes held", "Changes received", "Longest stall", "Withdrawn", "Sent again", "Resets")
                .forEach(heading -> html.add("<th class='number'>%s", heading));
        html.add("<th>Reasons\n");
        run.peers().forEach((name, peer) -> {
            html.add("<tr><td>%s<td class='number'>%,d", name, peer.routes());
            html.add("<td class='number'>%,d", peer.changesReceived());
            html.add("<td class='number'>%,d ms", peer.longestStallMillis());
            html.add("<td class='number'>%,d<td class='number'>%,d", peer.routesWithdrawn(), peer.routesSentAgain());
            html.add("<td class='number'>%,d", peer.resets().size());
            html.add("<td>%s\n", String.join("; ", new LinkedHashSet<>(peer.resets())));
        });
        html.add("</table>\n");
    }

    private void neighbours() {
        html.add("<h3>RIP neighbours</h3><table><tr><th>Neighbour");
        List.of("Routes held", "Longest silence", "Expired", "Poisoned")
                .forEach(heading -> html.add("<th class='number'>%s", heading));
        run.neighbours().forEach((name, neighbour) -> {
            html.add("\n<tr><td>%s<td class='number'>%,d", name, neighbour.routes());
            html.add("<td class='number'>%,d ms", neighbour.longestSilenceMillis());
            html.add("<td class='number'>%,d", neighbour.routesExpired());
            html.add("<td class='number'>%,d", neighbour.routesPoisoned());
        });
        html.add("</table>\n");
    }

    private static String grouped(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
