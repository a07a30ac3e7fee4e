/* Checking and explaining an assignment, recorded in the transcript. */

#include "queries.h"
#include "transcript.h"

enum { MOST_IDS = 4096, MOST_TIED = 256, MOST_STANDINGS = 4096 };

static uint32_t ids[3][MOST_IDS];
static twosided_buffer assignment = {ids[0], MOST_IDS, 0}, last = {ids[1], MOST_IDS, 0}, lost = {ids[2], MOST_IDS, 0};
static twosided_standing entries[MOST_STANDINGS];
static twosided_standing_buffer standings = {entries, MOST_STANDINGS, 0};
static uint8_t tied[MOST_TIED];
static twosided_ties ties = {NULL, 0, tied, 0};

static void more_ties(void) {
    more(",{'receivers':[");
    for (size_t entry = 0; entry < ties.receivers_len; entry++) {
        comma(entry);
        more("%u", (uint32_t)tied[entry]);
    }
    more("]}");
}

static void answer_standings(bool succeeded) {
    if (!succeeded) return;
    answered("[");
    for (size_t index = 0; index < standings.len; index++) {
        const twosided_standing *it = &entries[index];
        comma(index);
        more("{'proposer':%u,'receiver':%u,'reason':%u", it->proposer, it->receiver, it->reason);
        more(",'choice':%u,'priority':%u,'weakest':%u}", it->choice, it->priority, it->weakest);
    }
    more("]");
}

/* In a small market, two in three of the receivers' entries are tied with the one before. */
static void make_ties(void) {
    uint64_t count;
    given("%u", TWOSIDED_RECEIVERS);
    if (!CALL(market_entries, market, TWOSIDED_RECEIVERS, &count)) return;
    answered("%g", count);
    ties.receivers_len = count <= MOST_TIED ? (size_t)count : 0;
    for (size_t entry = 0; entry < ties.receivers_len; entry++) tied[entry] = entry % 3 != 0;
}

void review(twosided_pair pair) {
    given("%u", TWOSIDED_PROPOSERS);
    if (!CALL(match, market, workspace, TWOSIDED_PROPOSERS, &assignment)) return;
    answered("%b", &assignment);
    assignment.ids[pair.proposer] = pair.receiver;
    const size_t len = assignment.len;
    make_ties();

    given("%b", &assignment);
    more_ties();
    answer_standings(CALL(check, market, workspace, ids[0], len, &ties, &standings, &fault));

    const uint32_t side = pair.proposer % 2, agent = side ? pair.receiver : pair.proposer;
    given("%b,%u,%u", &assignment, side, agent);
    more_ties();
    answer_standings(CALL(explain, market, workspace, ids[0], len, &ties, side, agent, &standings, &fault));

    given("%b", &assignment);
    more_ties();
    if (CALL(cutoffs, market, workspace, ids[0], len, &ties, &answer, &last, &lost, &fault)) {
        answered("{'filled':%b,'lastAdmitted':%b,'lostTie':%b}", &answer, &last, &lost);
    }

    given("%b", &assignment);
    more_ties();
    answer_ids(CALL(choices, market, workspace, ids[0], len, &ties, &answer, &fault));
}
