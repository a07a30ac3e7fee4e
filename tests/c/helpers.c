/* The calls that serve bindings and are no query: growing a market, quotas and a file's ties. */

#include <string.h>

#include "fixture.h"

static void a_market_grows_into_exactly_its_memory(void) {
    const twosided_market *market = small_market();
    const size_t bytes = twosided_market_size(3, 4);
    char *memory = dirty(bytes);
    twosided_market **grown = dirty(sizeof *grown);
    EXPECT(NULL_POINTER, twosided_market_grow(NULL, bytes, market, 13, 13, grown));
    EXPECT(NULL_POINTER, twosided_market_grow(memory, bytes, NULL, 13, 13, grown));
    EXPECT(NULL_POINTER, twosided_market_grow(memory, bytes, market, 13, 13, NULL));
    EXPECT(MISALIGNED, twosided_market_grow(memory + 4, bytes - 4, market, 13, 13, grown));
    EXPECT(MEMORY_TOO_SMALL, twosided_market_grow(memory, bytes - 1, market, 13, 13, grown));
    EXPECT(OVERLAP, twosided_market_grow((void *)(uintptr_t)market, bytes, market, 13, 13, grown));
    EXPECT(OVERLAP, twosided_market_grow(memory, bytes, market, 13, 13, (void *)memory));
    CHECK(is_dirty(memory, bytes) && is_dirty(grown, sizeof *grown));

    EXPECT(OK, twosided_market_grow(uninitialised(bytes), bytes, market, 13, 13, grown));
    CHECK(is_small_market(*grown) && is_small_market(market));
}

static void shortfalls_stay_within_the_quotas(void) {
    uint32_t *quotas = memcpy(dirty(12), IDS(2, 0, 3), 12);
    const uint32_t *matching = IDS(0, 3, NONE, 1, 2);
    EXPECT(NULL_POINTER, twosided_quota_shortfalls(NULL, 3, matching, 5));
    EXPECT(NULL_POINTER, twosided_quota_shortfalls(quotas, 3, NULL, 5));
    EXPECT(MISALIGNED, twosided_quota_shortfalls(MISALIGNED(quotas), 2, matching, 5));
    EXPECT(OVERLAP, twosided_quota_shortfalls(quotas, 3, quotas + 2, 1));
    EXPECT(OK, twosided_quota_shortfalls(NULL, 0, matching, 5));
    EXPECT(OK, twosided_quota_shortfalls(quotas, 3, matching, 5));
    CHECK(memcmp(quotas, IDS(1, 0, 2), 12) == 0);
}

static void ties_are_written_only_where_the_starts_fit_the_file(void) {
    static const char file[] = "2 3\n2 (3 1)\n1 2 (1 3)\n1 1 2\n2 1\n3 2 1\n";
    const size_t bytes = sizeof file - 1, *starts = FROZEN(size_t, 0, 3, 5);
    const char *text = frozen_copy(file, bytes);
    uint8_t *tied = dirty(5);
#define READ_TIES(...) twosided_text_ties(text, bytes, __VA_ARGS__, NULL)
    EXPECT(UNKNOWN_FLAG, READ_TIES(1, PROPOSERS, starts, 3, tied, 5));
    EXPECT(UNKNOWN_SIDE, READ_TIES(0, 2, starts, 3, tied, 5));
    EXPECT(NULL_POINTER, READ_TIES(0, PROPOSERS, NULL, 3, tied, 5));
    EXPECT(NULL_POINTER, READ_TIES(0, PROPOSERS, starts, 3, NULL, 5));
    EXPECT(OVERLAP, READ_TIES(0, PROPOSERS, starts, 3, (void *)(uintptr_t)text, 5));
    EXPECT(WRONG_LENGTH, READ_TIES(0, PROPOSERS, NULL, 0, tied, 5));
    EXPECT(WRONG_LENGTH, READ_TIES(0, RECEIVERS, starts, 3, tied, 5));
    EXPECT(WRONG_LENGTH, READ_TIES(0, PROPOSERS, starts, 3, tied, 4));
    EXPECT(WRONG_LENGTH, READ_TIES(0, PROPOSERS, FROZEN(size_t, 0, 2, 5), 3, tied, 5));
    EXPECT(BAD_STARTS, READ_TIES(0, PROPOSERS, FROZEN(size_t, 0, 6, 5), 3, tied, 5));
    CHECK(is_dirty(tied, 5));
    EXPECT(OK, READ_TIES(0, PROPOSERS, starts, 3, tied, 5));
    CHECK(memcmp(tied, FROZEN(uint8_t, 0, 0, 1, 0, 1), 5) == 0);
}

void test_helpers(void) {
    RUN(a_market_grows_into_exactly_its_memory);
    RUN(shortfalls_stay_within_the_quotas);
    RUN(ties_are_written_only_where_the_starts_fit_the_file);
}
