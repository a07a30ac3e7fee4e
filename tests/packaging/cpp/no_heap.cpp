// The fixed types with no heap. It is linked as C, so a use of `new` would not link.
// Given an argument, it asks for the value of a failure.

#include "check.hpp"

static twosided::FixedMarket<3, 3> market;
static twosided::FixedWorkspace<3, 3> workspace;

int main(int argc, char **) {
    market = small_market<decltype(market)>();
    market.set_ranks(Side::receivers, {0, 1, 2, 1, 0, 2, 0, 1, 2}, 3).value();
    CHECK(gives(market.match(workspace), {1, 0, 2}));
    CHECK(market.self_manipulation(workspace, 0).value().gain == 1);
    CHECK(market.audit_receivers(workspace).value()[0].alone.gain == 1);
    using Pairs = twosided::FixedVector<twosided::Pair, 9>;
    CHECK(market.blocking_pairs<Pairs>(workspace, {2, 1, 0}).value().size() == 2);
    Id proposals = 0;
    market.trace(workspace, [&](const twosided::Proposal &) { ++proposals; }).value();
    CHECK(proposals == 5);

    const auto failed = market.read_text("1 1\n1 ?\n1 1\n");
    CHECK(fails(failed, TWOSIDED_TEXT_SYNTAX));
    if (argc > 1) failed.value();
}
