/* Every query behind one signature, so that a test can be put to them all. */

#ifndef CALLS_H
#define CALLS_H

#include "fixture.h"

struct arguments {
    const twosided_market *market;
    twosided_workspace *workspace;
    twosided_lattice *lattice;
    uint32_t side, proposer, receiver, flags;
    /* The proposer's list reordered, a stable matching, and an unstable one. */
    const uint32_t *list, *stable, *unstable;
    const twosided_misreport *misreport;
    const twosided_group *group;
    const twosided_ties *ties;
    /* The proposer's list reordered, packed after its owner and its length. */
    const uint32_t *packed;
    /* Scratch memory for one call, of just the size that the call asks for. */
    void *block;
    size_t block_bytes;
    /* One of the structs that hold output arrays, or for some queries the array itself. */
    void *out;
    /* A second output: zeroed room for a few numbers, or for a buffer that only counts. */
    void *extra;
    twosided_fault *fault;
};

enum uses {
    MARKET = 1 << 0,
    WORKSPACE = 1 << 1,
    LATTICE = 1 << 2,
    LISTS = 1 << 3,
    SIDE = 1 << 4,
    PROPOSER = 1 << 5,
    RECEIVER = 1 << 6,
    ONE_SEAT = 1 << 7,
    FLAGS = 1 << 8,
    ARRAY = 1 << 9,
    MISREPORT = 1 << 10,
    EXTRA = 1 << 11,
    NEEDS_EXTRA = EXTRA | 1 << 12,
    GROUP = 1 << 13,
    TIES = 1 << 14,
    PACKED = 1 << 15,
    BLOCK = 1 << 16,
    /* Its answer is empty unless two proposers would gain by trading partners. */
    TRADE = 1 << 17,
    READS = MARKET | LISTS,
    RUNS = READS | WORKSPACE,
};

/* Those up to STRATEGY are structs that point to the answer. */
enum output {
    BUFFER,
    PAIRS,
    STANDINGS,
    LOG,
    GROUP_STRATEGY,
    STRATEGY,
    NUMBER,
    WIDE_NUMBER,
    BYTES,
    HER_REPORT,
    HIS_REPORT,
};

struct query {
    const char *name;
    twosided_status (*call)(struct arguments);
    unsigned uses;
    enum output output;
};

void for_each_query(void (*test)(const struct query *));

/* Good arguments for the query on the small market, but for `out`. The market is
   read-only, so a query that wrote to it would fault. */
struct arguments good_arguments(const struct query *query);
/* The same, with a workspace that holds the market's run. */
struct arguments held_arguments(const struct query *query);

/* More items than any answer has. */
enum { AMPLE = 12 };
size_t item_size(enum output output);

/* What to pass for an answer to go to `items`. */
void *output_to(enum output output, void *items, size_t capacity);

#endif
