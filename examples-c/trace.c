/* Prints every proposal of a run: first with the true lists, then with one receiver's misreport. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <twosided.h>

enum { N = 3 };
static const uint32_t proposers[N * N] = {1, 0, 2, /**/ 0, 1, 2, /**/ 0, 1, 2};
static const uint32_t receivers[N * N] = {0, 1, 2, /**/ 1, 0, 2, /**/ 0, 1, 2};
static uint64_t memory[TWOSIDED_MARKET_SIZE(N, N) / 8];
static uint64_t scratch[TWOSIDED_WORKSPACE_SIZE(N, N) / 8];

static void check(twosided_status status) {
    if (status != TWOSIDED_OK) {
        fprintf(stderr, "trace: %s\n", twosided_status_message(status));
        exit(EXIT_FAILURE);
    }
}

/* `context` is whatever the caller gave twosided_trace: here, the count of proposals so far. */
static void print_proposal(void *context, const twosided_proposal *proposal) {
    unsigned *count = context;
    printf("%3u. proposer %" PRIu32 " asks receiver %" PRIu32, ++*count, proposal->from, proposal->to);
    if (proposal->rejected == TWOSIDED_NONE)
        puts(", and is held");
    else if (proposal->rejected == proposal->from)
        puts(", and is turned away");
    else
        printf(", and is held instead of proposer %" PRIu32 "\n", proposal->rejected);
}

static void print_run(const twosided_market *market, twosided_workspace *workspace,
                      const twosided_misreport *misreport) {
    unsigned count = 0;
    check(twosided_trace(market, workspace, TWOSIDED_PROPOSERS, misreport, print_proposal, &count, NULL));
}

int main(void) {
    twosided_market *market;
    twosided_workspace *workspace;
    check(twosided_market_init(memory, sizeof memory, N, N, &market));
    check(twosided_workspace_init(scratch, sizeof scratch, N, N, &workspace));
    check(twosided_market_set_lists(market, TWOSIDED_PROPOSERS, proposers, N, NULL));
    check(twosided_market_set_lists(market, TWOSIDED_RECEIVERS, receivers, N, NULL));

    puts("With the true lists:");
    print_run(market, workspace, NULL);

    const uint32_t list[N] = {0, 2, 1};
    const twosided_misreport misreport = {
        .proposer = TWOSIDED_NONE, .receiver = 0, .receiver_list = list, .receiver_len = N};
    puts("When receiver 0 reports 0, 2, 1:");
    print_run(market, workspace, &misreport);
    return 0;
}
