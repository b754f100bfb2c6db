package chassis.engine.control;

import chassis.bgp.rib.TableCopy;
import chassis.redundancy.Change;
import chassis.redundancy.Credit;
import chassis.redundancy.Direction;
import chassis.redundancy.MirrorReport;
import chassis.redundancy.Sequence;
import chassis.redundancy.Watermarks;
import java.util.EnumMap;
import java.util.Map;

/** The active engine's account of one session on one standby. */
final class Mirror {
    private final Connection connection;
    private final long begunAtSequence;
    private final Credit receive;
    private final Credit send;
    private final Map<Direction, TableCopy> copies = new EnumMap<>(Direction.class);
    private boolean copying;
    private boolean recorded;
    private boolean bySnapshot;
    private long wholeAtSequence;
    private long highSinceMillis;

    /** The standby has the session as of this entry, with empty buffers until it reports otherwise. */
    Mirror(Connection connection, long sequence) {
        this.connection = connection;
        begunAtSequence = sequence;
        wholeAtSequence = sequence;
        receive = new Credit(connection.offset(Direction.RECEIVE));
        send = new Credit(connection.offset(Direction.SEND));
    }

    /** Logs the beginning of the session's snapshot. */
    static Mirror copy(Connection connection, String standby, LogWriter log) {
        for (Change change : connection.beginCopy(standby)) {
            log.add(change);
            log.endStep();
        }
        Mirror mirror = new Mirror(connection, log.latest());
        mirror.copying = true;
        mirror.bySnapshot = true;
        mirror.copies.putAll(connection.tableCopies());
        return mirror;
    }

    Connection connection() {
        return connection;
    }

    boolean copying() {
        return copying;
    }

    boolean bySnapshot() {
        return bySnapshot;
    }

    /** Whether the standby has said that it is whole, so that the card may list it. */
    boolean recorded() {
        return recorded;
    }

    /** Whether a report as of this entry is about this mirror, and not an earlier one. */
    boolean begunBy(long sequence) {
        return Sequence.reached(sequence, begunAtSequence);
    }

    long level(Direction direction) {
        return credit(direction).level(connection.offset(direction));
    }

    /** The level of its fuller buffer, as the standby last reported it. */
    int reportedBytes() {
        return Math.max(receive.reportedBytes(), send.reportedBytes());
    }

    boolean high(Direction direction) {
        return credit(direction).high();
    }

    boolean high() {
        return receive.high() || send.high();
    }

    long highSinceMillis() {
        return highSinceMillis;
    }

    void report(MirrorReport report, long sequence, long nowMillis) {
        if (!high()) {
            highSinceMillis = nowMillis;
        }
        receive.report(report.receive(), sequence);
        send.report(report.send(), sequence);
        recorded |= report.whole() && !copying && Sequence.reached(sequence, wholeAtSequence);
    }

    /** Logs the snapshot's next pieces, and returns whether it got on. It stays well below the high watermark. */
    boolean copyMore(String standby, Watermarks marks, LogWriter log) {
        copies.values().removeIf(TableCopy::done);
        if (copies.isEmpty()) {
            endCopy(standby, log);
            return true;
        }
        boolean progressed = false;
        for (Map.Entry<Direction, TableCopy> copy : copies.entrySet()) {
            if (level(copy.getKey()) < marks.high() / 2) {
                progressed = true;
                for (Change.TableCopied piece :
                        connection.copyPiece(standby, copy.getKey(), copy.getValue(), marks.chunk())) {
                    credit(copy.getKey()).copied(piece.updates().length, log.add(piece));
                }
            }
        }
        return progressed;
    }

    /** The standby is whole once it has all that is logged so far. */
    void endCopy(String standby, LogWriter log) {
        copying = false;
        wholeAtSequence = log.add(new Change.CopyEnded(standby, connection.id()));
    }

    private Credit credit(Direction direction) {
        return direction == Direction.RECEIVE ? receive : send;
    }
}
