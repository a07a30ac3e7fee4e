/* Every query, with each of its arguments spoiled in turn. */

#include "calls.h"

/* If the query uses what `change` spoils, it must give `status` and write nothing. */
#define REFUSES(used, status, change)                                                             \
    do {                                                                                          \
        if ((query->uses & (used)) != (used)) break;                                              \
        struct arguments a = good;                                                                \
        change;                                                                                   \
        EXPECT(status, query->call(a));                                                           \
        CHECK(is_dirty(items, bytes));                                                            \
    } while (0)

static void spoil_each_argument(const struct query *query) {
    size_t bytes = AMPLE * item_size(query->output);
    void *items = dirty(bytes);
    struct arguments good = good_arguments(query);
    good.out = output_to(query->output, items, AMPLE);

    REFUSES(MARKET, NULL_POINTER, a.market = NULL);
    REFUSES(MARKET, MISALIGNED, a.market = MISALIGNED(a.market));
    REFUSES(MARKET, BAD_HANDLE, a.market = (void *)a.workspace);
    REFUSES(MARKET, BAD_HANDLE, a.market = dirty(twosided_market_size(0, 0)));
    REFUSES(LISTS, NOT_LOADED, a.market = new_market(3, 4));

    REFUSES(WORKSPACE, NULL_POINTER, a.workspace = NULL);
    REFUSES(WORKSPACE, MISALIGNED, a.workspace = MISALIGNED(a.workspace));
    REFUSES(WORKSPACE, BAD_HANDLE, a.workspace = (void *)small_market());
    REFUSES(WORKSPACE, BAD_HANDLE, a.workspace = dirty(twosided_workspace_size(0, 0)));
    REFUSES(WORKSPACE, WORKSPACE_TOO_SMALL, a.workspace = new_workspace(2, 9));
    REFUSES(WORKSPACE, WORKSPACE_TOO_SMALL, a.workspace = new_workspace(9, 3));

    REFUSES(LATTICE, NULL_POINTER, a.lattice = NULL);
    REFUSES(LATTICE, MISALIGNED, a.lattice = (void *)((char *)a.lattice + 4));
    REFUSES(LATTICE, BAD_HANDLE, a.lattice = (void *)a.workspace);
    REFUSES(LATTICE, BAD_HANDLE, a.lattice = dirty(8));
    REFUSES(MARKET, BAD_HANDLE, a.market = (void *)a.lattice);
    REFUSES(WORKSPACE, BAD_HANDLE, a.workspace = (void *)a.lattice);

    REFUSES(SIDE, UNKNOWN_SIDE, a.side = 2);
    REFUSES(PROPOSER, ID_OUT_OF_RANGE, a.proposer = 3);
    REFUSES(PROPOSER, ID_OUT_OF_RANGE, a.proposer = NONE);
    REFUSES(RECEIVER, ID_OUT_OF_RANGE, a.receiver = 4);
    REFUSES(RECEIVER, ID_OUT_OF_RANGE, a.receiver = NONE);
    REFUSES(ONE_SEAT, UNSUPPORTED, a.receiver = 3);
    REFUSES(FLAGS, UNKNOWN_FLAG, a.flags = TWOSIDED_WITH_SEATS);
    REFUSES(FLAGS, UNKNOWN_FLAG, a.flags = 1u << 31);

    REFUSES(ARRAY, NULL_POINTER, a.list = a.stable = a.unstable = NULL);
    REFUSES(ARRAY, MISALIGNED, a.list = a.stable = a.unstable = MISALIGNED(a.list));
    REFUSES(ARRAY, ID_OUT_OF_RANGE, a.list = a.stable = a.unstable = IDS(1, 0, 4, 2));

#define LIE(...) a.misreport = FROZEN(twosided_misreport, {__VA_ARGS__})
    REFUSES(MISREPORT, MISALIGNED, a.misreport = MISALIGNED(a.misreport));
    REFUSES(MISREPORT, NULL_POINTER, LIE(1, NONE, NULL, 4, NULL, 0));
    REFUSES(MISREPORT, TOO_LARGE, LIE(NONE, 0, NULL, 0, good.stable, SIZE_MAX));
    REFUSES(MISREPORT, ID_OUT_OF_RANGE, LIE(3, NONE, good.list, 4, NULL, 0));
    REFUSES(MISREPORT, NOT_A_REORDERING, LIE(1, 0, good.stable, 3, good.stable, 3));

#define MEMBERS(...) a.group = FROZEN(twosided_group, {__VA_ARGS__})
    REFUSES(GROUP, MISALIGNED, a.group = MISALIGNED(a.group));
    REFUSES(GROUP, NULL_POINTER, MEMBERS(NULL, 1, NULL, 0));
    REFUSES(GROUP, TOO_LARGE, MEMBERS(NULL, 0, good.list, SIZE_MAX));
    REFUSES(GROUP, ID_OUT_OF_RANGE, MEMBERS(IDS(3), 1, NULL, 0));
    REFUSES(GROUP, DUPLICATE_ID, MEMBERS(NULL, 0, IDS(1, 1), 2));

#define TIED(...) a.ties = FROZEN(twosided_ties, {__VA_ARGS__})
    REFUSES(TIES, MISALIGNED, a.ties = MISALIGNED(a.ties));
    REFUSES(TIES, NULL_POINTER, TIED(NULL, 10, NULL, 0));
    REFUSES(TIES, WRONG_LENGTH, TIED(NULL, 0, FROZEN(uint8_t, [8] = 1), 9));

    REFUSES(PACKED, NULL_POINTER, a.packed = NULL);
    REFUSES(PACKED, MISALIGNED, a.packed = MISALIGNED(a.packed));
    REFUSES(PACKED, WRONG_LENGTH, a.packed = IDS(1, NONE, 3, 0, 1, 2));
    REFUSES(PACKED, ID_OUT_OF_RANGE, a.packed = IDS(3, 4, 3, 0, 1, 2));
    REFUSES(PACKED, DUPLICATE_ID, a.packed = IDS(1, 1, 0, 1, 1, 2));
    REFUSES(PACKED, NOT_A_REORDERING, a.packed = IDS(0, 4, 3, 0, 1, 2));

    REFUSES(BLOCK, NULL_POINTER, a.block = NULL);
    REFUSES(BLOCK, MISALIGNED, a.block = (char *)a.block + 4);
    for (size_t fewer = 0; fewer < good.block_bytes; fewer += 8)
        REFUSES(BLOCK, MEMORY_TOO_SMALL, a.block = dirty(a.block_bytes = fewer));

    REFUSES(NEEDS_EXTRA, NULL_POINTER, a.extra = NULL);
    REFUSES(EXTRA, MISALIGNED, a.extra = MISALIGNED(a.extra));
    REFUSES(0, NULL_POINTER, a.out = NULL);
    REFUSES(0, MISALIGNED, a.out = MISALIGNED(a.out));
    REFUSES(0, MISALIGNED, a.out = output_to(query->output, MISALIGNED(items), AMPLE - 1));

    EXPECT(OK, query->call(good));
}

