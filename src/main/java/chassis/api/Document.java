package chassis.api;

/** An answer that is sent as it is, and not as JSON. */
record Document(String contentType, String text) {}
