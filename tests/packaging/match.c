/* A C user of the installed library. It succeeds if the answer is right. */

#include <twosided.h>

int main(void) {
    static uint64_t memory[TWOSIDED_MARKET_SIZE(2, 2) / 8];
    static uint64_t scratch[TWOSIDED_WORKSPACE_SIZE(2, 2) / 8];
    const uint32_t his[] = {0, 1, 0, 1}, hers[] = {1, 0, 0, 1};
    uint32_t partners[2];
    twosided_buffer matching = {partners, 2, 0};
    twosided_market *market;
    twosided_workspace *workspace;

    return twosided_version_number() != TWOSIDED_VERSION_NUMBER ||
           twosided_market_init(memory, sizeof memory, 2, 2, &market) ||
           twosided_workspace_init(scratch, sizeof scratch, 2, 2, &workspace) ||
           twosided_market_set_lists(market, TWOSIDED_PROPOSERS, his, 2, NULL) ||
           twosided_market_set_lists(market, TWOSIDED_RECEIVERS, hers, 2, NULL) ||
           twosided_match(market, workspace, TWOSIDED_PROPOSERS, &matching) ||
           partners[0] != 1 || partners[1] != 0;
}
