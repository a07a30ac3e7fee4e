/* Arguments that share memory: each either works or is refused, as the calling rules say. */

#include <string.h>

#include "calls.h"

static void *copy_of(const void *source, size_t bytes) {
    return memcpy(uninitialised(bytes), source, bytes);
}

static int takes_a_fault(const struct query *query) {
    return query->uses & (ARRAY | MISREPORT | GROUP | PACKED);
}

/* If the query uses what `change` moves, it must refuse and write no answer. */
#define REFUSES(used, change)                                                                     \
    do {                                                                                          \
        if (!(used)) break;                                                                       \
        struct arguments a = good;                                                                \
        change;                                                                                   \
        EXPECT(OVERLAP, query->call(a));                                                          \
        CHECK(is_dirty(items, bytes));                                                            \
    } while (0)

static void move_into_handles(const struct query *query) {
    size_t bytes = AMPLE * item_size(query->output);
    void *items = dirty(bytes);
    struct arguments good = good_arguments(query);
    good.out = output_to(query->output, items, AMPLE);
    const struct {
        unsigned used;
        char *start;
        size_t bytes;
    } handles[] = {{MARKET, (char *)(uintptr_t)good.market, market_size(3, 4)},
                   {WORKSPACE, (char *)good.workspace, twosided_workspace_size(3, 4)},
                   {LATTICE, (char *)good.lattice, lattice_size(good.market)},
                   {BLOCK, good.block, good.block_bytes}};
    for (size_t i = 0; i < 2 * COUNT(handles); i++) {
        if (!(query->uses & handles[i / 2].used)) continue;
        void *inside = handles[i / 2].start + (i % 2 ? handles[i / 2].bytes - 8 : 0);
        REFUSES(1, a.out = inside);
        REFUSES(1, a.out = output_to(query->output, inside, AMPLE));
        REFUSES(query->uses & EXTRA, a.extra = inside);
        REFUSES(takes_a_fault(query), a.fault = inside);
        REFUSES(query->uses & ARRAY, a.list = a.stable = a.unstable = inside);
        REFUSES(query->uses & MISREPORT, a.misreport = inside);
        REFUSES(query->uses & MISREPORT,
                a.misreport = FROZEN(twosided_misreport, {NONE, 0, NULL, 0, inside, 2}));
        REFUSES(query->uses & GROUP, a.group = inside);
        REFUSES(query->uses & GROUP, a.group = FROZEN(twosided_group, {NULL, 0, inside, 1}));
        REFUSES(query->uses & TIES, a.ties = inside);
        REFUSES(query->uses & TIES, a.ties = FROZEN(twosided_ties, {NULL, 0, inside, 10}));
        REFUSES(query->uses & PACKED, a.packed = inside);
        REFUSES(query->uses & BLOCK && handles[i / 2].used != BLOCK, a.block = inside);
    }
    EXPECT(OK, query->call(good));
}

static void nothing_may_lie_in_a_handle(void) { for_each_query(move_into_handles); }

static void move_outputs_together(const struct query *query) {
    size_t bytes = AMPLE * item_size(query->output);
    void *items = dirty(bytes);
    struct arguments good = good_arguments(query);
    good.out = output_to(query->output, items, AMPLE);
    REFUSES(takes_a_fault(query), a.fault = items);
    REFUSES(takes_a_fault(query), a.fault = a.out);
    REFUSES(query->uses & EXTRA, a.extra = a.out);
    if (query->output > STRATEGY) return;
    /* Each of these structs begins with the pointer to its items. */
    REFUSES(1, memcpy(a.out, &a.out, sizeof a.out));
}

static void outputs_may_not_overlap(void) {
    for_each_query(move_outputs_together);

    const twosided_market *market = small_market();
    twosided_workspace *workspace = new_workspace(3, 4);
    uint32_t *ids = dirty(6 * sizeof *ids);
    twosided_strategy out = {.matching = {ids, 6, 0}, .receiver_list = {ids + 2, 3, 0}};
    EXPECT(OVERLAP, twosided_self_manipulation(market, workspace, 0, 0, &out));
    twosided_buffer matching = {ids, 3, 0};
    EXPECT(OVERLAP, twosided_lattice_next(new_lattice(market), &matching, ids + 2));
    EXPECT(OVERLAP, twosided_text_size("0 0\n", 4, ids, ids, NULL));
    EXPECT(OVERLAP, twosided_text_size("0 0\n", 4, ids, ids + 1, (void *)ids));
    CHECK(is_dirty(ids, 6 * sizeof *ids));

    /* Only what is written counts, not the capacity. */
    out.receiver_list.ids++;
    EXPECT(OK, twosided_self_manipulation(market, workspace, 0, 0, &out));
    CHECK(memcmp(ids, IDS(0, 1, 2, 0, 2, 1), 6 * sizeof *ids) == 0);
}

