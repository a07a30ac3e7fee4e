#include "calls.h"

#include <string.h>

#define HANDLES a.market, a.workspace
#define QUERIES(X)                                                                                \
    X(market_count, MARKET | SIDE, NUMBER, a.market, a.side, a.out)                               \
    X(market_get_list, READS | SIDE | PROPOSER, BUFFER, a.market, a.side, a.proposer, a.out)      \
    X(market_get_rank, READS | SIDE | PROPOSER | RECEIVER, NUMBER, a.market, a.side, a.proposer,  \
      a.receiver, a.out)                                                                          \
    X(market_get_seats, MARKET, BUFFER, a.market, a.out)                                          \
    X(match, RUNS | SIDE, BUFFER, HANDLES, a.side, a.out)                                         \
    X(blocking_pairs, RUNS | ARRAY, PAIRS, HANDLES, a.unstable, 3, a.out, a.fault)                \
    X(meet, RUNS | ARRAY, BUFFER, HANDLES, a.stable, IDS(0, 1, 2), 3, a.out, a.fault)             \
    X(join, RUNS | ARRAY, BUFFER, HANDLES, IDS(0, 1, 2), a.stable, 3, a.out, a.fault)             \
    X(what_if, RUNS | MISREPORT, BUFFER, HANDLES, a.misreport, a.out, a.fault)                    \
    X(push_up, RUNS | PROPOSER | ARRAY, BUFFER, HANDLES, a.proposer, a.list, 4, a.out, a.fault)   \
    X(push_down, RUNS | PROPOSER | ARRAY, BUFFER, HANDLES, a.proposer, a.list, 4, a.out, a.fault) \
    X(is_inconspicuous, RUNS | SIDE | PROPOSER | ARRAY, NUMBER, HANDLES, a.side, a.proposer,      \
      a.list, 4, a.out, a.fault)                                                                  \
    X(self_manipulation, RUNS | RECEIVER | FLAGS, STRATEGY, HANDLES, a.receiver, a.flags, a.out)  \
    X(attainable_partners, RUNS | RECEIVER | ONE_SEAT, BUFFER, HANDLES, a.receiver, a.out)        \
    X(accomplice_manipulation, RUNS | PROPOSER | RECEIVER | FLAGS, STRATEGY, HANDLES, a.proposer, \
      a.receiver, a.flags, a.out)                                                                 \
    X(pair_manipulation, RUNS | PROPOSER | RECEIVER | FLAGS, STRATEGY, HANDLES, a.proposer,       \
      a.receiver, a.flags, a.out)                                                                 \
    X(one_for_all, RUNS | PROPOSER | FLAGS, STRATEGY, HANDLES, a.proposer, a.flags, a.out)        \
    X(no_regret_set, RUNS | PROPOSER, BUFFER, HANDLES, a.proposer, a.out)                         \
    X(audit_receivers, RUNS | RECEIVER | FLAGS, HER_REPORT, HANDLES, a.receiver, 1, a.flags,      \
      a.out)                                                                                      \
    X(audit_proposers, RUNS | PROPOSER | FLAGS, HIS_REPORT, HANDLES, a.proposer, 1, a.flags,      \
      a.out)                                                                                      \
    X(trace_log, RUNS | SIDE | MISREPORT, LOG, HANDLES, a.side, a.misreport, a.out, a.fault)      \
    X(proposal_occurs, RUNS | MISREPORT | PROPOSER | RECEIVER, NUMBER, HANDLES, a.misreport,      \
      a.proposer, a.receiver, a.out, a.fault)                                                     \
    X(proposers_of, RUNS | MISREPORT | RECEIVER, BUFFER, HANDLES, a.misreport, a.receiver, a.out, \
      a.fault)                                                                                    \
    X(new_proposals, RUNS | MISREPORT, PAIRS, HANDLES, a.misreport, a.out, a.fault)               \
    X(push_up_chain, RUNS | PROPOSER | RECEIVER, LOG, HANDLES, a.proposer, a.receiver, a.out)     \
    X(market_entries, READS | SIDE, WIDE_NUMBER, a.market, a.side, a.out)                         \
    X(void_applications, READS, WIDE_NUMBER, a.market, a.out)                                     \
    X(market_get_rows, READS | SIDE | EXTRA, BUFFER, a.market, a.side, a.out, a.extra)            \
    X(varying_agents, RUNS | SIDE, BUFFER, HANDLES, a.side, a.out)                                \
    X(market_grown_size, MARKET, BYTES, a.market, 99, 99, a.out)                                  \
    X(audit_room, READS | NEEDS_EXTRA, BYTES, a.market, a.out, a.extra)                           \
    X(prefers_holding, MARKET, NUMBER, a.market, 99, a.out)                                       \
    X(bring_about, RUNS | ARRAY | GROUP | FLAGS | NEEDS_EXTRA, GROUP_STRATEGY, HANDLES, a.stable, \
      3, a.group, a.flags, a.out, a.extra, a.fault)                                               \
    X(best_for_group_size, RUNS, BYTES, HANDLES, a.out)                                           \
    X(best_for_group, RUNS | BLOCK | GROUP | FLAGS, GROUP_STRATEGY, HANDLES, a.block,             \
      a.block_bytes, a.group, NONE, a.flags, TWOSIDED_GROUP_BUDGET, a.out, a.fault)               \
    X(best_with_help, RUNS | TRADE, PAIRS, HANDLES, a.out)                                        \
    X(efficient_matching, RUNS | TRADE | ARRAY | FLAGS | NEEDS_EXTRA, BUFFER, HANDLES, a.stable,  \
      3, a.flags, a.out, a.extra, new_buffer(1), a.fault)                                         \
    X(group_what_if_size, MARKET, BYTES, a.market, a.out)                                         \
    X(group_what_if, RUNS | BLOCK | SIDE | PACKED, BUFFER, HANDLES, a.block, a.block_bytes,       \
      a.side, a.packed, 6, IDS(0, 1, 2), 3, a.out, a.fault)                                       \
    X(check, RUNS | ARRAY | TIES, STANDINGS, HANDLES, a.unstable, 3, a.ties, a.out, a.fault)      \
    X(explain, RUNS | ARRAY | TIES | SIDE | PROPOSER, STANDINGS, HANDLES, a.unstable, 3, a.ties,  \
      a.side, a.proposer, a.out, a.fault)                                                         \
    X(cutoffs, RUNS | ARRAY | TIES | NEEDS_EXTRA, BUFFER, HANDLES, a.stable, 3, a.ties, a.out,    \
      a.extra, new_buffer(4), a.fault)                                                            \
    X(choices, RUNS | ARRAY | TIES, BUFFER, HANDLES, a.stable, 3, a.ties, a.out, a.fault)         \
    X(lattice_size, RUNS, BYTES, HANDLES, a.out)                                                  \
    X(lattice_stable_pairs, LATTICE, PAIRS, a.lattice, a.out)                                     \
    X(lattice_rotation_count, LATTICE, NUMBER, a.lattice, a.out)                                  \
    X(lattice_rotation, LATTICE | RECEIVER | NEEDS_EXTRA, PAIRS, a.lattice, a.receiver, a.out,    \
      a.extra)                                                                                    \
    X(lattice_next, LATTICE | NEEDS_EXTRA, BUFFER, a.lattice, a.out, a.extra)                     \
    X(lattice_count, LATTICE, WIDE_NUMBER, a.lattice, UINT64_MAX, a.out)                          \
    X(lattice_egalitarian, LATTICE | NEEDS_EXTRA, BUFFER, a.lattice, a.out, a.extra)              \
    X(lattice_minimum_regret, LATTICE | NEEDS_EXTRA, BUFFER, a.lattice, a.out, a.extra)

