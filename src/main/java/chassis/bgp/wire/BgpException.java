package chassis.bgp.wire;

/** An error that ends the session, with the NOTIFICATION that the peer is owed. */
public final class BgpException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient Notification notification;

    public BgpException(Notification notification) {
        super(notification.toString());
        this.notification = notification;
    }

    public BgpException(ErrorCode error, String detail, byte... data) {
        super(Notification.of(error) + ": " + detail);
        notification = Notification.of(error, data);
    }

    public BgpException(Notification notification, String detail) {
        super(notification + ": " + detail);
        this.notification = notification;
    }

    public Notification notification() {
        return notification;
    }
}
