/* Exactly sized memory for the suite, and the market that most tests use. */

#ifndef FIXTURE_H
#define FIXTURE_H

#include "check.h"

#define NONE TWOSIDED_NONE
#define PROPOSERS TWOSIDED_PROPOSERS
#define RECEIVERS TWOSIDED_RECEIVERS

/* Runs a test with its memory at the start of a page, at the end, and on the heap,
   where AddressSanitizer and valgrind watch both ends; each with dense markets and
   with sparse ones. Frees it all afterwards. */
void run_test(const char *name, void (*test)(void));
#define RUN(test) run_test(#test, test)

void *dirty(size_t bytes);
int is_dirty(const void *block, size_t bytes);
/* As `dirty`, but left uninitialised on the heap, for valgrind to follow. */
void *uninitialised(size_t bytes);
/* From now on a write faults, unless the block is on the heap. */
void freeze(void *block, size_t bytes);
const void *frozen_copy(const void *source, size_t bytes);

#define FROZEN(type, ...)                                                                         \
    ((const type *)frozen_copy((const type[]){__VA_ARGS__}, sizeof((const type[]){__VA_ARGS__})))
#define IDS(...) FROZEN(uint32_t, __VA_ARGS__)
#define MISALIGNED(pointer) ((void *)((uintptr_t)(pointer) + 1))

/* In the storage of this pass. A sparse market has room for complete lists. */
size_t market_size(uint32_t proposers, uint32_t receivers);
twosided_status market_init(void *memory, size_t bytes, uint32_t proposers, uint32_t receivers,
                            twosided_market **market);
twosided_market *new_market(uint32_t proposers, uint32_t receivers);
twosided_workspace *new_workspace(uint32_t proposers, uint32_t receivers);
twosided_workspace *hold_run(twosided_market *market);
size_t lattice_size(const twosided_market *market);
twosided_lattice *new_lattice(const twosided_market *market);
twosided_buffer *new_buffer(size_t capacity);

/*
 * Proposer 0: 1 0 2      Receiver 0: 0 1 2
 *          1: 0 1 2 3             1: 1 0 2
 *          2: 0 1 2               2: 0 1 2
 *                                 3: 0, with two seats
 *
 * The proposers' matching is 1 0 2, and the receivers' is 0 1 2.
 */
twosided_market *small_market(void);
/* As large, with the same matching, in which proposers 0 and 1 would both gain by trading. */
twosided_market *market_with_a_trade(void);
void load_small_side(twosided_market *market, uint32_t side);
/* Whether every list and seat is still that of `small_market`. */
int is_small_market(const twosided_market *market);

void test_memory(void);
void test_loads(void);
void test_rows(void);
void test_queries(void);
void test_answers(void);
void test_findings(void);
void test_overlaps(void);
void test_lattice(void);
void test_held(void);
void test_groups(void);
void test_helpers(void);
void test_threads(void);

#endif
