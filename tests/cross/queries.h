/* Every query of the library, recorded in the transcript. */

#ifndef QUERIES_H
#define QUERIES_H

#include <stdbool.h>
#include <twosided.h>

/* A side of this size needs 32-bit cells. */
enum { WIDEST = 65600 };

/* The market that the queries ask about. */
extern twosided_market *market;
extern twosided_workspace *workspace;
extern uint32_t agents[2];

/* Room for an answer, and the ways to record it. */
extern twosided_buffer answer;
extern twosided_pair_buffer pairs;
void answer_ids(bool succeeded);
void answer_pairs(bool succeeded);
void more_pairs(void);
void more_starts(const size_t *starts, uint32_t rows);

#define DENSE UINT64_MAX

/* Makes an unloaded market and its workspace, in dirty memory: DENSE, or sparse with these entries a side. */
bool start_market(uint32_t proposers, uint32_t receivers, uint64_t entries);

/* Reads back an agent's list and a rank in it, and the seats. */
void inspect(uint32_t side, uint32_t agent, uint32_t other);

/* Counts a side's entries, and reads back its rows if they are few. */
void inspect_side(uint32_t side);

/* Puts every question to the market's lattice. */
void map_lattice(void);

/* Both sides' matchings, their meet and join, and both traces. */
void analyse(void);

/* Reports on at most `count` agents of each side. Returns a pair who gain, or else `first`. */
twosided_pair audit(twosided_pair first, uint32_t count);

/* The receiver's partner: truthful, alone, with the accomplice, with regret, as a pair, as a stable pair. */
typedef struct {
    uint32_t by_kind[6];
} partners;

/* Runs every manipulation. */
partners manipulate(twosided_pair pair);

/* Follows the proposals under the pair's best misreport, and edits the proposer's list. */
void track(twosided_pair pair);

/* Puts every question about groups to one that has the pair's receiver in it. */
void ask_as_a_group(twosided_pair pair);

/* Checks and explains the truthful matching, after assigning the pair to each other. */
void review(twosided_pair pair);

/* From now on the workspace holds the market's run. */
void hold_run(void);

/* Moves the market to memory with room for so many entries a side. */
bool grow_market(uint64_t entries);

/* The quotas' shortfalls under a fixed matching of three proposers. */
void find_shortfalls(const twosided_buffer *quotas);

/* The receivers' ties in the small file that the market was read from. */
void read_ties(const char *text, uint32_t flags);

#endif
