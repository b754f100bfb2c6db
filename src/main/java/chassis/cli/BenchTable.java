package chassis.cli;

import chassis.config.Text;
import chassis.lab.bench.Results;
import chassis.lab.bench.router.Contender;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The figures of {@code chassis bench} as one table, with a column for each router. */
final class BenchTable {
    private BenchTable() {}

    static String describe(Results.Report report, Set<Contender> contenders) {
        Table table = new Table(
                Stream.concat(Stream.of("Work", "Figure"), contenders.stream().map(Contender::title))
                        .toArray(String[]::new));
        String title = "";
        for (Results.Figure figure : report.figures()) {
            List<String> cells = new ArrayList<>();
            cells.add(figure.title().equals(title) ? "" : figure.title());
            cells.add(figure.measure().title());
            for (Contender contender : contenders) {
                Results.Cell cell = figure.routers().get(Text.keyword(contender));
                cells.add(cell == null ? "-" : figure.measure().format(cell.value()));
            }
            table.row(cells.toArray());
            title = figure.title();
        }
        String remarks = Stream.concat(
                        report.notes().stream(), report.failures().stream().map(failure -> "Failed: " + failure))
                .map(Text::printable)
                .collect(Collectors.joining("\n"));
        return (table + "\n" + remarks).stripTrailing();
    }
}
