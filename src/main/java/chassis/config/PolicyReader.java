package chassis.config;

import static java.util.Objects.requireNonNull;

import chassis.bgp.policy.CommunityPattern;
import chassis.bgp.policy.Condition;
import chassis.bgp.policy.Edits;
import chassis.bgp.policy.PathExpression;
import chassis.bgp.policy.Policy;
import chassis.bgp.policy.PrefixRange;
import chassis.bgp.policy.PrefixSet;
import chassis.bgp.policy.Rule;
import chassis.net.IpAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads {@code bgp.prefix-lists} and {@code bgp.policies}, and finds a policy by its name. */
final class PolicyReader {
    static final int MAX_RULES = 1000;
    static final int MAX_PREFIXES = 2_000_000;
    static final int MAX_PREPENDS = 32;
    static final int MAX_COMMUNITIES = 1000;

    private static final long U32 = 0xffff_ffffL;

    private final long localAsn;
    private final Map<String, PrefixSet> lists = new TreeMap<>();
    private final Map<String, Policy> policies = new TreeMap<>(Map.of("all", Policy.ALL, "none", Policy.NONE));
    private int prefixes;

    PolicyReader(Section bgp, long localAsn) {
        this.localAsn = localAsn;
        Section named = bgp.section("prefix-lists");
        named.names().forEach(name -> lists.put(name, prefixList(named.get(name))));
        bgp.section("policies").named().forEach((name, block) -> policies.put(name, read(name, block)));
    }

    /** What an {@code import} or {@code export} key names: all, none or a policy. */
    Policy policy(Value name) {
        return requireNonNull(policies.get(name.reference("policy", policies.keySet())));
    }

    private static boolean builtIn(String name) {
        return name.equalsIgnoreCase("all") || name.equalsIgnoreCase("none");
    }

    private PrefixSet prefixList(Value value) {
        PrefixSet.Builder set = new PrefixSet.Builder();
        if (value.isSection()) {
            LineFile.read(value.section().allow("file").get("file").file(), line -> set.add(counted(line)));
        } else {
            value.list().forEach(entry -> set.add(entry.parse(this::counted)));
        }
        return set.build();
    }

    private PrefixRange counted(String text) {
        if (++prefixes > MAX_PREFIXES) {
            throw new IllegalArgumentException(
                    "the prefix lists together pass the limit of " + MAX_PREFIXES + " entries");
        }
        return PrefixRange.parse(text);
    }

    private Policy read(String name, Section policy) {
        if (builtIn(name)) {
            throw policy.error("all and none are built in; give this policy another name");
        }
        policy.allow("rules", "default");
        List<Rule> rules = each(policy, "rules", MAX_RULES, rule -> rule(rule.section()));
        String rest = policy.get("default", "reject").keyword(List.of("accept", "reject"));
        return new Policy(name, rules, rest.equals("accept"));
    }

    private Rule rule(Section rule) {
        rule.allow("match", "unless", "set", "action");
        if (!rule.has("action")) {
            throw rule.error("the key \"action\" is missing; write action = accept, reject or continue");
        }
        Rule.Action action = rule.get("action").keyword(Rule.Action.class);
        if (action == Rule.Action.REJECT && rule.has("set")) {
            throw rule.get("set").error("has no effect on a route that is rejected; remove it, or change the action");
        }
        List<Condition> conditions = conditions(rule.section("match"));
        if (rule.has("unless")) {
            List<Condition> exceptions = conditions(rule.section("unless"));
            if (exceptions.isEmpty()) {
                throw rule.get("unless").error("is empty, so the rule would never apply; remove it");
            }
            conditions.add(new Condition.Not(new Condition.AllOf(List.copyOf(exceptions))));
        }
        return new Rule(new Condition.AllOf(List.copyOf(conditions)), edits(rule.section("set")), action);
    }

