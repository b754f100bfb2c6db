package chassis.tcp;

/** The states of RFC 9293, 3.3.2, after the handshake. LISTEN is the {@link TcpHost}, and the SYN states an {@link Opening}. */
public enum TcpState {
    ESTABLISHED,
    FIN_WAIT_1,
    FIN_WAIT_2,
    CLOSE_WAIT,
    CLOSING,
    LAST_ACK,
    TIME_WAIT,
    CLOSED
}
