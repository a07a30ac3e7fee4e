/* What compiled programs rely on. A new release may add lines here, and never change one.
   Most of it is checked by compiling this file and linking it with the shared library. */

#include <string.h>

#include "check.h"

const char *subject = "the ABI";

#define HAS_TYPE(value, type) _Generic(value, type: 1, default: 0)

/* Numbers. */

#define NUMBER(name, number) _Static_assert(name == number, #name " changed")

NUMBER(TWOSIDED_NONE, 0xFFFFFFFF);
NUMBER(TWOSIDED_MAX_AGENTS, 16777216);
NUMBER(TWOSIDED_MAX_PAIRS, 4294967296);
NUMBER(TWOSIDED_MAX_ENTRIES, 1073741824);
NUMBER(TWOSIDED_PROPOSERS, 0);
NUMBER(TWOSIDED_RECEIVERS, 1);
NUMBER(TWOSIDED_UNIFORM, 0);
NUMBER(TWOSIDED_MALLOWS, 1);
NUMBER(TWOSIDED_COMMON_SCORE, 2);
NUMBER(TWOSIDED_ALLOW_REGRET, 1);
NUMBER(TWOSIDED_STABLE_ONLY, 2);
NUMBER(TWOSIDED_SHORTEN, 32);
NUMBER(TWOSIDED_ONE_SEAT, 128);
NUMBER(TWOSIDED_ALONE, 0);
NUMBER(TWOSIDED_ACCOMPLICE, 1);
NUMBER(TWOSIDED_PAIR, 2);
NUMBER(TWOSIDED_SHORTENING, 3);
NUMBER(TWOSIDED_ONE_FOR_ALL, 4);
NUMBER(TWOSIDED_FEWEST, 4);
NUMBER(TWOSIDED_WITH_SEATS, 8);
NUMBER(TWOSIDED_WITH_LOTTERY, 16);
NUMBER(TWOSIDED_WITH_QUOTAS, 64);
NUMBER(TWOSIDED_TRUNCATION, 5);
NUMBER(TWOSIDED_ALL_CONSENT, 1024);
NUMBER(TWOSIDED_GROUP_BUDGET, 4096);
NUMBER(TWOSIDED_NO_OBSTACLE, 0);
NUMBER(TWOSIDED_BLOCKING_PAIR, 1);
NUMBER(TWOSIDED_CYCLE, 2);
NUMBER(TWOSIDED_REASON_ASSIGNED, 0);
NUMBER(TWOSIDED_REASON_NOT_CHOSEN, 1);
NUMBER(TWOSIDED_REASON_NOT_ACCEPTABLE, 2);
NUMBER(TWOSIDED_REASON_HAS_BETTER, 3);
NUMBER(TWOSIDED_REASON_HAS_EQUAL, 4);
NUMBER(TWOSIDED_REASON_NO_SEATS, 5);
NUMBER(TWOSIDED_REASON_FULL, 6);
NUMBER(TWOSIDED_REASON_LOST_TIE, 7);
NUMBER(TWOSIDED_REASON_FREE_SEAT, 8);
NUMBER(TWOSIDED_REASON_OUTRANKS, 9);
NUMBER(TWOSIDED_REASON_OVER_SEATS, 10);

