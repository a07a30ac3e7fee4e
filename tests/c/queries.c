/* Every query, with each of its arguments spoiled in turn. */

#include "fixture.h"

/* Good arguments for any query on the small market. */
struct arguments {
    const twosided_market *market;
    twosided_workspace *workspace;
    uint32_t side, proposer, receiver, flags;
    /* The proposer's list reordered, a stable matching, and an unstable one. */
    const uint32_t *list, *stable, *unstable;
    const twosided_misreport *misreport;
    /* One of the structs that hold output arrays, or for some queries the array itself. */
    void *out;
};

enum uses {
    WORKSPACE = 1 << 0,
    LISTS = 1 << 1,
    SIDE = 1 << 2,
    PROPOSER = 1 << 3,
    RECEIVER = 1 << 4,
    ONE_SEAT = 1 << 5,
    FLAGS = 1 << 6,
    ARRAY = 1 << 7,
    MISREPORT = 1 << 8,
    RUNS = WORKSPACE | LISTS,
    HER = RECEIVER | ONE_SEAT,
};

enum output { NUMBER, BUFFER, PAIRS, LOG, STRATEGY, HER_REPORT, HIS_REPORT };

#define HANDLES a.market, a.workspace
#define QUERIES(X)                                                                                \
    X(market_count, SIDE, NUMBER, a.market, a.side, a.out)                                        \
    X(market_get_list, LISTS | SIDE | PROPOSER, BUFFER, a.market, a.side, a.proposer, a.out)      \
    X(market_get_rank, LISTS | SIDE | PROPOSER | RECEIVER, NUMBER, a.market, a.side, a.proposer,  \
      a.receiver, a.out)                                                                          \
    X(market_get_seats, 0, BUFFER, a.market, a.out)                                               \
    X(match, RUNS | SIDE, BUFFER, HANDLES, a.side, a.out)                                         \
    X(blocking_pairs, RUNS | ARRAY, PAIRS, HANDLES, a.unstable, 3, a.out, NULL)                   \
    X(meet, RUNS | ARRAY, BUFFER, HANDLES, a.stable, IDS(0, 1, 2), 3, a.out, NULL)                \
    X(join, RUNS | ARRAY, BUFFER, HANDLES, IDS(0, 1, 2), a.stable, 3, a.out, NULL)                \
    X(what_if, RUNS | MISREPORT, BUFFER, HANDLES, a.misreport, a.out, NULL)                       \
    X(push_up, RUNS | PROPOSER | ARRAY, BUFFER, HANDLES, a.proposer, a.list, 4, a.out, NULL)      \
    X(push_down, RUNS | PROPOSER | ARRAY, BUFFER, HANDLES, a.proposer, a.list, 4, a.out, NULL)    \
    X(is_inconspicuous, RUNS | SIDE | PROPOSER | ARRAY, NUMBER, HANDLES, a.side, a.proposer,      \
      a.list, 4, a.out, NULL)                                                                     \
    X(self_manipulation, RUNS | HER | FLAGS, STRATEGY, HANDLES, a.receiver, a.flags, a.out)       \
    X(attainable_partners, RUNS | HER, BUFFER, HANDLES, a.receiver, a.out)                        \
    X(accomplice_manipulation, RUNS | PROPOSER | HER | FLAGS, STRATEGY, HANDLES, a.proposer,      \
      a.receiver, a.flags, a.out)                                                                 \
    X(pair_manipulation, RUNS | PROPOSER | HER | FLAGS, STRATEGY, HANDLES, a.proposer,            \
      a.receiver, a.flags, a.out)                                                                 \
    X(one_for_all, RUNS | PROPOSER | FLAGS, STRATEGY, HANDLES, a.proposer, a.flags, a.out)        \
    X(no_regret_set, RUNS | PROPOSER, BUFFER, HANDLES, a.proposer, a.out)                         \
    X(audit_receivers, RUNS | RECEIVER | FLAGS, HER_REPORT, HANDLES, a.receiver, 1, a.flags,      \
      a.out)                                                                                      \
    X(audit_proposers, RUNS | PROPOSER | FLAGS, HIS_REPORT, HANDLES, a.proposer, 1, a.flags,      \
      a.out)                                                                                      \
    X(trace_log, RUNS | SIDE | MISREPORT, LOG, HANDLES, a.side, a.misreport, a.out, NULL)         \
    X(proposal_occurs, RUNS | MISREPORT | PROPOSER | RECEIVER, NUMBER, HANDLES, a.misreport,      \
      a.proposer, a.receiver, a.out, NULL)                                                        \
    X(proposers_of, RUNS | MISREPORT | RECEIVER, BUFFER, HANDLES, a.misreport, a.receiver, a.out, \
      NULL)                                                                                       \
    X(new_proposals, RUNS | MISREPORT, PAIRS, HANDLES, a.misreport, a.out, NULL)                  \
    X(push_up_chain, RUNS | PROPOSER | RECEIVER, LOG, HANDLES, a.proposer, a.receiver, a.out)

