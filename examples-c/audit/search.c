#include "search.h"

#include "fail.h"

/* With several shares for each thread, the threads finish together and progress can be shown. */
enum { SHARES_PER_THREAD = 8 };

typedef struct {
    const Market *market;
    uint32_t flags, threads, shares;
    bool show_progress;
    /* The lock guards the rest. */
    uint32_t shares_taken, shares_done;
    Findings findings;
} Search;

static Ids look_up(const uint32_t *ids, twosided_span span) { return (Ids){ids + span.start, span.len}; }

/* Takes over the ids. */
static void keep(Findings *findings, const twosided_findings *found) {
    uint32_t *ids = resize(found->ids, found->id_len, sizeof *ids);
    lock();
    findings->blocks = resize(findings->blocks, findings->block_count + 1, sizeof *findings->blocks);
    findings->blocks[findings->block_count++] = ids;
    findings->all = resize(findings->all, findings->len + found->len, sizeof *findings->all);
    for (const twosided_finding *one = found->findings; one < found->findings + found->len; one++)
        findings->all[findings->len++] = (Finding){.gain = one->gain,
                                                   .manipulation = one->manipulation,
                                                   .agent = one->agent,
                                                   .accomplice = one->accomplice,
                                                   .decided = one->decided,
                                                   .partners = look_up(ids, one->partners),
                                                   .new_partners = look_up(ids, one->new_partners),
                                                   .pushed_up = look_up(ids, one->pushed_up),
                                                   .proposer_list = look_up(ids, one->proposer_list),
                                                   .receiver_list = look_up(ids, one->receiver_list)};
    unlock();
}

static uint32_t first_of_share(const Search *search, uint32_t side, uint32_t share) {
    return (uint32_t)((uint64_t)search->market->count[side] * share / search->shares);
}

static twosided_agents agents_of_share(const Search *search, uint32_t share) {
    twosided_agents agents = {.first_receiver = first_of_share(search, TWOSIDED_RECEIVERS, share),
                              .first_proposer = first_of_share(search, TWOSIDED_PROPOSERS, share)};
    agents.receivers = first_of_share(search, TWOSIDED_RECEIVERS, share + 1) - agents.first_receiver;
    agents.proposers = first_of_share(search, TWOSIDED_PROPOSERS, share + 1) - agents.first_proposer;
    return agents;
}

static void audit_share(Search *search, twosided_workspace *workspace, uint32_t share) {
    twosided_agents agents = agents_of_share(search, share);
    twosided_findings found = {0};
    check(twosided_audit_room(search->market->lists, &found.capacity, &found.id_capacity));
    found.findings = resize(NULL, found.capacity, sizeof *found.findings);
    while (agents.receivers > 0 || agents.proposers > 0) {
        found.ids = resize(NULL, found.id_capacity, sizeof *found.ids);
        check(twosided_audit(search->market->lists, workspace, &agents, search->flags, &found));
        keep(&search->findings, &found);
    }
    free(found.findings);
}

/* Returns `shares` once all are taken. */
static uint32_t next_share(Search *search, bool finished_one) {
    lock();
    search->shares_done += finished_one;
    uint32_t share = search->shares_taken;
    if (share < search->shares) search->shares_taken++;
    if (search->show_progress)
        fprintf(stderr, "\rAuditing: %3u%%", (unsigned)(100 * search->shares_done / search->shares));
    unlock();
    return share;
}

static void work(void *context) {
    Search *search = context;
    twosided_workspace *workspace = search->threads == 1 ? search->market->run : copy_run(search->market);
    for (uint32_t share = next_share(search, false); share < search->shares; share = next_share(search, true))
        audit_share(search, workspace, share);
    if (search->threads > 1) free(workspace);
}

static uint64_t sort_key(const Finding *finding) {
    uint64_t of_proposer = finding->manipulation == TWOSIDED_ONE_FOR_ALL;
    return (of_proposer << 32 | finding->agent) * (RECEIVER_WAYS + 1) + finding->manipulation;
}

static int by_agent(const void *first, const void *second) {
    uint64_t one = sort_key(first), other = sort_key(second);
    return (one > other) - (one < other);
}

Findings search(const Market *market, const Options *options) {
    Search search = {.market = market,
                     .flags = options->full ? 0 : TWOSIDED_ONE_SEAT,
                     .threads = options->threads,
                     .show_progress = stderr_is_terminal(),
                     .findings.all = resize(NULL, 0, sizeof(Finding))};
    search.shares = search.threads > 1 || search.show_progress ? search.threads * SHARES_PER_THREAD : 1;
    run_on_threads(options->threads, work, &search);
    if (search.show_progress) fputs("\r              \r", stderr);
    /* Threads finish in any order. */
    qsort(search.findings.all, search.findings.len, sizeof(Finding), by_agent);
    return search.findings;
}

void free_findings(Findings *findings) {
    for (size_t i = 0; i < findings->block_count; i++) free(findings->blocks[i]);
    free(findings->blocks);
    free(findings->all);
}