static const struct {
    twosided_status status, number;
} statuses[] = {
    {TWOSIDED_OK, 0},
    {TWOSIDED_NULL_POINTER, 1},
    {TWOSIDED_MEMORY_TOO_SMALL, 2},
    {TWOSIDED_MISALIGNED, 3},
    {TWOSIDED_TOO_LARGE, 4},
    {TWOSIDED_BAD_HANDLE, 5},
    {TWOSIDED_WORKSPACE_TOO_SMALL, 6},
    {TWOSIDED_BUFFER_TOO_SMALL, 7},
    {TWOSIDED_UNKNOWN_SIDE, 8},
    {TWOSIDED_UNKNOWN_FLAG, 9},
    {TWOSIDED_ID_OUT_OF_RANGE, 10},
    {TWOSIDED_DUPLICATE_ID, 11},
    {TWOSIDED_TIED_RANKS, 12},
    {TWOSIDED_RANK_GAP, 13},
    {TWOSIDED_WRONG_LENGTH, 14},
    {TWOSIDED_BAD_STRIDE, 15},
    {TWOSIDED_NOT_LOADED, 16},
    {TWOSIDED_UNSUPPORTED, 17},
    {TWOSIDED_NOT_A_REORDERING, 18},
    {TWOSIDED_NOT_LISTED, 19},
    {TWOSIDED_TOO_MANY_PARTNERS, 20},
    {TWOSIDED_NOT_STABLE, 21},
    {TWOSIDED_CAUSES_REGRET, 22},
    {TWOSIDED_NAN_SCORE, 23},
    {TWOSIDED_BAD_MODEL, 24},
    {TWOSIDED_UNDECIDED, 25},
    {TWOSIDED_TOO_MANY_ENTRIES, 26},
    {TWOSIDED_BAD_STARTS, 27},
    {TWOSIDED_OVERLAP, 28},
    {TWOSIDED_TEXT_SYNTAX, 40},
    {TWOSIDED_TEXT_COUNTS, 41},
    {TWOSIDED_TEXT_CUT_OFF, 42},
    {TWOSIDED_TEXT_EXTRA_ROW, 43},
    {TWOSIDED_TEXT_REPEATED_ROW, 44},
    {TWOSIDED_TEXT_TIE, 45},
    {TWOSIDED_TEXT_PARENTHESIS, 46},
    {TWOSIDED_TEXT_ZERO_ID, 47},
    {TWOSIDED_TEXT_ID_OUT_OF_RANGE, 48},
    {TWOSIDED_TEXT_UNEXPECTED_SEATS, 49},
    {TWOSIDED_TEXT_MISSING_SEATS, 50},
    {TWOSIDED_TEXT_NUMBER_TOO_LARGE, 51},
    {TWOSIDED_TEXT_UNEXPECTED_QUOTAS, 52},
    {TWOSIDED_TEXT_MISSING_QUOTAS, 53},
    {TWOSIDED_TEXT_QUOTA_ORDER, 54},
    {TWOSIDED_TEXT_COUPLES, 55},
    {TWOSIDED_TEXT_SUPERVISORS, 56},
    {TWOSIDED_TEXT_SCORE_MATRIX, 57},
};

/* Types. */

