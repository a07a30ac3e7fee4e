/* Matches a 64 x 64 market in static memory and runs every manipulation on it. */

#include <twosided.h>

#include "console.h"

#ifndef AGENTS
#define AGENTS 64
#endif

static uint64_t memory[TWOSIDED_MARKET_SIZE(AGENTS, AGENTS) / 8];
static uint64_t scratch[TWOSIDED_WORKSPACE_SIZE(AGENTS, AGENTS) / 8];
static twosided_market *market;
static twosided_workspace *workspace;

static uint32_t ids[AGENTS];
static twosided_buffer answer = {ids, AGENTS, 0};

#define TRY(call)                              \
    do {                                       \
        const twosided_status failed = (call); \
        if (failed) return failed;             \
    } while (0)

static void show(const char *label, uint64_t number) {
    print_text(label);
    print_text(": ");
    print_number((uint32_t)number);
    print_char('\n');
}

/* Stands in for lists that arrive over a wire. */
static void receive_list(uint32_t *list) {
    static uint32_t state = 1;
    for (uint32_t id = 0; id < AGENTS; id++) {
        state = state * 1664525u + 1013904223u;
        const uint32_t place = (state >> 16) % (id + 1);
        list[id] = list[place];
        list[place] = id;
    }
}

/* A whole side's 32-bit lists would not fit beside the market, so they come one at a time. */
static twosided_status load(uint32_t side) {
    TRY(twosided_market_set_lists(market, side, NULL, 0, NULL));
    for (uint32_t agent = 0; agent < AGENTS; agent++) {
        receive_list(ids);
        TRY(twosided_market_set_list(market, side, agent, ids, AGENTS, NULL));
    }
    return TWOSIDED_OK;
}

/* The receiver and proposer who win her the most as a pair, or 0 and 0 if none gain. */
static twosided_status find_best_pair(twosided_pair *best) {
    uint32_t most = 0;
    *best = (twosided_pair){0, 0};
    for (uint32_t receiver = 0; receiver < AGENTS; receiver++) {
        twosided_receiver_report report;
        TRY(twosided_audit_receivers(market, workspace, receiver, 1, 0, &report));
        if (report.pair.gain > most) {
            most = report.pair.gain;
            *best = (twosided_pair){report.pair.accomplice, receiver};
        }
    }
    return TWOSIDED_OK;
}

static twosided_status manipulate(uint32_t proposer, uint32_t receiver) {
    /* Only the gains are wanted, so the strategy's buffers stay NULL. */
    static twosided_strategy found;
    static twosided_proposer_report report;

    TRY(twosided_attainable_partners(market, workspace, receiver, &answer));
    show("partners she can attain", answer.len);
    TRY(twosided_self_manipulation(market, workspace, receiver, 0, &found));
    show("places she gains alone", found.gain);
    TRY(twosided_accomplice_manipulation(market, workspace, proposer, receiver, 0, &found));
    show("with him as accomplice", found.gain);
    TRY(twosided_pair_manipulation(market, workspace, proposer, receiver, 0, &found));
    show("as a pair", found.gain);
    TRY(twosided_no_regret_set(market, workspace, proposer, &answer));
    show("receivers he can push up", answer.len);
    TRY(twosided_one_for_all(market, workspace, proposer, 0, &found));
    show("places he wins for all", found.gain);
    TRY(twosided_audit_proposers(market, workspace, proposer, 1, 0, &report));
    show("push-ups that takes", report.push_ups);
    return TWOSIDED_OK;
}

static twosided_status run(void) {
    TRY(twosided_market_init(memory, sizeof memory, AGENTS, AGENTS, &market));
    TRY(twosided_workspace_init(scratch, sizeof scratch, AGENTS, AGENTS, &workspace));
    TRY(load(TWOSIDED_PROPOSERS));
    TRY(load(TWOSIDED_RECEIVERS));

    twosided_pair best;
    TRY(find_best_pair(&best));
    TRY(twosided_match(market, workspace, TWOSIDED_PROPOSERS, &answer));
    show("receiver", best.receiver);
    show("proposer", best.proposer);
    show("his partner", ids[best.proposer]);
    return manipulate(best.proposer, best.receiver);
}

int main(void) {
    /* twosided_status_message would add every message to the flash. */
    const twosided_status status = run();
    if (status) show("failed with status", (uint32_t)status);
    return status;
}
