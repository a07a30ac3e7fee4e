/* The calls that the JavaScript module makes by itself, recorded in the transcript. */

#include <string.h>

#include "queries.h"
#include "transcript.h"

void hold_run(void) {
    static uint64_t memory[1 << 16];
    const size_t bytes = twosided_held_workspace_size(agents[TWOSIDED_PROPOSERS], agents[TWOSIDED_RECEIVERS]);
    if (bytes > sizeof memory) return;
    memset(memory, 0xa5, bytes);
    given("");
    CALL(hold_run, market, memory, bytes, &workspace);

    uint32_t prefers;
    given("");
    if (CALL(prefers_holding, market, 3, &prefers)) answered("%u", prefers);
    size_t findings, ids;
    given("");
    if (CALL(audit_room, market, &findings, &ids)) answered("[%u,%u]", (uint32_t)findings, (uint32_t)ids);
}

bool grow_market(uint64_t entries) {
    static uint64_t memory[1 << 17];
    size_t bytes;
    given("");
    if (!CALL(market_grown_size, market, entries, entries, &bytes) || bytes > sizeof memory) return false;
    answered("%u", (uint32_t)bytes);
    memset(memory, 0xa5, bytes);
    given("");
    return CALL(market_grow, memory, bytes, market, entries, entries, &market);
}

void find_shortfalls(const twosided_buffer *quotas) {
    static const uint32_t matching[] = {1, TWOSIDED_NONE, 1};
    given("");
    if (CALL(quota_shortfalls, quotas->ids, quotas->len, matching, 3)) answered("%b", quotas);
}

void read_ties(const char *text, uint32_t flags) {
    size_t starts[8];
    uint8_t tied[32];
    twosided_buffer ids = {NULL, 0, 0};
    const uint32_t side = TWOSIDED_RECEIVERS;
    const size_t bytes = strlen(text), count = agents[side] + 1;
    if (twosided_market_get_rows(market, side, &ids, starts)) return;
    given("");
    if (!CALL(text_ties, text, bytes, flags, side, starts, count, tied, ids.len, NULL)) return;
    for (answer.len = 0; answer.len < ids.len; answer.len++) answer.ids[answer.len] = tied[answer.len];
    answered("%b", &answer);
}
