#include "fixture.h"

#include <string.h>

#include "guard.h"

const char *subject;

static int on_heap, sparse;
static enum edge edge;
static struct {
    void *start;
    size_t bytes;
} blocks[1 << 14];
static size_t block_count;

void run_test(const char *name, void (*test)(void)) {
    for (int pass = 0; pass < 6; pass++) {
        subject = name;
        edge = pass % 3 == 0 ? AT_START : AT_END;
        on_heap = pass % 3 == 2;
        sparse = pass / 3;
        test();
        while (block_count > 0) {
            block_count--;
            if (on_heap)
                free(blocks[block_count].start);
            else
                guard_unmap(blocks[block_count].start, blocks[block_count].bytes);
        }
    }
    printf("ok %s\n", name);
}

void *uninitialised(size_t bytes) {
    void *block = on_heap ? malloc(bytes) : guard_map(bytes, edge);
    CHECK(block != NULL && block_count < COUNT(blocks));
    blocks[block_count].start = block;
    blocks[block_count++].bytes = bytes;
    return block;
}

void *dirty(size_t bytes) { return memset(uninitialised(bytes), DIRT, bytes); }

int is_dirty(const void *block, size_t bytes) {
    const unsigned char *byte = block;
    while (bytes > 0 && byte[bytes - 1] == DIRT) bytes--;
    return bytes == 0;
}

void freeze(void *block, size_t bytes) {
    if (!on_heap) guard_make_read_only(block, bytes);
}

const void *frozen_copy(const void *source, size_t bytes) {
    void *copy = memcpy(uninitialised(bytes), source, bytes);
    freeze(copy, bytes);
    return copy;
}

size_t market_size(uint32_t proposers, uint32_t receivers) {
    const uint64_t pairs = (uint64_t)proposers * receivers;
    return sparse ? twosided_sparse_market_size(proposers, receivers, pairs, pairs)
                  : twosided_market_size(proposers, receivers);
}

twosided_status market_init(void *memory, size_t bytes, uint32_t proposers, uint32_t receivers,
                            twosided_market **market) {
    const uint64_t pairs = (uint64_t)proposers * receivers;
    if (!sparse) return twosided_market_init(memory, bytes, proposers, receivers, market);
    return twosided_sparse_market_init(memory, bytes, proposers, receivers, pairs, pairs, market);
}

twosided_market *new_market(uint32_t proposers, uint32_t receivers) {
    size_t bytes = market_size(proposers, receivers);
    twosided_market *market;
    EXPECT(OK, market_init(uninitialised(bytes), bytes, proposers, receivers, &market));
    return market;
}

twosided_workspace *new_workspace(uint32_t proposers, uint32_t receivers) {
    size_t bytes = twosided_workspace_size(proposers, receivers);
    twosided_workspace *workspace;
    EXPECT(OK,
           twosided_workspace_init(uninitialised(bytes), bytes, proposers, receivers, &workspace));
    return workspace;
}

static void count_sides(const twosided_market *market, uint32_t counts[2]) {
    for (uint32_t side = 0; side < 2; side++)
        EXPECT(OK, twosided_market_count(market, side, &counts[side]));
}

static twosided_workspace *workspace_for(const twosided_market *market) {
    uint32_t counts[2];
    count_sides(market, counts);
    return new_workspace(counts[0], counts[1]);
}

twosided_workspace *hold_run(twosided_market *market) {
    uint32_t counts[2];
    count_sides(market, counts);
    const size_t bytes = twosided_held_workspace_size(counts[0], counts[1]);
    twosided_workspace *workspace;
    EXPECT(OK, twosided_hold_run(market, uninitialised(bytes), bytes, &workspace));
    return workspace;
}

size_t lattice_size(const twosided_market *market) {
    size_t bytes;
    EXPECT(OK, twosided_lattice_size(market, workspace_for(market), &bytes));
    return bytes;
}

twosided_lattice *new_lattice(const twosided_market *market) {
    size_t bytes = lattice_size(market);
    twosided_workspace *workspace = workspace_for(market);
    twosided_lattice *lattice;
    EXPECT(OK, twosided_lattice_init(uninitialised(bytes), bytes, market, workspace, &lattice));
    return lattice;
}

twosided_buffer *new_buffer(size_t capacity) {
    twosided_buffer *buffer = uninitialised(sizeof *buffer);
    buffer->ids = dirty(capacity * sizeof *buffer->ids);
    buffer->capacity = capacity;
    return buffer;
}

static const uint32_t COUNTS[2] = {3, 4};
static const uint32_t SEATS[4] = {1, 1, 1, 2};
static const uint32_t LISTS[2][12] = {
    {1, 0, 2, NONE, 0, 1, 2, 3, 0, 1, 2, NONE},
    {0, 1, 2, 1, 0, 2, 0, 1, 2, 0, NONE, NONE},
};

void load_small_side(twosided_market *market, uint32_t side) {
    const uint32_t *lists = frozen_copy(LISTS[side], sizeof LISTS[side]);
    EXPECT(OK, twosided_market_set_lists(market, side, lists, COUNTS[1 - side], NULL));
}

twosided_market *small_market(void) {
    twosided_market *market = new_market(3, 4);
    load_small_side(market, PROPOSERS);
    load_small_side(market, RECEIVERS);
    EXPECT(OK, twosided_market_set_seats(market, frozen_copy(SEATS, sizeof SEATS), 4));
    return market;
}

twosided_market *market_with_a_trade(void) {
    twosided_market *market = new_market(3, 4);
    const uint32_t *his = IDS(0, 1, 2, 1, 0, 2, 0, 1, 2);
    const uint32_t *hers = IDS(1, 2, 0, 0, 1, 2, 0, 1, 2, 0, 1, 2);
    EXPECT(OK, twosided_market_set_lists(market, PROPOSERS, his, 3, NULL));
    EXPECT(OK, twosided_market_set_lists(market, RECEIVERS, hers, 3, NULL));
    return market;
}

int is_small_market(const twosided_market *market) {
    uint32_t lists[2][12], seats[4];
    twosided_buffer buffer = {seats, 4, 0};
    EXPECT(OK, twosided_market_get_seats(market, &buffer));
    memset(lists, 0xFF, sizeof lists);
    for (uint32_t side = 0; side < 2; side++) {
        for (uint32_t agent = 0; agent < COUNTS[side]; agent++) {
            buffer.ids = &lists[side][agent * COUNTS[1 - side]];
            buffer.capacity = COUNTS[1 - side];
            if (twosided_market_get_list(market, side, agent, &buffer) != TWOSIDED_OK) return 0;
        }
    }
    return memcmp(lists, LISTS, sizeof lists) == 0 && memcmp(seats, SEATS, sizeof seats) == 0;
}