#define WORD sizeof(size_t)
#define ALIGNED_FOR_64(at) (((at) + _Alignof(uint64_t) - 1) & ~(_Alignof(uint64_t) - 1))
#define SIZE(name, bytes) _Static_assert(sizeof(name) == bytes, #name " changed size")
#define FIELD(name, field, type, at)                                                              \
    _Static_assert(HAS_TYPE(((name *)0)->field, type) && offsetof(name, field) == at,             \
                   #name "." #field " changed")

_Static_assert(HAS_TYPE((twosided_status)0, int32_t), "twosided_status changed");
_Static_assert(HAS_TYPE((twosided_observer)0, void (*)(void *, const twosided_proposal *)),
               "twosided_observer changed");

FIELD(twosided_fault, side, uint32_t, 0);
FIELD(twosided_fault, agent, uint32_t, 4);
FIELD(twosided_fault, position, uint32_t, 8);
FIELD(twosided_fault, value, uint32_t, 12);
SIZE(twosided_fault, 16);

FIELD(twosided_buffer, ids, uint32_t *, 0);
FIELD(twosided_buffer, capacity, size_t, WORD);
FIELD(twosided_buffer, len, size_t, 2 * WORD);
SIZE(twosided_buffer, 3 * WORD);

FIELD(twosided_pair, proposer, uint32_t, 0);
FIELD(twosided_pair, receiver, uint32_t, 4);
SIZE(twosided_pair, 8);

FIELD(twosided_pair_buffer, pairs, twosided_pair *, 0);
FIELD(twosided_pair_buffer, capacity, size_t, WORD);
FIELD(twosided_pair_buffer, len, size_t, 2 * WORD);
SIZE(twosided_pair_buffer, 3 * WORD);

FIELD(twosided_misreport, proposer, uint32_t, 0);
FIELD(twosided_misreport, receiver, uint32_t, 4);
FIELD(twosided_misreport, proposer_list, const uint32_t *, 8);
FIELD(twosided_misreport, proposer_len, size_t, WORD + 8);
FIELD(twosided_misreport, receiver_list, const uint32_t *, 2 * WORD + 8);
FIELD(twosided_misreport, receiver_len, size_t, 3 * WORD + 8);
SIZE(twosided_misreport, 4 * WORD + 8);

FIELD(twosided_strategy, matching, twosided_buffer, 0);
FIELD(twosided_strategy, proposer_list, twosided_buffer, 3 * WORD);
FIELD(twosided_strategy, receiver_list, twosided_buffer, 6 * WORD);
FIELD(twosided_strategy, pushed_up, twosided_buffer, 9 * WORD);
FIELD(twosided_strategy, gain, uint64_t, 12 * WORD);
SIZE(twosided_strategy, 12 * WORD + 8);

FIELD(twosided_best, partner, uint32_t, 0);
FIELD(twosided_best, gain, uint32_t, 4);
FIELD(twosided_best, accomplice, uint32_t, 8);
SIZE(twosided_best, 12);

FIELD(twosided_receiver_report, examined, uint32_t, 0);
FIELD(twosided_receiver_report, partner, uint32_t, 4);
FIELD(twosided_receiver_report, alone, twosided_best, 8);
FIELD(twosided_receiver_report, accomplice, twosided_best, 20);
FIELD(twosided_receiver_report, pair, twosided_best, 32);
SIZE(twosided_receiver_report, 44);

FIELD(twosided_proposer_report, gain, uint64_t, 0);
FIELD(twosided_proposer_report, partner, uint32_t, 8);
FIELD(twosided_proposer_report, push_ups, uint32_t, 12);
SIZE(twosided_proposer_report, 16);

FIELD(twosided_agents, first_receiver, uint32_t, 0);
FIELD(twosided_agents, receivers, uint32_t, 4);
FIELD(twosided_agents, first_proposer, uint32_t, 8);
FIELD(twosided_agents, proposers, uint32_t, 12);
SIZE(twosided_agents, 16);

FIELD(twosided_span, start, uint32_t, 0);
FIELD(twosided_span, len, uint32_t, 4);
SIZE(twosided_span, 8);

FIELD(twosided_finding, gain, uint64_t, 0);
FIELD(twosided_finding, manipulation, uint32_t, 8);
FIELD(twosided_finding, agent, uint32_t, 12);
FIELD(twosided_finding, accomplice, uint32_t, 16);
FIELD(twosided_finding, decided, uint32_t, 20);
FIELD(twosided_finding, partners, twosided_span, 24);
FIELD(twosided_finding, new_partners, twosided_span, 32);
FIELD(twosided_finding, pushed_up, twosided_span, 40);
FIELD(twosided_finding, proposer_list, twosided_span, 48);
FIELD(twosided_finding, receiver_list, twosided_span, 56);
SIZE(twosided_finding, 64);

FIELD(twosided_proposal, from, uint32_t, 0);
FIELD(twosided_proposal, to, uint32_t, 4);
FIELD(twosided_proposal, rejected, uint32_t, 8);
SIZE(twosided_proposal, 12);

FIELD(twosided_proposal_log, proposals, twosided_proposal *, 0);
FIELD(twosided_proposal_log, capacity, size_t, WORD);
FIELD(twosided_proposal_log, len, size_t, 2 * WORD);
FIELD(twosided_proposal_log, dropped, uint64_t, ALIGNED_FOR_64(3 * WORD));
SIZE(twosided_proposal_log, ALIGNED_FOR_64(3 * WORD) + 8);

FIELD(twosided_text_fault, line, uint32_t, 0);
FIELD(twosided_text_fault, column, uint32_t, 4);
SIZE(twosided_text_fault, 8);

FIELD(twosided_text_shape, proposers, uint32_t, 0);
FIELD(twosided_text_shape, receivers, uint32_t, 4);
FIELD(twosided_text_shape, proposer_entries, uint64_t, 8);
FIELD(twosided_text_shape, receiver_entries, uint64_t, 16);
SIZE(twosided_text_shape, 24);

FIELD(twosided_group, proposers, const uint32_t *, 0);
FIELD(twosided_group, proposers_len, size_t, WORD);
FIELD(twosided_group, receivers, const uint32_t *, 2 * WORD);
FIELD(twosided_group, receivers_len, size_t, 3 * WORD);
SIZE(twosided_group, 4 * WORD);

FIELD(twosided_group_strategy, matching, twosided_buffer, 0);
FIELD(twosided_group_strategy, proposer_lists, twosided_buffer, 3 * WORD);
FIELD(twosided_group_strategy, receiver_lists, twosided_buffer, 6 * WORD);
FIELD(twosided_group_strategy, gain, uint64_t, ALIGNED_FOR_64(9 * WORD));
SIZE(twosided_group_strategy, ALIGNED_FOR_64(9 * WORD) + 8);

FIELD(twosided_obstacle, kind, uint32_t, 0);
FIELD(twosided_obstacle, pair, twosided_pair, 4);
FIELD(twosided_obstacle, receivers, twosided_buffer, WORD + 8);
SIZE(twosided_obstacle, 4 * WORD + 8);

FIELD(twosided_ties, proposers, const uint8_t *, 0);
FIELD(twosided_ties, proposers_len, size_t, WORD);
FIELD(twosided_ties, receivers, const uint8_t *, 2 * WORD);
FIELD(twosided_ties, receivers_len, size_t, 3 * WORD);
SIZE(twosided_ties, 4 * WORD);

FIELD(twosided_standing, proposer, uint32_t, 0);
FIELD(twosided_standing, receiver, uint32_t, 4);
FIELD(twosided_standing, reason, uint32_t, 8);
FIELD(twosided_standing, choice, uint32_t, 12);
FIELD(twosided_standing, priority, uint32_t, 16);
FIELD(twosided_standing, weakest, uint32_t, 20);
SIZE(twosided_standing, 24);

FIELD(twosided_standing_buffer, standings, twosided_standing *, 0);
FIELD(twosided_standing_buffer, capacity, size_t, WORD);
FIELD(twosided_standing_buffer, len, size_t, 2 * WORD);
SIZE(twosided_standing_buffer, 3 * WORD);

/* Functions. Keeping each one's address makes the linker look for it. */

#define FUNCTION(result, name, ...)                                                               \
    _Static_assert(HAS_TYPE(&name, result (*)(__VA_ARGS__)), #name " changed");                   \
    result (*const pinned_##name)(__VA_ARGS__) = name
#define HANDLES const twosided_market *, twosided_workspace *

FUNCTION(size_t, twosided_market_size, uint32_t, uint32_t);
FUNCTION(size_t, twosided_workspace_size, uint32_t, uint32_t);
FUNCTION(twosided_status, twosided_market_init, void *, size_t, uint32_t, uint32_t,
         twosided_market **);
FUNCTION(twosided_status, twosided_workspace_init, void *, size_t, uint32_t, uint32_t,
         twosided_workspace **);
FUNCTION(twosided_status, twosided_market_set_lists, twosided_market *, uint32_t, const uint32_t *,
         size_t, twosided_fault *);
FUNCTION(twosided_status, twosided_market_set_ranks, twosided_market *, uint32_t, const uint32_t *,
         size_t, twosided_fault *);
FUNCTION(twosided_status, twosided_market_set_seats, twosided_market *, const uint32_t *, size_t);
FUNCTION(twosided_status, twosided_match, HANDLES, uint32_t, twosided_buffer *);
FUNCTION(twosided_status, twosided_self_manipulation, HANDLES, uint32_t, uint32_t,
         twosided_strategy *);
FUNCTION(twosided_status, twosided_accomplice_manipulation, HANDLES, uint32_t, uint32_t, uint32_t,
         twosided_strategy *);
FUNCTION(twosided_status, twosided_pair_manipulation, HANDLES, uint32_t, uint32_t, uint32_t,
         twosided_strategy *);
FUNCTION(twosided_status, twosided_one_for_all, HANDLES, uint32_t, uint32_t, twosided_strategy *);

FUNCTION(const char *, twosided_version, void);
FUNCTION(uint32_t, twosided_version_number, void);
FUNCTION(const char *, twosided_status_message, twosided_status);
FUNCTION(size_t, twosided_fault_message, twosided_status, const twosided_fault *, char *, size_t);
FUNCTION(void, twosided_force_portable, uint32_t);
FUNCTION(uint32_t, twosided_uses_vector_instructions, void);
FUNCTION(twosided_status, twosided_market_set_scores, twosided_market *, uint32_t, const double *,
         size_t, double, const uint32_t *, uint64_t, twosided_fault *);
FUNCTION(twosided_status, twosided_market_set_list, twosided_market *, uint32_t, uint32_t,
         const uint32_t *, size_t, twosided_fault *);
FUNCTION(twosided_status, twosided_market_generate, twosided_market *, uint32_t, uint32_t, double,
         uint32_t, uint64_t, uint64_t);
FUNCTION(size_t, twosided_sparse_market_size, uint32_t, uint32_t, uint64_t, uint64_t);
FUNCTION(twosided_status, twosided_sparse_market_init, void *, size_t, uint32_t, uint32_t, uint64_t,
         uint64_t, twosided_market **);
FUNCTION(uint32_t, twosided_prefers_sparse, uint32_t, uint32_t, uint64_t, uint64_t);
FUNCTION(twosided_status, twosided_market_set_rows, twosided_market *, uint32_t, const uint32_t *,
         const size_t *, twosided_fault *);
FUNCTION(twosided_status, twosided_market_get_rows, const twosided_market *, uint32_t,
         twosided_buffer *, size_t *);
FUNCTION(twosided_status, twosided_market_entries, const twosided_market *, uint32_t, uint64_t *);
FUNCTION(twosided_status, twosided_void_applications, const twosided_market *, uint64_t *);
FUNCTION(twosided_status, twosided_lottery_order, uint64_t, uint32_t, uint32_t, uint32_t *);
FUNCTION(twosided_status, twosided_market_generate_schools, twosided_market *, uint32_t, uint64_t,
         uint64_t);
FUNCTION(twosided_status, twosided_text_measure, const void *, size_t, uint32_t,
         twosided_text_shape *, twosided_text_fault *);
FUNCTION(twosided_status, twosided_text_lower_quotas, const void *, size_t, twosided_buffer *,
         twosided_text_fault *);
FUNCTION(twosided_status, twosided_market_count, const twosided_market *, uint32_t, uint32_t *);
FUNCTION(twosided_status, twosided_market_get_list, const twosided_market *, uint32_t, uint32_t,
         twosided_buffer *);
FUNCTION(twosided_status, twosided_market_get_rank, const twosided_market *, uint32_t, uint32_t,
         uint32_t, uint32_t *);
FUNCTION(twosided_status, twosided_market_get_seats, const twosided_market *, twosided_buffer *);
FUNCTION(twosided_status, twosided_blocking_pairs, HANDLES, const uint32_t *, size_t,
         twosided_pair_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_meet, HANDLES, const uint32_t *, const uint32_t *, size_t,
         twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_join, HANDLES, const uint32_t *, const uint32_t *, size_t,
         twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_what_if, HANDLES, const twosided_misreport *, twosided_buffer *,
         twosided_fault *);
FUNCTION(twosided_status, twosided_push_up, HANDLES, uint32_t, const uint32_t *, size_t,
         twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_push_down, HANDLES, uint32_t, const uint32_t *, size_t,
         twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_is_inconspicuous, HANDLES, uint32_t, uint32_t, const uint32_t *,
         size_t, uint32_t *, twosided_fault *);
FUNCTION(twosided_status, twosided_attainable_partners, HANDLES, uint32_t, twosided_buffer *);
FUNCTION(twosided_status, twosided_no_regret_set, HANDLES, uint32_t, twosided_buffer *);
FUNCTION(twosided_status, twosided_audit_receivers, HANDLES, uint32_t, uint32_t, uint32_t,
         twosided_receiver_report *);
FUNCTION(twosided_status, twosided_audit_proposers, HANDLES, uint32_t, uint32_t, uint32_t,
         twosided_proposer_report *);
FUNCTION(twosided_status, twosided_audit, HANDLES, twosided_agents *, uint32_t, twosided_findings *);
FUNCTION(twosided_status, twosided_trace, HANDLES, uint32_t, const twosided_misreport *,
         twosided_observer, void *, twosided_fault *);
FUNCTION(twosided_status, twosided_trace_log, HANDLES, uint32_t, const twosided_misreport *,
         twosided_proposal_log *, twosided_fault *);
FUNCTION(twosided_status, twosided_proposal_occurs, HANDLES, const twosided_misreport *, uint32_t,
         uint32_t, uint32_t *, twosided_fault *);
FUNCTION(twosided_status, twosided_proposers_of, HANDLES, const twosided_misreport *, uint32_t,
         twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_new_proposals, HANDLES, const twosided_misreport *,
         twosided_pair_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_push_up_chain, HANDLES, uint32_t, uint32_t,
         twosided_proposal_log *);
FUNCTION(twosided_status, twosided_text_size, const void *, size_t, uint32_t *, uint32_t *,
         twosided_text_fault *);
FUNCTION(twosided_status, twosided_market_read_text, twosided_market *, const void *, size_t,
         uint32_t, uint64_t, twosided_text_fault *);
FUNCTION(twosided_status, twosided_varying_agents, HANDLES, uint32_t, twosided_buffer *);
FUNCTION(twosided_status, twosided_lattice_size, HANDLES, size_t *);
FUNCTION(twosided_status, twosided_lattice_init, void *, size_t, HANDLES, twosided_lattice **);
FUNCTION(twosided_status, twosided_lattice_stable_pairs, twosided_lattice *,
         twosided_pair_buffer *);
FUNCTION(twosided_status, twosided_lattice_rotation_count, twosided_lattice *, uint32_t *);
FUNCTION(twosided_status, twosided_lattice_rotation, twosided_lattice *, uint32_t,
         twosided_pair_buffer *, twosided_buffer *);
FUNCTION(twosided_status, twosided_lattice_next, twosided_lattice *, twosided_buffer *, uint32_t *);
FUNCTION(twosided_status, twosided_lattice_rewind, twosided_lattice *);
FUNCTION(twosided_status, twosided_lattice_count, twosided_lattice *, uint64_t, uint64_t *);
FUNCTION(twosided_status, twosided_lattice_egalitarian, twosided_lattice *, twosided_buffer *,
         uint64_t *);
FUNCTION(twosided_status, twosided_lattice_minimum_regret, twosided_lattice *, twosided_buffer *,
         uint32_t *);
FUNCTION(twosided_status, twosided_market_grown_size, const twosided_market *, uint64_t, uint64_t,
         size_t *);
FUNCTION(twosided_status, twosided_market_grow, void *, size_t, const twosided_market *, uint64_t,
         uint64_t, twosided_market **);
FUNCTION(size_t, twosided_held_workspace_size, uint32_t, uint32_t);
FUNCTION(twosided_status, twosided_hold_run, twosided_market *, void *, size_t,
         twosided_workspace **);
FUNCTION(twosided_status, twosided_audit_room, const twosided_market *, size_t *, size_t *);
FUNCTION(twosided_status, twosided_prefers_holding, const twosided_market *, uint64_t, uint32_t *);
FUNCTION(twosided_status, twosided_quota_shortfalls, uint32_t *, size_t, const uint32_t *, size_t);
FUNCTION(twosided_status, twosided_bring_about, HANDLES, const uint32_t *, size_t,
         const twosided_group *, uint32_t, twosided_group_strategy *, twosided_obstacle *,
         twosided_fault *);
FUNCTION(twosided_status, twosided_best_for_group_size, HANDLES, size_t *);
FUNCTION(twosided_status, twosided_best_for_group, HANDLES, void *, size_t, const twosided_group *,
         uint32_t, uint32_t, uint64_t, twosided_group_strategy *, twosided_fault *);
FUNCTION(twosided_status, twosided_best_with_help, HANDLES, twosided_pair_buffer *);
FUNCTION(twosided_status, twosided_efficient_matching, HANDLES, const uint32_t *, size_t, uint32_t,
         twosided_buffer *, twosided_buffer *, twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_group_what_if_size, const twosided_market *, size_t *);
FUNCTION(twosided_status, twosided_group_what_if, HANDLES, void *, size_t, uint32_t,
         const uint32_t *, size_t, const uint32_t *, size_t, twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_check, HANDLES, const uint32_t *, size_t, const twosided_ties *,
         twosided_standing_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_explain, HANDLES, const uint32_t *, size_t,
         const twosided_ties *, uint32_t, uint32_t, twosided_standing_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_cutoffs, HANDLES, const uint32_t *, size_t,
         const twosided_ties *, twosided_buffer *, twosided_buffer *, twosided_buffer *,
         twosided_fault *);
FUNCTION(twosided_status, twosided_choices, HANDLES, const uint32_t *, size_t,
         const twosided_ties *, twosided_buffer *, twosided_fault *);
FUNCTION(twosided_status, twosided_audit_receivers_proposing, HANDLES, twosided_agents *, uint32_t,
         twosided_findings *);
FUNCTION(twosided_status, twosided_text_ties, const void *, size_t, uint32_t, uint32_t,
         const size_t *, size_t, uint8_t *, size_t, twosided_text_fault *);

/* Memory. A program carries its header's formulas in the size of its static arrays,
   so no later library may ask for more than these first ones give. */

static uint64_t first_market_size(uint64_t p, uint64_t r) {
    uint64_t his = p > 65535 ? 4 : p > 255 ? 2 : 1, hers = r > 65535 ? 4 : r > 255 ? 2 : 1;
    return (72 + 16 * p + 20 * r + p * (r < 32 ? r : 32) * his + 2 * p * r * (his + hers)) / 8 * 8;
}

static uint64_t first_workspace_size(uint64_t p, uint64_t r) { return 16 + 56 * (p + r); }

NUMBER(TWOSIDED_ID_SIZE(255), 1);
NUMBER(TWOSIDED_ID_SIZE(256), 2);
NUMBER(TWOSIDED_ID_SIZE(65535), 2);
NUMBER(TWOSIDED_ID_SIZE(65536), 4);

static void check_sizes(uint32_t p, uint32_t r) {
    size_t market = twosided_market_size(p, r), workspace = twosided_workspace_size(p, r);
    CHECK(market % 8 == 0 && workspace % 8 == 0 && workspace > 0);
    CHECK(TWOSIDED_MARKET_SIZE(p, r) % 8 == 0 && TWOSIDED_WORKSPACE_SIZE(p, r) % 8 == 0);
    CHECK(market <= TWOSIDED_MARKET_SIZE(p, r) && workspace <= TWOSIDED_WORKSPACE_SIZE(p, r));
    CHECK(market <= first_market_size(p, r) && workspace <= first_workspace_size(p, r));
    CHECK(WORD < 8 || (market > 0) == ((uint64_t)p * r <= TWOSIDED_MAX_PAIRS));
}

/* Every small count, and those around each wider id and the limit. */
static uint32_t next_count(uint32_t count) {
    return count == 300 ? 65520 : count == 65550 ? TWOSIDED_MAX_AGENTS - 8 : count + 1;
}

static void check_memory(void) {
    for (uint32_t p = 0; p <= TWOSIDED_MAX_AGENTS; p = next_count(p))
        for (uint32_t r = 0; r <= TWOSIDED_MAX_AGENTS; r = next_count(r)) check_sizes(p, r);

    static uint64_t memory[TWOSIDED_MARKET_SIZE(255 + 1, 1 << 3) / 8];
    static uint64_t scratch[TWOSIDED_WORKSPACE_SIZE(255 + 1, 1 << 3) / 8];
    twosided_market *market;
    twosided_workspace *workspace;
    EXPECT(OK, twosided_market_init(memory, sizeof memory, 256, 8, &market));
    EXPECT(OK, twosided_workspace_init(scratch, sizeof scratch, 256, 8, &workspace));
}

static void check_statuses(void) {
    for (size_t i = 0; i < COUNT(statuses); i++) {
        subject = twosided_status_message(statuses[i].status);
        CHECK(statuses[i].status == statuses[i].number);
        CHECK(strcmp(subject, twosided_status_message(-1)) != 0);
        for (size_t j = 0; j < i; j++)
            CHECK(strcmp(subject, twosided_status_message(statuses[j].status)) != 0);
    }
}

#if TWOSIDED_VERSION_NUMBER < 100 ||                                                              \
    TWOSIDED_VERSION_NUMBER !=                                                                    \
        TWOSIDED_VERSION_MAJOR * 10000 + TWOSIDED_VERSION_MINOR * 100 + TWOSIDED_VERSION_PATCH
#error "the version macros changed"
#endif

/* The library's string comes from Cargo.toml, and the macros do not. */
static void check_version(void) {
    char version[40];
    snprintf(version, sizeof version, "%d.%d.%d", TWOSIDED_VERSION_MAJOR, TWOSIDED_VERSION_MINOR,
             TWOSIDED_VERSION_PATCH);
    CHECK(strcmp(version, twosided_version()) == 0);
    CHECK(twosided_version_number() == TWOSIDED_VERSION_NUMBER);
}

int main(void) {
    check_version();
    check_memory();
    check_statuses();
    puts("ok the ABI");
    return 0;
}
