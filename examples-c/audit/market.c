#include "market.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "fail.h"

typedef struct {
    const char *name;
    char *bytes;
    size_t len;
} File;

static File read_file(const char *path) {
    bool piped = strcmp(path, "-") == 0;
    File file = {.name = piped ? "<stdin>" : path};
    FILE *stream = piped ? stdin : fopen(path, "rb");
    for (size_t blocks = 1; stream && !feof(stream) && !ferror(stream); blocks *= 2) {
        file.bytes = resize(file.bytes, blocks, BUFSIZ);
        file.len += fread(file.bytes + file.len, 1, blocks * BUFSIZ - file.len, stream);
    }
    if (!stream || ferror(stream)) fail(EXIT_FAILURE, "%s: %s", file.name, strerror(errno));
    fclose(stream);
    return file;
}

static void check_text(twosided_status status, const File *file, const twosided_text_fault *fault) {
    if (status != TWOSIDED_OK)
        fail(EXIT_FAILURE, "%s:%" PRIu32 ":%" PRIu32 ": %s", file->name, fault->line, fault->column,
             twosided_status_message(status));
}

/* In the storage that suits the lists. */
static twosided_market *new_lists(twosided_text_shape shape) {
    uint32_t proposers = shape.proposers, receivers = shape.receivers;
    uint64_t applications = shape.proposer_entries, ranked = shape.receiver_entries;
    twosided_market *lists;
    if (twosided_prefers_sparse(proposers, receivers, applications, ranked)) {
        size_t bytes = twosided_sparse_market_size(proposers, receivers, applications, ranked);
        check(twosided_sparse_market_init(resize(NULL, bytes, 1), bytes, proposers, receivers, applications, ranked,
                                          &lists));
    } else {
        size_t bytes = twosided_market_size(proposers, receivers);
        check(twosided_market_init(resize(NULL, bytes, 1), bytes, proposers, receivers, &lists));
    }
    return lists;
}

static Market read_market(const Options *options) {
    File file = read_file(options->path);
    uint32_t flags = options->text_flags;
    /* The counts are checked against the rows before they decide how much to allocate. */
    twosided_text_shape shape;
    twosided_text_fault fault;
    check_text(twosided_text_measure(file.bytes, file.len, flags, &shape, &fault), &file, &fault);
    Market market = {.lists = new_lists(shape), .count = {shape.proposers, shape.receivers}};
    check_text(twosided_market_read_text(market.lists, file.bytes, file.len, flags, options->seed, &fault), &file,
               &fault);
    if (flags & TWOSIDED_WITH_QUOTAS) {
        market.lower_quotas = new_buffer(shape.receivers);
        check_text(twosided_text_lower_quotas(file.bytes, file.len, &market.lower_quotas, &fault), &file, &fault);
    }
    free(file.bytes);
    return market;
}

uint32_t rank_of(const Market *market, uint32_t side, uint32_t agent, uint32_t other) {
    uint32_t rank;
    check(twosided_market_get_rank(market->lists, side, agent, other, &rank));
    return rank;
}

uint32_t list_len(const Market *market, uint32_t side, uint32_t agent) {
    twosided_buffer list = {0};
    check(twosided_market_get_list(market->lists, side, agent, &list));
    return (uint32_t)list.len;
}

/* A seat column can pass for first choices. Its sign is that none of those lists the receiver in turn. */
static void warn_of_seat_column(const Market *market) {
    uint32_t receivers = market->count[TWOSIDED_RECEIVERS];
    bool suspect = receivers > 1;
    twosided_buffer list = new_buffer(market->count[TWOSIDED_PROPOSERS]);
    for (uint32_t receiver = 0; suspect && receiver < receivers; receiver++) {
        check(twosided_market_get_list(market->lists, TWOSIDED_RECEIVERS, receiver, &list));
        suspect = list.len > 0 && rank_of(market, TWOSIDED_PROPOSERS, list.ids[0], receiver) == TWOSIDED_NONE;
    }
    free(list.ids);
    if (suspect)
        fputs("audit: warning: no receiver's first choice lists it; if those numbers are seats, add --seats\n",
              stderr);
}

static size_t run_size(const Market *market) {
    return twosided_held_workspace_size(market->count[TWOSIDED_PROPOSERS], market->count[TWOSIDED_RECEIVERS]);
}

twosided_workspace *copy_run(const Market *market) {
    return memcpy(resize(NULL, run_size(market), 1), market->run, run_size(market));
}

/* The matching alone asks one question, so holding the run would only cost it time. */
static void prepare_run(Market *market, bool one_question) {
    uint32_t proposers = market->count[TWOSIDED_PROPOSERS], receivers = market->count[TWOSIDED_RECEIVERS];
    size_t bytes = one_question ? twosided_workspace_size(proposers, receivers) : run_size(market);
    void *memory = resize(NULL, bytes, 1);
    check(one_question ? twosided_workspace_init(memory, bytes, proposers, receivers, &market->run)
                       : twosided_hold_run(market->lists, memory, bytes, &market->run));
}

Market load_market(const Options *options) {
    Market market = read_market(options);
    if (!(options->text_flags & (TWOSIDED_WITH_SEATS | TWOSIDED_WITH_QUOTAS))) warn_of_seat_column(&market);
    market.seats = new_buffer(market.count[TWOSIDED_RECEIVERS]);
    check(twosided_market_get_seats(market.lists, &market.seats));
    prepare_run(&market, options->matching);
    market.matching = new_buffer(market.count[TWOSIDED_PROPOSERS]);
    check(twosided_match(market.lists, market.run, TWOSIDED_PROPOSERS, &market.matching));
    return market;
}

void free_market(Market *market) {
    free(market->lists);
    free(market->run);
    free(market->matching.ids);
    free(market->seats.ids);
    free(market->lower_quotas.ids);
}