#define DEFINE_CALL(name, uses, output, ...)                                                      \
    static twosided_status name(struct arguments a) { return twosided_##name(__VA_ARGS__); }
QUERIES(DEFINE_CALL)

#define LIST_QUERY(name, uses, output, ...) {#name, name, uses, output},
static const struct query {
    const char *name;
    twosided_status (*call)(struct arguments);
    unsigned uses;
    enum output output;
} queries[] = {QUERIES(LIST_QUERY)};

static const size_t ITEM_SIZES[] = {
    [NUMBER] = sizeof(uint32_t),
    [BUFFER] = sizeof(uint32_t),
    [PAIRS] = sizeof(twosided_pair),
    [LOG] = sizeof(twosided_proposal),
    [STRATEGY] = sizeof(uint32_t),
    [HER_REPORT] = sizeof(twosided_receiver_report),
    [HIS_REPORT] = sizeof(twosided_proposer_report),
};

enum { AMPLE = 12 };

/* What to pass for an answer to go to `items`. */
static void *output_to(enum output output, void *items, size_t capacity) {
    union {
        twosided_buffer buffer;
        twosided_pair_buffer pairs;
        twosided_proposal_log log;
        twosided_strategy strategy;
    } *out = dirty(sizeof *out);
    const twosided_buffer buffer = {items, capacity, 0};
    switch (output) {
    case BUFFER: out->buffer = buffer; return out;
    case PAIRS: out->pairs = (twosided_pair_buffer){items, capacity, 0}; return out;
    case LOG: out->log = (twosided_proposal_log){items, capacity, 0, 0}; return out;
    case STRATEGY: out->strategy = (twosided_strategy){.matching = buffer}; return out;
    default: return items;
    }
}

/* The market is read-only, so a query that wrote to it would fault. */
static struct arguments good_arguments(void) {
    twosided_market *market = small_market();
    freeze(market, twosided_market_size(3, 4));
    const uint32_t *list = IDS(3, 0, 1, 2), *her_list = IDS(0, 2, 1);
    return (struct arguments){
        .market = market,
        .workspace = new_workspace(3, 4),
        .side = PROPOSERS,
        .proposer = 1,
        .receiver = 0,
        .list = list,
        .stable = IDS(1, 0, 2),
        .unstable = IDS(NONE, 2, 0),
        .misreport = FROZEN(twosided_misreport, {1, 0, list, 4, her_list, 3}),
    };
}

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
    size_t bytes = AMPLE * ITEM_SIZES[query->output];
    void *items = dirty(bytes);
    struct arguments good = good_arguments();
    good.out = output_to(query->output, items, AMPLE);

    REFUSES(0, NULL_POINTER, a.market = NULL);
    REFUSES(0, MISALIGNED, a.market = MISALIGNED(a.market));
    REFUSES(0, BAD_HANDLE, a.market = (void *)a.workspace);
    REFUSES(0, BAD_HANDLE, a.market = dirty(twosided_market_size(0, 0)));
    REFUSES(LISTS, NOT_LOADED, a.market = new_market(3, 4));

    REFUSES(WORKSPACE, NULL_POINTER, a.workspace = NULL);
    REFUSES(WORKSPACE, MISALIGNED, a.workspace = MISALIGNED(a.workspace));
    REFUSES(WORKSPACE, BAD_HANDLE, a.workspace = (void *)small_market());
    REFUSES(WORKSPACE, BAD_HANDLE, a.workspace = dirty(twosided_workspace_size(0, 0)));
    REFUSES(WORKSPACE, WORKSPACE_TOO_SMALL, a.workspace = new_workspace(2, 9));
    REFUSES(WORKSPACE, WORKSPACE_TOO_SMALL, a.workspace = new_workspace(9, 3));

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
    REFUSES(MISREPORT, NOT_A_REORDERING, LIE(1, 0, good.list, 4, good.stable, 2));

    REFUSES(0, NULL_POINTER, a.out = NULL);
    REFUSES(0, MISALIGNED, a.out = MISALIGNED(a.out));
    REFUSES(0, MISALIGNED, a.out = output_to(query->output, MISALIGNED(items), AMPLE - 1));

    EXPECT(OK, query->call(good));
}

static void each_query_refuses_each_bad_argument(void) {
    for (size_t i = 0; i < COUNT(queries); i++) {
        subject = queries[i].name;
        spoil_each_argument(&queries[i]);
    }
}

static size_t answer_len(enum output output, const void *out) {
    if (output == PAIRS) return ((const twosided_pair_buffer *)out)->len;
    return ((const twosided_buffer *)out)->len;
}

static void each_buffer_may_be_absent_or_exact_but_not_short(void) {
    for (const struct query *query = queries; query < queries + COUNT(queries); query++) {
        enum output output = query->output;
        if (output != BUFFER && output != PAIRS && output != STRATEGY) continue;
        subject = query->name;
        struct arguments a = good_arguments();
        a.out = output_to(output, NULL, 0);
        EXPECT(OK, query->call(a));
        size_t len = answer_len(output, a.out), item = ITEM_SIZES[output];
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
}

void test_queries(void) {
    RUN(each_query_refuses_each_bad_argument);
    RUN(each_buffer_may_be_absent_or_exact_but_not_short);
}
