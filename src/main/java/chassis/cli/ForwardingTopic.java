package chassis.cli;

import static chassis.cli.Displays.count;
import static chassis.cli.Displays.line;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import chassis.api.ApiException;
import chassis.fabric.status.ForwardingListing;
import chassis.fib.ForwardingEntry;
import chassis.fib.Signature;
import chassis.net.IpAddress;
import java.util.List;

/** {@code show forwarding}. */
final class ForwardingTopic implements Topic {
    @Override
    public String name() {
        return "forwarding";
    }

    @Override
    public List<Usage> usage() {
        return List.of(new Usage("[ADDRESS]", "a card's table, or its entry for one address"));
    }

    @Override
    public void show(Showing showing) {
        showing.takesAtMost(1);
        String card = showing.cardOrFirst();
        if (showing.words().isEmpty()) {
            showing.print(
                    showing.remote().ask(api -> api.forwarding(card, showing.limit())), ForwardingTopic::forwarding);
            return;
        }
        IpAddress address = showing.value(0, "destination").address();
        ForwardingEntry entry =
                showing.remote().ask(api -> api.lookup(card, List.of(address))).get(0);
        if (entry == null) {
            throw new ApiException(HTTP_NOT_FOUND, card + " has no route to " + address);
        }
        showing.print(entry, found -> entries(List.of(found)));
    }

    private static String forwarding(ForwardingListing listing) {
        return line("Card " + listing.card() + ": "
                        + count(listing.routes().size(), listing.entries(), "entry", "entries"))
                + line("Memory: " + listing.memoryBytes() / 1024 + " KiB, " + listing.peakMemoryBytes() / 1024
                        + " KiB at its peak")
                + "\n" + entries(listing.routes());
    }

    private static String entries(List<ForwardingEntry> entries) {
        Table table = new Table("Prefix", "Next hop", "Source", "Engine", "Incarnation");
        for (ForwardingEntry entry : entries) {
            Signature signature = entry.signature();
            table.row(
                    entry.prefix(),
                    entry.nextHop(),
                    signature.application(),
                    signature.engine(),
                    signature.incarnation());
        }
        return table.toString();
    }
}
