package chassis.cli;

import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import chassis.api.ApiException;
import chassis.fabric.status.RibPage;
import chassis.mrt.Compression;
import chassis.mrt.DistinctPrefixes;
import chassis.mrt.TableDumpWriter;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;

/** Writes the pages of a RIB to a file, which appears only when it is whole. */
final class RibDump {
    private static final int ATTEMPTS = 3;

    record Written(long routes, int prefixes, int peers) {}

    private final TableDumpWriter writer = new TableDumpWriter(Instant.now().getEpochSecond());

    /** A prefix that is withdrawn and announced again during the walk may be on two pages. */
    private final DistinctPrefixes prefixes = new DistinctPrefixes();

    private long routes;

    private RibDump() {}

    /** A cursor means nothing to another engine, so a switchover makes it start again. */
    static Written write(LongFunction<RibPage> pages, Path file) throws IOException {
        String stem = file.getFileName() + "." + ProcessHandle.current().pid();
        Path rows = file.resolveSibling(stem + ".rows");
        Path whole = file.resolveSibling(stem + ".part");
        rows.toFile().deleteOnExit();
        whole.toFile().deleteOnExit();
        try {
            for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
                RibDump dump = new RibDump();
                Optional<IpAddress> routerId = dump.walk(pages, rows);
                if (routerId.isPresent()) {
                    try (OutputStream raw = new BufferedOutputStream(Files.newOutputStream(whole));
                            OutputStream out = Compression.byName(raw, file)) {
                        out.write(dump.writer.peerIndex(routerId.get()));
                        Files.copy(rows, out);
                    }
                    Files.move(whole, file, StandardCopyOption.ATOMIC_MOVE);
                    return new Written(dump.routes, dump.prefixes.size(), dump.writer.peers());
                }
            }
        } finally {
            Files.deleteIfExists(rows);
            Files.deleteIfExists(whole);
        }
        throw new ApiException(
                HTTP_UNAVAILABLE,
                "the active engine changed during each of " + ATTEMPTS + " attempts; nothing was written");
    }

    /** Gives the router's id, or nothing if the active engine has changed. */
    private Optional<IpAddress> walk(LongFunction<RibPage> pages, Path rows) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(rows))) {
            RibPage first = pages.apply(RibPage.START);
            for (RibPage page = first; page.epoch() == first.epoch(); page = pages.apply(page.next())) {
                take(page, out);
                if (page.next() == RibPage.END) {
                    return Optional.of(page.routerId());
                }
            }
            return Optional.empty();
        }
    }

    private void take(RibPage page, OutputStream out) throws IOException {
        page.sources().forEach(source -> writer.list(peer(source)));
        for (Map.Entry<Prefix, List<RibPage.Path>> row : page.paths().entrySet()) {
            Prefix prefix = row.getKey();
            if (prefixes.add(prefix)) {
                routes += row.getValue().size();
                out.write(writer.row(
                        prefix,
                        row.getValue().stream()
                                .map(path -> new TableDumpWriter.Entry(peer(path.source()), path.attributes()))
                                .toList()));
            }
        }
    }

    private static TableDumpWriter.Peer peer(RibPage.Source source) {
        return new TableDumpWriter.Peer(source.address(), source.asn(), source.routerId());
    }
}
