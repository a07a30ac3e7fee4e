/* Many threads on one read-only market, half of them with copies of a held run. */

#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <string.h>

#include "fixture.h"

enum { SIZE = 40, THREADS = 8 };

struct answers {
    uint32_t matchings[2][SIZE];
    uint32_t outcomes[SIZE][4][SIZE];
    twosided_receiver_report receivers[SIZE];
    twosided_proposer_report proposers[SIZE];
    /* How many findings there are for each id, and how many ids they take. */
    size_t findings[SIZE][2];
    size_t lattice_bytes;
};

struct worker {
    pthread_t thread;
    pthread_barrier_t *start;
    const twosided_market *market;
    twosided_workspace *workspace;
    /* Each begins with another agent, so that they do different things at one time. */
    uint32_t first_agent;
    struct answers *answers;
};

static void ask_everything(const struct worker *worker) {
    const twosided_market *market = worker->market;
    twosided_workspace *workspace = worker->workspace;
    struct answers *answers = worker->answers;
    for (uint32_t step = 0; step < SIZE; step++) {
        uint32_t id = (worker->first_agent + step) % SIZE, other = SIZE - 1 - id;
        twosided_buffer matching = {answers->matchings[id % 2], SIZE, 0};
        EXPECT(OK, twosided_match(market, workspace, id % 2, &matching));

        twosided_strategy out[4];
        for (size_t kind = 0; kind < COUNT(out); kind++)
            out[kind] = (twosided_strategy){.matching = {answers->outcomes[id][kind], SIZE, 0}};
        EXPECT(OK, twosided_self_manipulation(market, workspace, id, 0, &out[0]));
        EXPECT(OK, twosided_accomplice_manipulation(market, workspace, other, id, id % 2, &out[1]));
        EXPECT(OK, twosided_pair_manipulation(market, workspace, other, id, id & 2, &out[2]));
        EXPECT(OK, twosided_one_for_all(market, workspace, id, id & 4, &out[3]));
        EXPECT(OK, twosided_audit_receivers(market, workspace, id, 1, 0, &answers->receivers[id]));
        EXPECT(OK, twosided_audit_proposers(market, workspace, id, 1, 0, &answers->proposers[id]));

        twosided_finding found[5];
        uint32_t ids[15 * SIZE];
        twosided_findings findings = {found, COUNT(found), 0, ids, COUNT(ids), 0};
        EXPECT(OK, twosided_audit(market, workspace, &(twosided_agents){id, 1, id, 1}, 0, &findings));
        answers->findings[id][0] = findings.len;
        answers->findings[id][1] = findings.id_len;
    }
    EXPECT(OK, twosided_lattice_size(market, workspace, &answers->lattice_bytes));
}

static void *work(void *argument) {
    const struct worker *worker = argument;
    pthread_barrier_wait(worker->start);
    ask_everything(worker);
    return NULL;
}

static void many_threads_give_one_answer(void) {
    twosided_market *market = new_market(SIZE, SIZE);
    for (uint32_t side = 0; side < 2; side++)
        EXPECT(OK, twosided_market_generate(market, side, TWOSIDED_UNIFORM, 0, NONE, 1, 0));
    const twosided_workspace *held = hold_run(market);
    const size_t held_bytes = twosided_held_workspace_size(SIZE, SIZE);
    freeze(market, market_size(SIZE, SIZE));

    pthread_barrier_t start;
    CHECK(pthread_barrier_init(&start, NULL, THREADS) == 0);
    struct worker workers[THREADS + 1], *alone = &workers[THREADS];
    for (uint32_t i = 0; i <= THREADS; i++)
        workers[i] = (struct worker){.start = &start,
                                     .market = market,
                                     .workspace = new_workspace(SIZE + i, SIZE),
                                     .first_agent = 5 * i,
                                     .answers = uninitialised(sizeof(struct answers))};
    for (size_t i = 0; i < THREADS; i += 2)
        workers[i].workspace = memcpy(uninitialised(held_bytes), held, held_bytes);
    ask_everything(alone);
    uint32_t gain = 0;
    for (size_t id = 0; id < SIZE; id++) gain += alone->answers->receivers[id].pair.gain;
    CHECK(gain > 0);

    for (size_t i = 0; i < THREADS; i++)
        CHECK(pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0);
    for (size_t i = 0; i < THREADS; i++) {
        CHECK(pthread_join(workers[i].thread, NULL) == 0);
        CHECK(memcmp(workers[i].answers, alone->answers, sizeof(struct answers)) == 0);
    }
    pthread_barrier_destroy(&start);
}

void test_threads(void) { RUN(many_threads_give_one_answer); }
