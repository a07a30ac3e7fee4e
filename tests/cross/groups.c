/* The calls about groups, recorded in the transcript. */

#include <string.h>

#include "queries.h"
#include "transcript.h"

enum { MOST_MEMBERS = 6, MOST_IDS = 4096 };

static uint64_t block[1 << 17];
static uint32_t members[2][MOST_MEMBERS], ids[6][MOST_IDS];
static twosided_group group = {members[0], 0, members[1], 0};
static twosided_group_strategy found = {{ids[0], MOST_IDS, 0}, {ids[1], MOST_IDS, 0}, {ids[2], MOST_IDS, 0}, 0};
static twosided_buffer spare[3] = {{ids[3], MOST_IDS, 0}, {ids[4], MOST_IDS, 0}, {ids[5], MOST_IDS, 0}};

/* The agent and those who follow by id. */
static size_t enlist(uint32_t side, uint32_t first, uint32_t most) {
    uint32_t len = 0;
    for (; len < most && len < agents[side]; len++) members[side][len] = (first + len) % agents[side];
    return len;
}

static void more_group(void) {
    const twosided_buffer his = {members[0], 0, group.proposers_len}, hers = {members[1], 0, group.receivers_len};
    more("{'proposers':%b,'receivers':%b}", &his, &hers);
}

static void more_lists(const char *name, const twosided_buffer *packed) {
    more("%s:{'map':[", name);
    for (size_t at = 0; at < packed->len; at += 2 + packed->ids[at + 1]) {
        const twosided_buffer list = {packed->ids + at + 2, 0, packed->ids[at + 1]};
        comma(at);
        more("[%u,%b]", packed->ids[at], &list);
    }
    more("]}");
}

static void more_misreport(void) {
    more_lists("proposerLists", &found.proposer_lists);
    more(",");
    more_lists("receiverLists", &found.receiver_lists);
}

static void answer_strategy(void) {
    answered("{'matching':%b,'gain':%g,", &found.matching, found.gain);
    more_misreport();
}

static void replay(uint32_t side) {
    size_t bytes;
    given("");
    if (!CALL(group_what_if_size, market, &bytes) || bytes > sizeof block) return;
    given("{");
    more_misreport();
    more("},%u", side);
    const twosided_buffer his = found.proposer_lists, hers = found.receiver_lists;
    answer_ids(CALL(group_what_if, market, workspace, block, bytes, side, his.ids, his.len, hers.ids, hers.len, &answer, &fault));
}

static void search(uint32_t beneficiary, uint32_t flags) {
    size_t bytes;
    given("");
    if (!CALL(best_for_group_size, market, workspace, &bytes) || bytes > sizeof block) return;
    memset(block, 0xa5, bytes);
    given("");
    more_group();
    more(",{'beneficiary':%u,'flags':%u}", beneficiary, flags);
    if (!CALL(best_for_group, market, workspace, block, bytes, &group, beneficiary, flags, TWOSIDED_GROUP_BUDGET, &found, &fault)) return;
    answer_strategy();
    more("}");
    replay(beneficiary % 2);
}

static void bring_about(const twosided_buffer *matching, uint32_t flags) {
    twosided_obstacle obstacle = {.receivers = spare[1]};
    given("%b,", matching);
    more_group();
    more(",%u", flags);
    if (!CALL(bring_about, market, workspace, matching->ids, matching->len, &group, flags, &found, &obstacle, &fault)) return;
    answer_strategy();
    if (obstacle.kind == TWOSIDED_NO_OBSTACLE) {
        more(",'obstacle':null}");
        return;
    }
    more(",'obstacle':{'kind':%u,'receivers':%b,", obstacle.kind, &obstacle.receivers);
    const char *pair = obstacle.kind == TWOSIDED_CYCLE ? "'pair':null}}" : "'pair':{'proposer':%u,'receiver':%u}}}";
    more(pair, obstacle.pair.proposer, obstacle.pair.receiver);
}

void ask_as_a_group(twosided_pair pair) {
    const uint32_t flags = pair.proposer % 2 ? TWOSIDED_SHORTEN : 0;
    group.proposers_len = enlist(TWOSIDED_PROPOSERS, pair.proposer, pair.receiver % 4);
    group.receivers_len = enlist(TWOSIDED_RECEIVERS, pair.receiver, MOST_MEMBERS);
    search(pair.receiver, flags);
    search(TWOSIDED_NONE, flags ^ TWOSIDED_SHORTEN);

    given("%u", TWOSIDED_RECEIVERS);
    if (!CALL(match, market, workspace, TWOSIDED_RECEIVERS, &spare[0])) return;
    answered("%b", &spare[0]);
    bring_about(&spare[0], flags);

    given("");
    answer_pairs(CALL(best_with_help, market, workspace, &pairs));
    given("");
    if (!CALL(efficient_matching, market, workspace, NULL, 0, TWOSIDED_ALL_CONSENT, &spare[0], &spare[1], &spare[2], &fault)) return;
    answered("{'matching':%b,'movedUp':%b,'waived':%b}", &spare[0], &spare[1], &spare[2]);
    bring_about(&spare[0], flags);
}
