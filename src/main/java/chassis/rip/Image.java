package chassis.rip;

import chassis.fib.Application;
import chassis.net.InterfaceAddress;
import chassis.net.IpAddress;
import chassis.net.Prefix;
import chassis.rip.Neighbours.Neighbour;
import chassis.rip.Route.Learned;
import chassis.rip.Route.Offered;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A router's state as bytes. It is stored, so a change of layout needs a new version of the checkpoint around it. */
record Image(Links links, Neighbours neighbours, Database database, Tally tally) {

    void write(DataOutput out) throws IOException {
        out.writeInt(links.all().size());
        for (Map.Entry<String, Links.Link> link : links.all().entrySet()) {
            out.writeUTF(link.getKey());
            out.writeBoolean(link.getValue().up());
            out.writeInt(link.getValue().addresses().size());
            for (InterfaceAddress own : link.getValue().addresses()) {
                out.writeInt(own.address().ipv4Bits());
                out.writeByte(own.length());
            }
        }
        out.writeInt(neighbours.all().size());
        for (Neighbour neighbour : neighbours.all()) {
            writeNeighbour(out, neighbour);
        }
        out.writeInt(database.routes().size());
        for (Map.Entry<Prefix, Route> route : database.routes().entrySet()) {
            out.writeInt(route.getKey().address().ipv4Bits());
            out.writeByte(route.getKey().length());
            writeRoute(out, route.getValue());
        }
        out.writeInt(tally.counts().size());
        for (Map.Entry<Counter, Long> count : tally.counts().entrySet()) {
            out.writeUTF(count.getKey().name());
            out.writeLong(count.getValue());
        }
        out.writeUTF(tally.lastProblem());
    }

    void read(DataInput in) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            String name = in.readUTF();
            boolean up = in.readBoolean();
            List<InterfaceAddress> addresses = new ArrayList<>();
            for (int count = in.readInt(); count > 0; count--) {
                addresses.add(new InterfaceAddress(address(in), in.readByte()));
            }
            links.set(name, up, addresses);
        }
        for (int left = in.readInt(); left > 0; left--) {
            neighbours.add(new Neighbour(in.readUTF(), address(in), in.readLong(), readSequences(in)));
        }
        for (int left = in.readInt(); left > 0; left--) {
            database.restore(new Prefix(address(in), in.readByte()), readRoute(in));
        }
        Map<Counter, Long> counts = new EnumMap<>(Counter.class);
        for (int left = in.readInt(); left > 0; left--) {
            counts.put(Counter.valueOf(in.readUTF()), in.readLong());
        }
        tally.restore(counts, in.readUTF());
    }

    private static void writeNeighbour(DataOutput out, Neighbour neighbour) throws IOException {
        out.writeUTF(neighbour.circuit());
        out.writeInt(neighbour.address().ipv4Bits());
        out.writeLong(neighbour.heardMillis());
        out.writeShort(neighbour.sequences().size());
        for (Map.Entry<Integer, Long> sequence : neighbour.sequences().entrySet()) {
            out.writeByte(sequence.getKey());
            out.writeLong(sequence.getValue());
        }
    }

    private static Map<Integer, Long> readSequences(DataInput in) throws IOException {
        Map<Integer, Long> sequences = new TreeMap<>();
        for (int left = in.readShort(); left > 0; left--) {
            sequences.put(in.readUnsignedByte(), in.readLong());
        }
        return sequences;
    }

    private static void writeRoute(DataOutput out, Route route) throws IOException {
        out.writeByte(route.attachedCost());
        Offered offered = route.offered();
        out.writeBoolean(offered != null);
        if (offered != null) {
            out.writeUTF(offered.application().name());
            out.writeInt(offered.nextHop().ipv4Bits());
        }
        Learned learned = route.learned();
        out.writeBoolean(learned != null);
        if (learned != null) {
            out.writeUTF(learned.circuit());
            out.writeInt(learned.source().ipv4Bits());
            out.writeInt(learned.nextHop().ipv4Bits());
            out.writeByte(learned.metric());
            out.writeShort(learned.tag());
            out.writeLong(learned.heardMillis());
        }
        out.writeLong(route.lostMillis());
    }

    private static Route readRoute(DataInput in) throws IOException {
        int attachedCost = in.readByte();
        Offered offered = in.readBoolean() ? new Offered(Application.valueOf(in.readUTF()), address(in)) : null;
        Learned learned = in.readBoolean()
                ? new Learned(
                        in.readUTF().intern(),
                        address(in),
                        address(in),
                        in.readByte(),
                        in.readUnsignedShort(),
                        in.readLong())
                : null;
        return new Route(attachedCost, offered, learned, in.readLong());
    }

    private static IpAddress address(DataInput in) throws IOException {
        return IpAddress.ipv4(in.readInt());
    }
}