static void each_query_refuses_each_bad_argument(void) { for_each_query(spoil_each_argument); }

static size_t answer_len(enum output output, const void *out) {
    if (output == PAIRS) return ((const twosided_pair_buffer *)out)->len;
    if (output == STANDINGS) return ((const twosided_standing_buffer *)out)->len;
    return ((const twosided_buffer *)out)->len;
}

static void vary_the_capacity(const struct query *query) {
    enum output output = query->output;
    if (output == LOG || output > STRATEGY) return;
    struct arguments a = good_arguments(query);
    a.out = output_to(output, NULL, 0);
    EXPECT(OK, query->call(a));
    size_t len = answer_len(output, a.out), item = item_size(output);
    CHECK(len > 0);

    void *items = dirty((len - 1) * item);
    a.out = output_to(output, items, len - 1);
    EXPECT(BUFFER_TOO_SMALL, query->call(a));
    CHECK(answer_len(output, a.out) == len && is_dirty(items, (len - 1) * item));

    char *exact = dirty(len * item);
    a.out = output_to(output, exact, len);
    EXPECT(OK, query->call(a));
    CHECK(answer_len(output, a.out) == len && !is_dirty(exact + (len - 1) * item, item));
}

static void each_buffer_may_be_absent_or_exact_but_not_short(void) {
    for_each_query(vary_the_capacity);
}

void test_queries(void) {
    RUN(each_query_refuses_each_bad_argument);
    RUN(each_buffer_may_be_absent_or_exact_but_not_short);
}
