#include <stdio.h>
#include <twosided.h>

enum { N = 3 }; /* Ids start at 0, and lists are best first. */
static const uint32_t proposers[N * N] = {1, 0, 2, /**/ 0, 1, 2, /**/ 0, 1, 2};
static const uint32_t receivers[N * N] = {0, 1, 2, /**/ 1, 0, 2, /**/ 0, 1, 2};
static uint64_t memory[TWOSIDED_MARKET_SIZE(N, N) / 8];
static uint64_t scratch[TWOSIDED_WORKSPACE_SIZE(N, N) / 8];

int main(void) {
    twosided_market *market;
    twosided_workspace *workspace;
    uint32_t partners[N], list[N];
    twosided_buffer matching = {partners, N, 0};
    twosided_strategy best = {.receiver_list = {list, N, 0}};

    twosided_status error;
    if ((error = twosided_market_init(memory, sizeof memory, N, N, &market)) ||
        (error = twosided_workspace_init(scratch, sizeof scratch, N, N, &workspace)) ||
        (error = twosided_market_set_lists(market, TWOSIDED_PROPOSERS, proposers, N, NULL)) ||
        (error = twosided_market_set_lists(market, TWOSIDED_RECEIVERS, receivers, N, NULL)) ||
        (error = twosided_match(market, workspace, TWOSIDED_PROPOSERS, &matching)) ||
        (error = twosided_self_manipulation(market, workspace, 0, 0, &best))) {
        fprintf(stderr, "%s\n", twosided_status_message(error));
        return 1;
    }
    printf("Proposers 0, 1, 2 get receivers %u, %u, %u.\n", partners[0], partners[1], partners[2]);
    printf("Receiver 0 gains %u rank by reporting %u, %u, %u.\n", (unsigned)best.gain,
           list[0], list[1], list[2]);
    return 0;
}
