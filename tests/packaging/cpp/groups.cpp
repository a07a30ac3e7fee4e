// Groups, reviewing an assignment, and the audit with the receivers proposing.

#include "check.hpp"

namespace {

template <class Market, class Workspace> struct Tests {
    Market market;
    Workspace workspace;

    /// Two stable matchings. Neither receiver can reach {1, 0} without leaving a proposer out.
    void load_crossed() { market.load({{0, 1}, {1, 0}}, {{1, 0}, {0, 1}}).value(); }

    void bringing_about() {
        load_crossed();
        const twosided::Group first_receiver = {{}, {0}};
        const auto cycle = market.bring_about(workspace, {1, 0}, first_receiver).value().obstacle.value();
        CHECK(cycle.kind == TWOSIDED_CYCLE && same(cycle.receivers, {0, 1}));
        const auto blocked = market.bring_about(workspace, {0, none}, {}).value().obstacle.value();
        CHECK(blocked.kind == TWOSIDED_BLOCKING_PAIR && blocked.pair.proposer == 1 && blocked.pair.receiver == 1);
        const auto done = market.bring_about(workspace, {1, 0}, first_receiver, TWOSIDED_SHORTEN).value();
        CHECK(!done.obstacle && done.proposer_lists.empty() && same(done.receiver_lists.at(0), {1}));
        CHECK(gives(market.group_what_if(workspace, done), {1, 0}));
        CHECK(fails(market.bring_about(workspace, {1, 0}, {{1, 0, 1}, {}}), TWOSIDED_DUPLICATE_ID, {0, none, 2, 1}));
        CHECK(fails(market.bring_about(workspace, {1, 0}, {{}, {7}}), TWOSIDED_ID_OUT_OF_RANGE, {1, none, 0, 7}));
    }

    void the_best_for_a_group() {
        load_crossed();
        CHECK(market.best_for_group(workspace, {{}, {0, 1}}).value().gain == 0);
        const auto best = market.best_for_group(workspace, {{}, {0}}, none, TWOSIDED_SHORTEN).value();
        CHECK(best.gain == 2 && same(best.matching, {1, 0}) && gives(market.group_what_if(workspace, best), {1, 0}));
        CHECK(market.best_for_group(workspace, {{}, {0}}, 1, TWOSIDED_SHORTEN).value().gain == 1);
        CHECK(fails(Market().best_for_group(workspace, {}), TWOSIDED_NOT_LOADED));
    }

    void proposers_who_help_proposers() {
        market.load({{0, 1}, {1, 0}, {0, 2}}, {{1, 2, 0}, {0, 1}, {2}}).value();
        const auto gains = market.best_with_help(workspace).value();
        CHECK(gains.size() == 2 && gains[1].proposer == 1 && gains[1].receiver == 1);
        const auto efficient = market.efficient_matching(workspace).value();
        CHECK(same(efficient.matching, {0, 1, 2}) && same(efficient.moved_up, {0, 1}) && same(efficient.waived, {2}));
        CHECK(same(market.efficient_matching(workspace, {0, 1}).value().matching, {1, 0, 2}));
    }

    void reviewing() {
        constexpr std::string_view text = "2 1\n1 1\n2 1\n1 (1 2)\n";
        market.read_text(text, TWOSIDED_WITH_LOTTERY, 3).value();
        const twosided::Ties ties = market.text_ties(text, TWOSIDED_WITH_LOTTERY).value();
        const auto outcome = market.match(workspace).value();
        const Id winner = outcome[0] == 0 ? 0 : 1;
        const List swapped = {outcome[1], outcome[0]};
        const auto flaws = market.check(workspace, swapped).value();
        CHECK(flaws.size() == 1 && flaws[0].proposer == winner && flaws[0].reason == TWOSIDED_REASON_OUTRANKS);
        CHECK(market.check(workspace, swapped, ties).value().empty());
        const auto story = market.explain(workspace, outcome, Side::proposers, 1 - winner, ties).value();
        CHECK(story.size() == 1 && story[0].reason == TWOSIDED_REASON_LOST_TIE);
        const auto cutoffs = market.cutoffs(workspace, outcome, ties).value();
        CHECK(same(cutoffs.filled, {1}) && same(cutoffs.last_admitted, {winner}) && same(cutoffs.lost_tie, {1}));
        CHECK(gives(market.choices(workspace, {none, 0}), {1, 0}));
        CHECK(fails(market.check(workspace, {0}), TWOSIDED_WRONG_LENGTH));
    }

    void receivers_who_propose() {
        load_crossed();
        const auto found = market.audit_receivers_proposing(workspace).value();
        CHECK(found.size() == 2 && found[0].manipulation == TWOSIDED_TRUNCATION && same(found[0].new_partners, {0}));
        const twosided::GroupMisreport cut = {{{0, found[0].proposer_list}}, {}};
        CHECK(gives(market.group_what_if(workspace, cut, Side::receivers), {0, 1}));
    }

    static void run() {
        for (const auto test : {&Tests::bringing_about, &Tests::the_best_for_a_group,
                                &Tests::proposers_who_help_proposers, &Tests::reviewing, &Tests::receivers_who_propose}) {
            (Tests().*test)();
        }
    }
};

} // namespace

int main() {
    Tests<twosided::Market, twosided::Workspace>::run();
    Tests<twosided::FixedMarket<3, 3>, twosided::FixedWorkspace<3, 3>>::run();
}
