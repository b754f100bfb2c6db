package chassis.redundancy;

import com.fasterxml.jackson.annotation.JsonFormat;

/**
 * A standby's account of one session.
 *
 * @param whole whether it has the session from its beginning, or a whole snapshot of it
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record MirrorReport(long connection, boolean whole, Level receive, Level send) {
    /**
     * One socket buffer.
     *
     * @param offset how far the stream has reached the standby
     * @param high whether it has passed its high watermark and not yet come down to its low one
     */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    public record Level(long offset, int bytes, boolean high) {}
}
