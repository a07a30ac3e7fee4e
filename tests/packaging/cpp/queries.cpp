// Every query of twosided.hpp, mostly on the paper's examples. Ids in the files start at 1.

#include "check.hpp"

namespace {

constexpr std::string_view pair_wins = "5 5\n"
    "1 5 3 4 2 1\n 2 4 1 5 3 2\n 3 5 4 1 2 3\n 4 1 4 5 2 3\n 5 2 4 3 1 5\n"
    "1 3 4 5 1 2\n 2 1 5 3 2 4\n 3 5 4 3 2 1\n 4 2 5 3 1 4\n 5 5 2 4 3 1\n";
constexpr std::string_view two_push_ups = "5 5\n"
    "1 1 2 3 4 5\n 2 2 3 4 5 1\n 3 3 2 1 5 4\n 4 4 5 1 2 3\n 5 5 4 3 2 1\n"
    "1 1 2 3 4 5\n 2 3 4 5 1 2\n 3 2 5 4 1 3\n 4 5 3 2 1 4\n 5 4 2 3 5 1\n";
constexpr std::string_view concatenation = "5 5\n"
    "1 4 3 1 2 5\n 2 1 3 2 5 4\n 3 3 1 5 2 4\n 4 1 5 2 3 4\n 5 3 5 1 4 2\n"
    "1 3 1 5 4 2\n 2 4 3 1 2 5\n 3 1 3 2 4 5\n 4 2 5 1 3 4\n 5 2 4 5 1 3\n";
constexpr std::string_view unstable_pair = "5 5\n"
    "1 1 4 5 3 2\n 2 4 3 1 5 2\n 3 1 2 5 4 3\n 4 5 3 4 1 2\n 5 5 2 3 1 4\n"
    "1 2 4 1 3 5\n 2 5 2 4 3 1\n 3 5 1 4 2 3\n 4 3 5 4 1 2\n 5 1 3 4 5 2\n";
constexpr std::string_view chains = "5 5\n"
    "1 5 2 1 4 3\n 2 1 5 3 2 4\n 3 2 4 3 1 5\n 4 5 2 3 1 4\n 5 3 2 4 1 5\n"
    "1 1 5 3 4 2\n 2 5 4 1 2 3\n 3 4 3 1 2 5\n 4 5 4 3 1 2\n 5 3 2 4 1 5\n";

List flat(const std::vector<twosided::Proposal> &proposals) {
    List ids;
    for (const auto &proposal : proposals) ids.insert(ids.end(), {proposal.from, proposal.to, proposal.rejected});
    return ids;
}

template <class Pairs> List flat(const Pairs &pairs) {
    List ids;
    for (const twosided::Pair &pair : pairs) ids.insert(ids.end(), {pair.proposer, pair.receiver});
    return ids;
}

template <class Market, class Workspace> struct Tests {
    Market market = small_market<Market>();
    Workspace workspace;

    void matchings() {
        const auto his = market.match(workspace).value(), hers = market.match(workspace, Side::receivers).value();
        CHECK(same(his, {1, 0, 2}) && same(hers, {0, 1, 2}) && his != hers);
        CHECK(market.meet(workspace, his, hers).value() == hers);
        CHECK(market.join(workspace, his, hers).value() == his);
        CHECK(fails(market.meet(workspace, his, {0, 1}), TWOSIDED_WRONG_LENGTH));
        CHECK(fails(market.join(workspace, his, {0, 1}), TWOSIDED_WRONG_LENGTH));
        CHECK(fails(market.join(workspace, his, {2, 1, 0}), TWOSIDED_NOT_STABLE));

        CHECK(market.blocking_pairs(workspace, his).value().empty());
        CHECK(market.blocking_pairs(workspace, {none, none, none}).value().size() == 9);
        using ThreePairs = twosided::FixedVector<twosided::Pair, 3>;
        CHECK(same(flat(market.template blocking_pairs<ThreePairs>(workspace, {2, 1, 0}).value()), {0, 0, 1, 0}));
        CHECK(fails(market.template blocking_pairs<ThreePairs>(workspace, {none, none, none}),
                    TWOSIDED_BUFFER_TOO_SMALL));
    }

    void misreports() {
        market.read_text(concatenation).value();
        const List his = {1, 3, 2, 0, 4};
        const std::array<Id, 5> hers = {2, 1, 0, 4, 3};
        const Misreport he_lies = Misreport().by_proposer(0, his);
        CHECK(gives(market.what_if(workspace, he_lies), {3, 4, 2, 1, 0}));
        CHECK(gives(market.what_if(workspace, Misreport().by_receiver(0, hers)), {2, 1, 0, 4, 3}));
        CHECK(gives(market.what_if(workspace, he_lies.by_receiver(0, hers)), {1, 0, 2, 4, 3}));
        CHECK(market.what_if(workspace, {}).value() == market.match(workspace).value());
        const List too_short = {1};
        CHECK(fails(market.what_if(workspace, Misreport().by_proposer(0, too_short)), TWOSIDED_NOT_A_REORDERING));

        market = small_market<Market>();
        CHECK(gives(market.push_up(workspace, 0, {2}), {2, 1, 0}));
        CHECK(gives(market.push_down(workspace, 2, {0}), {1, 2, 0}));
        CHECK(market.is_inconspicuous(workspace, Side::receivers, 0, {2, 0, 1}).value());
        CHECK(!market.is_inconspicuous(workspace, Side::receivers, 0, {2, 1, 0}).value());
    }

    void manipulations() {
        const auto alone = market.self_manipulation(workspace, 0).value();
        CHECK(alone.gain == 1 && same(alone.matching, {0, 1, 2}) && same(alone.receiver_list, {0, 2, 1}));
        CHECK(alone.proposer_list.empty() && alone.pushed_up.empty());
        CHECK(gives(market.attainable_partners(workspace, 0), {0, 1, 2}));
        CHECK(fails(market.self_manipulation(workspace, 3), TWOSIDED_ID_OUT_OF_RANGE));
        CHECK(fails(market.self_manipulation(workspace, 0, TWOSIDED_FEWEST), TWOSIDED_UNKNOWN_FLAG));

        market.read_text(unstable_pair).value();
        CHECK(market.accomplice_manipulation(workspace, 3, 0).value().gain == 0);
        CHECK(market.accomplice_manipulation(workspace, 3, 0, TWOSIDED_ALLOW_REGRET).value().matching[3] == 0);
        CHECK(market.pair_manipulation(workspace, 3, 0, TWOSIDED_STABLE_ONLY).value().gain == 0);
        const auto pair = market.pair_manipulation(workspace, 3, 0).value();
        CHECK(pair.gain == 2 && same(pair.matching, {3, 0, 1, 2, 4}));
        const Misreport both = Misreport().by_proposer(3, pair.proposer_list).by_receiver(0, pair.receiver_list);
        CHECK(market.what_if(workspace, both).value() == pair.matching);

        market.read_text(two_push_ups).value();
        const auto fewest = market.one_for_all(workspace, 0, TWOSIDED_FEWEST).value();
        CHECK(same(fewest.proposer_list, {1, 3, 0, 2, 4}) && same(fewest.pushed_up, {1, 3}));
        CHECK(gives(market.no_regret_set(workspace, 0), {1, 2, 3, 4}));
        CHECK(same(market.one_for_all(workspace, 0).value().pushed_up, {1, 2, 3, 4}));
    }

    void audits() {
        market.read_text(pair_wins).value();
        const auto all = market.audit_receivers(workspace).value();
        CHECK(all.size() == 5 && all[0].alone.gain == 0 && all[0].pair.partner == 2);
        const auto some = market.audit_receivers(workspace, 2, 2).value();
        CHECK(some.size() == 2 && some[1].partner == all[3].partner);
        CHECK(market.audit_receivers(workspace, 2).value().size() == 3);
        CHECK(market.audit_receivers(workspace, 5).value().empty());
        for (const Id first : {0u, 5u, 6u}) {
            CHECK(fails(market.audit_receivers(workspace, first, none - 1), TWOSIDED_ID_OUT_OF_RANGE));
            CHECK(fails(market.audit_proposers(workspace, first, 6), TWOSIDED_ID_OUT_OF_RANGE));
        }
        market.read_text(two_push_ups).value();
        CHECK(market.audit_proposers(workspace).value()[0].push_ups == 2);
    }

    void several_seats() {
        market.load({{1, 0}, {0, 1}, {0}, {0}}, {{0, 2, 1, 3}, {1, 0}}).value();
        market.set_seats({2, 1}).value();
        CHECK(gives(market.match(workspace), {1, 0, 0, none}));
        const auto alone = market.self_manipulation(workspace, 0).value();
        CHECK(alone.gain == 2 && same(alone.matching, {0, 1, 0, none}));

        // With an empty seat she can turn nobody away, unless she shortens her list.
        market.load({{1, 0}, {0, 1}}, {{0, 1}, {1, 0}}).value();
        market.set_seats({2, 1}).value();
        CHECK(market.self_manipulation(workspace, 0).value().gain == 0);
        const auto shorter = market.self_manipulation(workspace, 0, TWOSIDED_SHORTEN).value();
        CHECK(shorter.gain == 1 && same(shorter.receiver_list, {0}));
        CHECK(gives(market.what_if(workspace, Misreport().by_receiver(0, shorter.receiver_list)), {0, 1}));
    }

    void full_audit() {
        const std::vector<twosided::Finding> all = market.audit(workspace).value();
        const twosided::Finding &first = all.at(0);
        CHECK(first.agent == 0 && first.manipulation == TWOSIDED_ALONE && first.decided && first.gain == 1);
        CHECK(same(first.partners, {1}) && same(first.new_partners, {0}) && same(first.receiver_list, {0, 2, 1}));
        CHECK(first.accomplice == none && first.proposer_list.empty());
        const auto shortens = [](const twosided::Finding &one) { return one.manipulation == TWOSIDED_SHORTENING; };
        CHECK(std::count_if(all.begin(), all.end(), shortens) == 2);
        const auto one_seat = market.audit(workspace, TWOSIDED_ONE_SEAT).value();
        CHECK(one_seat.size() == all.size() - 2 && std::none_of(one_seat.begin(), one_seat.end(), shortens));
        CHECK(market.audit(workspace, twosided::Agents{1, 2, 0, 0}).value().at(0).agent == 1);
        CHECK(fails(market.audit(workspace, twosided::Agents{1, 3, 0, 0}), TWOSIDED_ID_OUT_OF_RANGE));
        CHECK(fails(market.audit(workspace, twosided::Agents{}, TWOSIDED_FEWEST), TWOSIDED_UNKNOWN_FLAG));
    }

    void lattices() {
        CHECK(gives(market.varying_agents(workspace, Side::receivers), {0, 1}));
        twosided::Lattice lattice = market.lattice(workspace).value();
        market.load({{0, 1, 2}, {1, 2, 0}, {2, 0, 1}}, {{1, 2, 0}, {2, 0, 1}, {0, 1, 2}}).value();
        CHECK(Lists(lattice.begin(), lattice.end()) == Lists{{1, 0, 2}, {0, 1, 2}});
        CHECK(same(flat(lattice.stable_pairs().value()), {0, 1, 0, 0, 1, 0, 1, 1, 2, 2}));
        CHECK(lattice.egalitarian().value().cost == 6);

        lattice = market.lattice(workspace).value();
        CHECK(lattice.count().value() == 3 && lattice.count(2).value() == 2);
        const auto rotations = lattice.rotations().value();
        CHECK(rotations.size() == 2 && rotations[0].pairs.size() == 3 && same(rotations[1].predecessors, {0}));
        const twosided::Optimum fairest = lattice.minimum_regret().value();
        CHECK(same(fairest.matching, {1, 2, 0}) && fairest.cost == 1);

        twosided::Lattice copy = lattice;
        auto one = lattice.begin(), other = copy.begin();
        CHECK(same(*one++, {0, 1, 2}) && same(*one, {1, 2, 0}) && same(*other, {0, 1, 2}));
        std::size_t listed = 0;
        for (const List &matching : market.lattice(workspace).value())
            listed += market.blocking_pairs(workspace, matching).value().empty();
        CHECK(listed == 3);

        twosided::Lattice empty;
        CHECK(empty.begin() == empty.end() && !empty.count().ok());
        CHECK(fails(Market().lattice(workspace), TWOSIDED_NOT_LOADED));
    }

    void proposals() {
        std::vector<twosided::Proposal> seen, room(2);
        const auto record = [&](const twosided::Proposal &proposal) { seen.push_back(proposal); };
        market.trace(workspace, record).value();
        CHECK(same(flat(seen), {0, 1, none, 1, 0, none, 2, 0, 2, 2, 1, 2, 2, 2, none}));
        const auto log = market.trace_log(workspace, room, Side::receivers).value();
        CHECK(log.len == 2 && log.dropped == 3 && same(flat(room), {0, 0, none, 1, 1, none}));

        const List hers = {0, 2, 1};
        const Misreport lie = Misreport().by_receiver(0, hers);
        seen.clear();
        market.trace(workspace, record, Side::proposers, lie).value();
        CHECK(seen.size() == 7 && market.trace_log(workspace, room, Side::proposers, lie).value().dropped == 5);
        CHECK(market.proposal_occurs(workspace, 2, 0).value() && !market.proposal_occurs(workspace, 0, 2).value());
        CHECK(!market.proposal_occurs(workspace, 0, 0).value() && market.proposal_occurs(workspace, 0, 0, lie).value());
        CHECK(gives(market.proposers_of(workspace, 0), {1, 2}));
        CHECK(gives(market.proposers_of(workspace, 0, lie), {0, 2, 1}));
        CHECK(same(flat(market.new_proposals(workspace, lie).value()), {0, 0, 1, 1}));

        market.read_text(chains).value();
        CHECK(same(flat(market.push_up_chain(workspace, 2, 0).value()), {1, 4, 3, 3, 1, 0, 0, 0, 2}));
        CHECK(market.push_up_chain(workspace, 2, 1).value().empty());
        CHECK(fails(market.push_up_chain(workspace, 2, 4), TWOSIDED_CAUSES_REGRET));
        using TwoProposals = twosided::FixedVector<twosided::Proposal, 2>;
        CHECK(fails(market.template push_up_chain<TwoProposals>(workspace, 2, 0), TWOSIDED_BUFFER_TOO_SMALL));
    }

    static void run() {
        for (const auto test : {&Tests::matchings, &Tests::misreports, &Tests::manipulations, &Tests::audits,
                                &Tests::several_seats, &Tests::full_audit, &Tests::lattices, &Tests::proposals}) {
            (Tests().*test)();
        }
    }
};

} // namespace

int main() {
    Tests<twosided::Market, twosided::Workspace>::run();
    Tests<twosided::FixedMarket<5, 5>, twosided::FixedWorkspace<5, 5>>::run();

    CHECK(twosided::version() == std::string(twosided_version()));
    CHECK(twosided::version_number() == TWOSIDED_VERSION_NUMBER);
    twosided::force_portable(true);
    CHECK(!twosided::uses_vector_instructions());
}
