package chassis.api;

/** A query parameter, or a key of a request's body. The type is the one that its JSON would be read as. */
record Field(String name, Class<?> type, boolean required, String description) {
    static Field optional(String name, Class<?> type, String description) {
        return new Field(name, type, false, description);
    }

    static Field required(String name, Class<?> type, String description) {
        return new Field(name, type, true, description);
    }
}