/* A writable copy of the input that the query reads, with room for any answer. */
static void *make_input_writable(const struct query *query, struct arguments *a, size_t bytes) {
    uint32_t *copy = dirty(bytes);
    if (query->uses & MISREPORT) {
        twosided_misreport *misreport = copy_of(a->misreport, sizeof *misreport);
        misreport->proposer_list = memcpy(copy, a->list, 4 * sizeof *copy);
        a->misreport = misreport;
    } else if (query->uses & PACKED) {
        a->packed = memcpy(copy, a->packed, 6 * sizeof *copy);
    } else if (!(query->uses & ARRAY)) {
        twosided_group *group = copy_of(a->group, sizeof *group);
        group->receivers = memcpy(copy, group->receivers, 2 * sizeof *copy);
        a->group = group;
    } else if (query->output == PAIRS || query->output == STANDINGS) {
        a->unstable = memcpy(copy, a->unstable, 3 * sizeof *copy);
    } else if (query->uses & PROPOSER) {
        a->list = memcpy(copy, a->list, 4 * sizeof *copy);
    } else {
        a->stable = memcpy(copy, a->stable, 3 * sizeof *copy);
    }
    return copy;
}

static void lay_over_the_input(const struct query *query) {
    if (!takes_a_fault(query)) return;
    size_t bytes = AMPLE * item_size(query->output);
    void *expected = dirty(bytes), *items = dirty(bytes);
    struct arguments a = good_arguments(query);
    a.out = output_to(query->output, expected, AMPLE);
    EXPECT(OK, query->call(a));
    const int has_ids = query->output == BUFFER || query->output == GROUP_STRATEGY;
    size_t len = has_ids ? ((twosided_buffer *)a.out)->len : 1;

    a.out = output_to(query->output, items, AMPLE);
    a.fault = make_input_writable(query, &a, bytes);
    EXPECT(OK, query->call(a));
    CHECK(memcmp(items, expected, bytes) == 0 && a.fault->agent == NONE);

    a = good_arguments(query);
    items = make_input_writable(query, &a, bytes);
    const void *before = copy_of(items, bytes);
    a.out = output_to(query->output, items, AMPLE);
    if (query->output == PAIRS || query->output == STANDINGS || query->output == LOG) {
        EXPECT(OVERLAP, query->call(a));
        CHECK(memcmp(items, before, bytes) == 0);
    } else {
        EXPECT(OK, query->call(a));
        CHECK(memcmp(items, expected, len * sizeof(uint32_t)) == 0);
    }
}

static void an_output_may_lie_over_an_input_that_is_read_first(void) {
    for_each_query(lay_over_the_input);

    const size_t bytes = 16;
    uint32_t *text = copy_of("1 1\n1 1\n1 0 1 1\n", bytes);
    twosided_buffer quotas = {text, 1, 0};
    EXPECT(OVERLAP, twosided_text_lower_quotas(text, bytes, &quotas, NULL));
    EXPECT(OK, twosided_text_size(text, bytes, &text[0], &text[1], NULL));
    CHECK(text[0] == 1 && text[1] == 1);
}

static void ignore(void *context, const twosided_proposal *proposal) {
    (void)context;
    (void)proposal;
}

