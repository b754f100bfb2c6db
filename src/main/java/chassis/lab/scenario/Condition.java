package chassis.lab.scenario;

import chassis.config.Text;
import chassis.fabric.status.EngineState;
import chassis.fabric.status.Protection;
import chassis.net.Prefix;

/** Something that a step waits for. */
public sealed interface Condition {
    /** Completes "wait until". */
    String describe();

    /** Every peer and card has held the whole initial table. The churn and the traffic begin then. */
    record TableLoaded() implements Condition {
        @Override
        public String describe() {
            return "the table is loaded";
        }
    }

    /** Every peer that replays a file has come to its end. */
    record Replayed() implements Condition {
        @Override
        public String describe() {
            return "every replay has ended";
        }
    }

    /** A standby mirrors every session, and every peer has one. */
    record SwitchoverReady() implements Condition {
        @Override
        public String describe() {
            return "a switchover is ready";
        }
    }

    /** Every engine that runs is the active one or a standby that mirrors every session. */
    record AllMirrored() implements Condition {
        @Override
        public String describe() {
            return "every running standby mirrors every session";
        }
    }

    /** Every standby that runs has all of the sync log. Under churn that is seldom so. */
    record CaughtUp() implements Condition {
        @Override
        public String describe() {
            return "every running standby has the whole sync log";
        }
    }

    /** An engine that is awake is active, and has a session with every peer. */
    record Recovered() implements Condition {
        @Override
        public String describe() {
            return "the active engine has a session with every peer";
        }
    }

    /** The chassis is whole: every node is awake, every standby mirrors, and every engine could serve every card. */
    record Settled() implements Condition {
        @Override
        public String describe() {
            return "the chassis is whole";
        }
    }

    /** The engine is a standby that mirrors every session, and every peer has one. */
    record Mirrors(String engine) implements Condition {
        @Override
        public String describe() {
            return engine + " mirrors every session";
        }
    }

    /** As the chassis reports it. */
    record EngineIs(String engine, EngineState state) implements Condition {
        @Override
        public String describe() {
            return engine + " is " + Text.keyword(state);
        }
    }

    /** The session is established and has this protection. */
    record SessionIs(String peer, Protection protection) implements Condition {
        @Override
        public String describe() {
            return "the protection of " + peer + " is " + Text.keyword(protection);
        }
    }

    /** As the chassis reports it. */
    record BindingIs(BindingPattern pattern) implements Condition {
        @Override
        public String describe() {
            return pattern.describe();
        }
    }

    /** By default since the latest step that did something. */
    record EventOccurred(EventPattern pattern) implements Condition {
        @Override
        public String describe() {
            return "there is an event " + pattern.describe();
        }
    }

    /** A peer has a route for exactly this prefix, or has none. */
    record PeerHolds(String peer, Prefix prefix, boolean holds) implements Condition {
        @Override
        public String describe() {
            return peer + (holds ? " holds " : " lacks ") + prefix;
        }
    }

    /** As measured so far. */
    record FigureIs(Bound bound) implements Condition {
        @Override
        public String describe() {
            return bound.describe();
        }
    }
}
