/* The calls with the most pointers: the last of them is checked like the first. */

#include <string.h>

#include "fixture.h"

/* Receivers 0 and 1 cut their lists short, and proposer 2 is a member who stays truthful. */
static twosided_status bring_about(const uint32_t *matching, twosided_group_strategy *strategy,
                                   twosided_obstacle *obstacle, twosided_fault *fault) {
    const twosided_group group = {IDS(2), 1, IDS(1, 0), 2};
    return twosided_bring_about(small_market(), new_workspace(3, 4), matching, 3, &group,
                                TWOSIDED_SHORTEN, strategy, obstacle, fault);
}

static void each_of_a_strategys_lists_is_checked(void) {
    const uint32_t *matching = IDS(0, 1, 2);
    twosided_fault *fault = dirty(sizeof *fault);
    twosided_obstacle obstacle = {.receivers = *new_buffer(4)};
    twosided_group_strategy out = {*new_buffer(3), *new_buffer(5), {NULL, 0, 0}, 9};
    EXPECT(OK, bring_about(matching, &out, &obstacle, fault));
    const size_t len = out.receiver_lists.len;
    CHECK(obstacle.kind == TWOSIDED_NO_OBSTACLE && len > 0 && out.gain == 0);

    out = (twosided_group_strategy){*new_buffer(3), *new_buffer(5), *new_buffer(len - 1), 9};
    EXPECT(BUFFER_TOO_SMALL, bring_about(matching, &out, &obstacle, fault));
    out.receiver_lists = (twosided_buffer){out.matching.ids, len, 0};
    EXPECT(OVERLAP, bring_about(matching, &out, &obstacle, fault));
    out.receiver_lists.ids = (uint32_t *)&out.gain;
    EXPECT(OVERLAP, bring_about(matching, &out, &obstacle, fault));
    out.receiver_lists.ids = &obstacle.kind;
    EXPECT(OVERLAP, bring_about(matching, &out, &obstacle, fault));
    CHECK(is_dirty(out.matching.ids, 12) && is_dirty(out.proposer_lists.ids, 20) && out.gain == 9);

    out.receiver_lists = *new_buffer(len);
    EXPECT(OK, bring_about(matching, &out, &obstacle, fault));
    CHECK(memcmp(out.matching.ids, matching, 12) == 0);
    CHECK(!is_dirty(out.receiver_lists.ids + len - 1, 4));
}

/* Without a group, the receivers' best matching is stable but is not the outcome. */
static void a_cycle_needs_room_for_its_receivers(void) {
    const twosided_market *market = small_market();
    twosided_workspace *workspace = new_workspace(3, 4);
    twosided_group_strategy out = {0};
    for (size_t capacity = 1; capacity <= 2; capacity++) {
        twosided_obstacle obstacle = {9, {9, 9}, *new_buffer(capacity)};
        const twosided_status status = twosided_bring_about(market, workspace, IDS(0, 1, 2), 3,
                                                            NULL, 0, &out, &obstacle, NULL);
        CHECK(status == (capacity == 2 ? TWOSIDED_OK : TWOSIDED_BUFFER_TOO_SMALL));
        CHECK(obstacle.receivers.len == 2 && obstacle.kind == (capacity == 2 ? TWOSIDED_CYCLE : 9));
    }
}

static twosided_status best_for(twosided_group group, uint32_t beneficiary, twosided_fault *fault) {
    twosided_group_strategy out = {0};
    return twosided_best_for_group(small_market(), new_workspace(3, 4), dirty(4096), 4096, &group,
                                   beneficiary, 0, TWOSIDED_GROUP_BUDGET, &out, fault);
}

static void a_bad_group_is_located(void) {
    const twosided_group twice = {IDS(2, 0, 2), 3, NULL, 0}, unknown = {NULL, 0, IDS(0, 4), 2};
    EXPECT_AT(DUPLICATE_ID, best_for(twice, NONE, fault), PROPOSERS, NONE, 2, 2);
    EXPECT_AT(ID_OUT_OF_RANGE, best_for(unknown, NONE, fault), RECEIVERS, NONE, 1, 4);
    EXPECT_AT(ID_OUT_OF_RANGE, best_for((twosided_group){0}, 4, fault), RECEIVERS, 4, NONE, NONE);
}

static void the_last_of_three_buffers_is_checked(void) {
    const twosided_market *market = market_with_a_trade();
    twosided_workspace *workspace = new_workspace(3, 4);
    twosided_fault *fault = dirty(sizeof *fault);
    const uint32_t *ids = IDS(1, 0, 2);
    const twosided_ties ties = {FROZEN(uint8_t, [8] = 1), 9, FROZEN(uint8_t, [11] = 1), 12};
    twosided_buffer *first = new_buffer(4), *second = new_buffer(4);
    const struct {
        twosided_buffer *last;
        twosided_status status;
    } cases[] = {{NULL, TWOSIDED_NULL_POINTER},
                 {new_buffer(0), TWOSIDED_BUFFER_TOO_SMALL},
                 {second, TWOSIDED_OVERLAP},
                 {&(twosided_buffer){second->ids + 1, 4, 0}, TWOSIDED_OVERLAP}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK(twosided_efficient_matching(market, workspace, ids, 3, 0, first, second,
                                          cases[i].last, fault) == cases[i].status);
        CHECK(twosided_cutoffs(market, workspace, ids, 3, &ties, first, second, cases[i].last,
                               fault) == cases[i].status);
        CHECK(is_dirty(first->ids, 16) && is_dirty(second->ids, 16));
    }
}

void test_groups(void) {
    RUN(each_of_a_strategys_lists_is_checked);
    RUN(a_cycle_needs_room_for_its_receivers);
    RUN(a_bad_group_is_located);
    RUN(the_last_of_three_buffers_is_checked);
}
