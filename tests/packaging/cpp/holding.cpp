// A Workspace holds a Market's run by itself, which changes no answer.
//
// It is linked with --wrap=twosided_hold_run, so that it can count the holds.

#include <atomic>
#include <thread>

#include "check.hpp"

static std::atomic<int> holds{0};

extern "C" twosided_status __real_twosided_hold_run(twosided_market *, void *, size_t, twosided_workspace **);
extern "C" twosided_status __wrap_twosided_hold_run(twosided_market *market, void *memory, size_t bytes,
                                                    twosided_workspace **workspace) {
    ++holds;
    return __real_twosided_hold_run(market, memory, bytes, workspace);
}

namespace {

constexpr Id agents = 40;

twosided::Market random_market(std::uint64_t index) {
    twosided::Market market;
    market.reset(agents, agents).value();
    for (const Side side : {Side::proposers, Side::receivers})
        market.generate(side, TWOSIDED_UNIFORM, 0, none, 1, index).value();
    return market;
}

/// Asks about every receiver, and compares with a workspace that has never held a run.
void ask_everyone(const twosided::Market &market, twosided::Workspace &workspace) {
    for (Id receiver = 0; receiver < agents; ++receiver) {
        twosided::Workspace fresh;
        const auto found = market.self_manipulation(workspace, receiver, TWOSIDED_SHORTEN).value();
        const auto expected = market.self_manipulation(fresh, receiver, TWOSIDED_SHORTEN).value();
        CHECK(found.gain == expected.gain && found.matching == expected.matching);
        CHECK(found.receiver_list == expected.receiver_list);
    }
}

void a_series_of_questions_holds_once_for_each_state_of_the_market() {
    twosided::Market market = random_market(0);
    twosided::Workspace workspace;
    for (int turn = 0; turn < 10; ++turn) market.match(workspace).value();
    market.one_for_all(workspace, 0).value();
    const twosided_workspace *address = workspace.handle();
    CHECK(holds == 0);
    ask_everyone(market, workspace);
    CHECK(holds == 1 && workspace.handle() == address);
    market.set_list(Side::proposers, 0, {}).value();
    ask_everyone(market, workspace);
    market = random_market(1);
    ask_everyone(market, workspace);
    CHECK(holds == 3);

    const auto lists = market.self_manipulation(workspace, 0, TWOSIDED_SHORTEN | twosided::without_matching).value();
    CHECK(lists.matching.empty());
    CHECK(market.what_if(workspace, Misreport().by_receiver(0, lists.receiver_list)).value() ==
          market.self_manipulation(workspace, 0, TWOSIDED_SHORTEN).value().matching);
}

void a_market_that_c_may_be_using_is_held_only_on_request() {
    twosided::Market market = random_market(2);
    twosided::Workspace workspace;
    market.handle();
    ask_everyone(market, workspace);
    CHECK(holds == 0);
    market.hold_run(workspace).value();
    ask_everyone(market, workspace);
    CHECK(holds == 1);

    market.reset(agents, agents).value();
    CHECK(fails(market.hold_run(workspace), TWOSIDED_NOT_LOADED));
    ask_everyone(random_market(3), workspace);
}

void an_observer_may_ask_questions() {
    const twosided::Market market = small_market<twosided::Market>();
    twosided::Workspace traced, inner;
    const auto ask = [&](const twosided::Proposal &) { CHECK(market.self_manipulation(inner, 0).value().gain == 1); };
    market.trace(traced, ask).value();
    CHECK(holds == 0);
}

void threads_share_a_market() {
    const twosided::Market market = random_market(4);
    std::vector<std::thread> threads;
    for (int thread = 0; thread < 4; ++thread) {
        threads.emplace_back([&] {
            twosided::Workspace workspace;
            ask_everyone(market, workspace);
            ask_everyone(twosided::Market(market), workspace);
        });
    }
    for (std::thread &thread : threads) thread.join();
    // Each copy is held. On a busy machine, a thread may not find its moment alone on the original.
    CHECK(holds > 4 && holds <= 8);
}

} // namespace

int main() {
    for (const auto test : {a_series_of_questions_holds_once_for_each_state_of_the_market,
                            a_market_that_c_may_be_using_is_held_only_on_request, an_observer_may_ask_questions,
                            threads_share_a_market}) {
        holds = 0;
        test();
    }
}