#define DEFINE_CALL(name, uses, output, ...)                                                      \
    static twosided_status call_##name(struct arguments a) { return twosided_##name(__VA_ARGS__); }
QUERIES(DEFINE_CALL)

#define LIST_QUERY(name, uses, output, ...) {#name, call_##name, uses, output},
static const struct query queries[] = {QUERIES(LIST_QUERY)};

void for_each_query(void (*test)(const struct query *)) {
    for (size_t i = 0; i < COUNT(queries); i++) {
        subject = queries[i].name;
        test(&queries[i]);
    }
}

static const size_t ITEM_SIZES[] = {
    [NUMBER] = sizeof(uint32_t),
    [WIDE_NUMBER] = sizeof(uint64_t),
    [BYTES] = sizeof(size_t),
    [BUFFER] = sizeof(uint32_t),
    [PAIRS] = sizeof(twosided_pair),
    [STANDINGS] = sizeof(twosided_standing),
    [GROUP_STRATEGY] = sizeof(uint32_t),
    [LOG] = sizeof(twosided_proposal),
    [STRATEGY] = sizeof(uint32_t),
    [HER_REPORT] = sizeof(twosided_receiver_report),
    [HIS_REPORT] = sizeof(twosided_proposer_report),
};

size_t item_size(enum output output) { return ITEM_SIZES[output]; }