/* Writing it would spoil the handle for every later call. */
static void a_fault_in_a_handle_stays_unwritten_whatever_else_is_wrong(void) {
    twosided_market *market = small_market();
    twosided_workspace *workspace = new_workspace(3, 4);
    void *in_market = market, *in_workspace = workspace;
    EXPECT(NULL_POINTER, twosided_what_if(NULL, workspace, NULL, new_buffer(3), in_workspace));
    EXPECT(OVERLAP, twosided_what_if(market, NULL, NULL, new_buffer(3), in_market));
    EXPECT(OVERLAP, twosided_trace(market, workspace, 2, NULL, ignore, NULL, in_workspace));
    EXPECT(OVERLAP, twosided_market_set_lists(market, 2, NULL, 0, in_market));
    EXPECT(OVERLAP, twosided_market_read_text(market, "", 0, 0, 0, in_market));
    EXPECT_AT(OVERLAP, twosided_what_if(market, workspace, NULL, in_workspace, fault), NONE, NONE,
              NONE, NONE);
    EXPECT(OK, twosided_match(market, workspace, PROPOSERS, new_buffer(3)));
    CHECK(is_small_market(market));
}

static void a_market_is_not_loaded_from_its_own_memory(void) {
    twosided_market *market = small_market();
    const void *inside = (char *)market + market_size(3, 4) - 8;
    const double *scores = FROZEN(double, [11] = 0);
    const size_t *starts = FROZEN(size_t, 0, 1, 1, 1);
    EXPECT(OVERLAP, twosided_market_set_lists(market, PROPOSERS, inside, 4, NULL));
    EXPECT(OVERLAP, twosided_market_set_ranks(market, PROPOSERS, inside, 4, NULL));
    EXPECT(OVERLAP, twosided_market_set_scores(market, PROPOSERS, inside, 4, 0, NULL, 0, NULL));
    EXPECT(OVERLAP, twosided_market_set_scores(market, PROPOSERS, scores, 4, 0, inside, 0, NULL));
    EXPECT(OVERLAP, twosided_market_set_rows(market, PROPOSERS, inside, starts, NULL));
    EXPECT(OVERLAP, twosided_market_set_rows(market, PROPOSERS, IDS(0), inside, NULL));
    EXPECT(OVERLAP, twosided_market_set_list(market, PROPOSERS, 0, inside, 1, NULL));
    EXPECT(OVERLAP, twosided_market_set_seats(market, inside, 4));
    EXPECT(OVERLAP, twosided_market_read_text(market, inside, 8, 0, 0, NULL));
    CHECK(is_small_market(market));
}

static void handles_may_touch_but_not_overlap(void) {
    const size_t sizes[3] = {market_size(3, 4), twosided_workspace_size(3, 4),
                             lattice_size(small_market())};
    char *first = dirty(sizes[0] + sizes[1] + sizes[2] + 8);
    char *second = first + sizes[0], *third = second + sizes[1], *end = third + sizes[2];
    twosided_market *market;
    twosided_workspace *workspace;
    twosided_lattice *lattice;
    EXPECT(OVERLAP, market_init(first, sizes[0], 3, 4, (void *)first));
    EXPECT(OVERLAP, twosided_workspace_init(second, sizes[1], 3, 4, (void *)(third - 8)));
    CHECK(is_dirty(first, (size_t)(end - first)));

    EXPECT(OK, market_init(first, sizes[0], 3, 4, &market));
    EXPECT(OK, twosided_workspace_init(second - 8, sizes[1], 3, 4, &workspace));
    EXPECT(OVERLAP, twosided_match(market, workspace, PROPOSERS, new_buffer(3)));

    memcpy(first, small_market(), sizes[0]);
    EXPECT(OK, twosided_workspace_init(second, sizes[1], 3, 4, &workspace));
    EXPECT(OVERLAP, twosided_lattice_init(first, sizes[2], market, workspace, &lattice));
    EXPECT(OVERLAP, twosided_lattice_init(third - 8, sizes[2], market, workspace, &lattice));
    EXPECT(OVERLAP, twosided_lattice_init(third, sizes[2], market, workspace, (void *)(end - 8)));
    EXPECT(OVERLAP, twosided_lattice_init(third, sizes[2], market, workspace, (void *)second));
    EXPECT(OK, twosided_lattice_init(third, sizes[2], market, workspace, (void *)end));
    CHECK(is_small_market(market));
}

void test_overlaps(void) {
    RUN(nothing_may_lie_in_a_handle);
    RUN(outputs_may_not_overlap);
    RUN(an_output_may_lie_over_an_input_that_is_read_first);
    RUN(a_fault_in_a_handle_stays_unwritten_whatever_else_is_wrong);
    RUN(a_market_is_not_loaded_from_its_own_memory);
    RUN(handles_may_touch_but_not_overlap);
}