    private List<Condition> conditions(Section match) {
        match.allow("prefix", "prefix-list", "as-path", "community", "all-communities");
        List<Condition> conditions = new ArrayList<>();
        match.find("prefix").ifPresent(value -> conditions.add(new Condition.PrefixIn(prefixList(value))));
        if (match.has("prefix-list")) {
            conditions.add(new Condition.AnyOf(each(match, "prefix-list", MAX_RULES, this::inList)));
        }
        if (match.has("as-path")) {
            conditions.add(new Condition.AnyOf(each(
                    match,
                    "as-path",
                    MAX_RULES,
                    path -> new Condition.PathMatches(path.parse(PathExpression::parse)))));
        }
        if (match.has("community")) {
            conditions.add(
                    new Condition.HasCommunity(each(match, "community", MAX_COMMUNITIES, PolicyReader::pattern)));
        }
        for (CommunityPattern pattern : each(match, "all-communities", MAX_COMMUNITIES, PolicyReader::pattern)) {
            conditions.add(new Condition.HasCommunity(List.of(pattern)));
        }
        return conditions;
    }

    private Condition inList(Value name) {
        return new Condition.PrefixIn(requireNonNull(lists.get(name.reference("prefix list", lists.keySet()))));
    }

    private Edits edits(Section set) {
        set.allow("local-pref", "med", "next-hop", "prepend", "prepend-own", "add-communities", "remove-communities");
        List<IpAddress> nextHops = each(set, "next-hop", 2, PolicyReader::nextHop);
        if (nextHops.size() == 2 && nextHops.get(0).family() == nextHops.get(1).family()) {
            throw set.get("next-hop").error("has two addresses of one family; give at most one for each");
        }
        return new Edits(
                number(set, "local-pref"),
                number(set, "med"),
                nextHops,
                prepends(set),
                each(set, "remove-communities", MAX_COMMUNITIES, PolicyReader::removed).stream()
                        .flatMap(List::stream)
                        .toList(),
                each(set, "add-communities", MAX_COMMUNITIES, PolicyReader::community));
    }

    /** A bare number could be a count or an AS, and taking one for the other has broken the Internet before. */
    private List<Long> prepends(Section set) {
        if (set.has("prepend") && !set.get("prepend").isList()) {
            Value value = set.get("prepend");
            throw value.error("could be an AS number or a count; write prepend = [65001, 65001] for AS numbers, or"
                    + " prepend-own = 2 for copies of the chassis's own");
        }
        List<Long> asns =
                new ArrayList<>(Collections.nCopies(set.get("prepend-own", "0").integer(0, MAX_PREPENDS), localAsn));
        asns.addAll(each(set, "prepend", MAX_PREPENDS, Value::asn));
        return List.copyOf(asns);
    }

    private static IpAddress nextHop(Value value) {
        if (value.text().equalsIgnoreCase("self")) {
            throw value.error("must be an address; for the session's own, write next-hop-self = on in the peer");
        }
        return PeerReader.host(value);
    }

    private static @Nullable Long number(Section set, String key) {
        return set.find(key).map(value -> value.number(0, U32)).orElse(null);
    }

    private static CommunityPattern pattern(Value value) {
        return value.parse(CommunityPattern::parse);
    }

    private static List<CommunityPattern> removed(Value value) {
        if (value.text().equalsIgnoreCase("all")) {
            return Arrays.stream(CommunityPattern.Kind.values())
                    .map(CommunityPattern::any)
                    .toList();
        }
        return List.of(pattern(value));
    }

    private static CommunityPattern community(Value value) {
        CommunityPattern community = pattern(value);
        if (!community.single()) {
            throw value.error(Text.quoted(value.text()) + " stands for many communities; add one with no * or range");
        }
        return community;
    }

    private static <T> List<T> each(Section section, String key, int limit, Function<Value, T> reader) {
        List<Value> values = section.list(key);
        if (values.size() > limit) {
            throw section.get(key).error(values.size() + " entries are more than the limit of " + limit);
        }
        return values.stream().map(reader).toList();
    }
}
