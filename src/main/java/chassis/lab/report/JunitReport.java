package chassis.lab.report;

import chassis.config.Text;
import com.google.common.xml.XmlEscapers;
import java.util.List;
import java.util.Locale;

/** Runs as JUnit XML: a suite for each run, and a case for each expectation. A run that could not go on is an error. */
public final class JunitReport {
    private JunitReport() {}

    public static String of(List<RunReport> runs) {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml.append("<testsuites name=\"chassis\"").append(counts(runs)).append(">\n");
        runs.forEach(run -> suite(run, xml));
        return xml.append("</testsuites>\n").toString();
    }

    private static void suite(RunReport run, StringBuilder xml) {
        xml.append("  <testsuite name=\"%s\"%s>\n".formatted(escape(run.scenario()), counts(List.of(run))));
        xml.append("    <properties><property name=\"seed\" value=\"" + run.seed() + "\"/></properties>\n");
        // The time goes on one case, because some readers add up the cases and ignore the suite's.
        xml.append(open(run, "runs to its end", run.durationMillis()));
        if (run.failure() != null) {
            xml.append("<error message=\"" + escape(run.failure()) + "\"/>");
        }
        xml.append("</testcase>\n");
        for (Check check : run.checks()) {
            xml.append(open(run, check.expected(), 0));
            if (!check.met()) {
                xml.append("<failure message=\"" + escape("found: " + check.found()) + "\"/>");
            }
            xml.append("</testcase>\n");
        }
        xml.append("    <system-out>");
        TextReport.lines(run).forEach(line -> xml.append(escape(line)).append('\n'));
        xml.append("</system-out>\n  </testsuite>\n");
    }

    private static String open(RunReport run, String name, long millis) {
        return "    <testcase classname=\"%s\" name=\"%s\" time=\"%s\">"
                .formatted(escape(run.scenario()), escape(name), seconds(millis));
    }

    private static String counts(List<RunReport> runs) {
        List<Check> checks = runs.stream().flatMap(run -> run.checks().stream()).toList();
        return String.format(
                Locale.ROOT,
                " tests=\"%d\" failures=\"%d\" errors=\"%d\" time=\"%s\"",
                runs.size() + checks.size(),
                checks.stream().filter(check -> !check.met()).count(),
                runs.stream().filter(run -> run.failure() != null).count(),
                seconds(runs.stream().mapToLong(RunReport::durationMillis).sum()));
    }

    private static String seconds(long millis) {
        return String.format(Locale.ROOT, "%.3f", millis / 1000.0);
    }

    private static String escape(String text) {
        return XmlEscapers.xmlAttributeEscaper().escape(Text.printable(text));
    }
}