void *output_to(enum output output, void *items, size_t capacity) {
    union {
        twosided_buffer buffer;
        twosided_pair_buffer pairs;
        twosided_standing_buffer standings;
        twosided_group_strategy of_group;
        twosided_proposal_log log;
        twosided_strategy strategy;
    } *out = dirty(sizeof *out);
    const twosided_buffer buffer = {items, capacity, 0};
    switch (output) {
    case BUFFER: out->buffer = buffer; return out;
    case PAIRS: out->pairs = (twosided_pair_buffer){items, capacity, 0}; return out;
    case STANDINGS: out->standings = (twosided_standing_buffer){items, capacity, 0}; return out;
    case GROUP_STRATEGY: out->of_group = (twosided_group_strategy){.matching = buffer}; return out;
    case LOG: out->log = (twosided_proposal_log){items, capacity, 0, 0}; return out;
    case STRATEGY: out->strategy = (twosided_strategy){.matching = buffer}; return out;
    default: return items;
    }
}

static size_t block_size(const struct query *query, const twosided_market *market) {
    size_t bytes;
    if (query->uses & PACKED)
        EXPECT(OK, twosided_group_what_if_size(market, &bytes));
    else
        EXPECT(OK, twosided_best_for_group_size(market, new_workspace(3, 4), &bytes));
    return bytes;
}

static struct arguments arguments_for(const struct query *query, int held) {
    twosided_market *market = query->uses & TRADE ? market_with_a_trade() : small_market();
    twosided_workspace *workspace = held ? hold_run(market) : new_workspace(3, 4);
    freeze(market, market_size(3, 4));
    const size_t block_bytes = query->uses & BLOCK ? block_size(query, market) : 0;
    const uint8_t *tied = FROZEN(uint8_t, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1);
    const uint32_t *list = IDS(3, 0, 1, 2), *her_list = IDS(0, 2, 1);
    return (struct arguments){
        .market = market,
        .workspace = workspace,
        .lattice = new_lattice(market),
        .side = PROPOSERS,
        .proposer = 1,
        .receiver = 0,
        .list = list,
        .stable = IDS(1, 0, 2),
        .unstable = IDS(NONE, 2, 0),
        .misreport = FROZEN(twosided_misreport, {1, 0, list, 4, her_list, 3}),
        .group = FROZEN(twosided_group, {IDS(2), 1, IDS(1, 0), 2}),
        .ties = FROZEN(twosided_ties, {tied, 10, tied, 10}),
        .packed = IDS(1, 4, 3, 0, 1, 2),
        .block = uninitialised(block_bytes),
        .block_bytes = block_bytes,
        .extra = memset(dirty(sizeof(twosided_obstacle)), 0, sizeof(twosided_obstacle)),
    };
}

struct arguments good_arguments(const struct query *query) { return arguments_for(query, 0); }

struct arguments held_arguments(const struct query *query) { return arguments_for(query, 1); }
