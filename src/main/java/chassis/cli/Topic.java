package chassis.cli;

import java.util.List;

/** One subject of {@code show}. {@link ShowCommand} lists them. */
interface Topic {
    /** A line of the help: the words that follow the topic's name, and what they show. */
    record Usage(String words, String shows) {}

    String name();

    List<Usage> usage();

    void show(Showing showing);
}
