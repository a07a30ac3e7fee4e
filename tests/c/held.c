/* A held run: its memory, and that every query answers from it as from a plain workspace. */

#include <string.h>

#include "calls.h"

static void holding_refuses_each_bad_argument(void) {
    twosided_market *market = small_market();
    const size_t bytes = twosided_held_workspace_size(3, 4);
    char *memory = dirty(bytes);
    twosided_workspace **held = dirty(sizeof *held);
    EXPECT(NULL_POINTER, twosided_hold_run(NULL, memory, bytes, held));
    EXPECT(NULL_POINTER, twosided_hold_run(market, NULL, bytes, held));
    EXPECT(NULL_POINTER, twosided_hold_run(market, memory, bytes, NULL));
    EXPECT(MISALIGNED, twosided_hold_run(market, memory + 4, bytes, held));
    EXPECT(BAD_HANDLE, twosided_hold_run((void *)new_workspace(3, 4), memory, bytes, held));
    EXPECT(MEMORY_TOO_SMALL, twosided_hold_run(market, memory, bytes - 1, held));
    EXPECT(NOT_LOADED, twosided_hold_run(new_market(3, 4), memory, bytes, held));
    EXPECT(OVERLAP, twosided_hold_run(market, market, bytes, held));
    EXPECT(OVERLAP, twosided_hold_run(market, memory, bytes, (void *)market));
    EXPECT(OVERLAP, twosided_hold_run(market, memory, bytes, (void *)(memory + bytes - 8)));
    CHECK(bytes % 8 == 0 && is_dirty(memory, bytes) && is_dirty(held, sizeof *held));
    CHECK(twosided_held_workspace_size(TWOSIDED_MAX_AGENTS + 1, 0) == 0);

    EXPECT(OK, twosided_hold_run(market, memory, bytes, held));
    CHECK((char *)*held == memory && is_small_market(market));
}

static void compare_with_a_plain_workspace(const struct query *query) {
    if (!(query->uses & WORKSPACE)) return;
    const size_t bytes = AMPLE * item_size(query->output);
    void *expected = dirty(bytes);
    struct arguments a = good_arguments(query);
    a.out = output_to(query->output, expected, AMPLE);
    EXPECT(OK, query->call(a));

    /* The second answer follows a failed call, and whatever the first left behind. */
    a = held_arguments(query);
    for (int time = 0; time < 2; time++) {
        void *items = dirty(bytes);
        a.out = output_to(query->output, items, AMPLE);
        EXPECT(OK, query->call(a));
        CHECK(memcmp(items, expected, bytes) == 0);
        a.out = (char *)a.workspace + twosided_held_workspace_size(3, 4) - 8;
        EXPECT(OVERLAP, query->call(a));
    }
}

static void each_query_takes_a_held_run(void) { for_each_query(compare_with_a_plain_workspace); }

static void a_run_is_not_taken_for_another_markets(void) {
    twosided_market *market = small_market();
    twosided_workspace *held = hold_run(market);
    twosided_market *other = small_market();
    EXPECT(OK, twosided_market_set_list(other, RECEIVERS, 0, IDS(0), 1, NULL));
    hold_run(other);
    memcpy(market, other, market_size(3, 4));
    twosided_buffer *matching = new_buffer(3);
    EXPECT(OK, twosided_match(market, held, PROPOSERS, matching));
    CHECK(memcmp(matching->ids, IDS(0, 1, 2), 3 * sizeof *matching->ids) == 0);
}

void test_held(void) {
    RUN(holding_refuses_each_bad_argument);
    RUN(each_query_takes_a_held_run);
    RUN(a_run_is_not_taken_for_another_markets);
}
