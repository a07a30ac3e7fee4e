/* Loads the paper's examples and seeded markets, and puts every query to them. */

#include <string.h>

#include "queries.h"
#include "transcript.h"

/* The largest side that is loaded from a table. Rows are one entry further apart. */
enum { SMALL = 16, STRIDE = SMALL + 1, SMALL_MARKETS = 150, SCHOOL_MARKETS = 20 };

/* It needs all 64 bits, so JSON holds it as a string. */
#define SEED 0xfedcba9876543211u
#define SEED_JSON "'0xfedcba9876543211'"

static uint32_t table[SMALL][STRIDE];

static uint32_t below(uint32_t bound) {
    static uint64_t state = SEED;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(state >> 33) % bound;
}

static twosided_pair random_pair(void) {
    const uint32_t proposer = below(agents[TWOSIDED_PROPOSERS]);
    return (twosided_pair){proposer, below(agents[TWOSIDED_RECEIVERS])};
}

/* Fills a row with the numbers below `len` in a random order, and then with TWOSIDED_NONE. */
static void shuffle(uint32_t *row, uint32_t len) {
    memset(row, 0xff, sizeof table[0]);
    for (uint32_t id = 0; id < len; id++) {
        const uint32_t place = below(id + 1);
        row[id] = row[place];
        row[place] = id;
    }
}

static twosided_buffer list_in(uint32_t *row) {
    size_t len = 0;
    while (row[len] != TWOSIDED_NONE) len++;
    return (twosided_buffer){row, len, len};
}

static void load_lists(uint32_t side) {
    given("%u,[", side);
    for (uint32_t agent = 0; agent < agents[side]; agent++) {
        const twosided_buffer list = list_in(table[agent]);
        comma(agent);
        more("%b", &list);
    }
    more("]");
    CALL(market_set_lists, market, side, table[0], STRIDE, &fault);
}

static void random_lists(uint32_t side, bool complete) {
    const uint32_t others = agents[!side];
    for (uint32_t agent = 0; agent < agents[side]; agent++) {
        shuffle(table[agent], others);
        if (!complete && below(2)) table[agent][below(others)] = TWOSIDED_NONE;
    }
    load_lists(side);

    const uint32_t agent = below(agents[side]);
    shuffle(table[0], others);
    const twosided_buffer list = list_in(table[0]);
    given("%u,%u,%b", side, agent, &list);
    CALL(market_set_list, market, side, agent, list.ids, list.len, &fault);
}

static void random_rows(uint32_t side, bool complete) {
    static uint32_t ids[SMALL * SMALL];
    size_t starts[SMALL + 1] = {0};
    for (uint32_t agent = 0; agent < agents[side]; agent++) {
        const uint32_t len = complete ? agents[!side] : below(agents[!side] + 1);
        shuffle(table[0], agents[!side]);
        memcpy(ids + starts[agent], table[0], len * sizeof *ids);
        starts[agent + 1] = starts[agent] + len;
    }
    const twosided_buffer all = {ids, SMALL * SMALL, starts[agents[side]]};
    given("%u,%b,", side, &all);
    more_starts(starts, agents[side]);
    CALL(market_set_rows, market, side, ids, starts, &fault);
}

static void random_ranks(uint32_t side, bool complete) {
    const uint32_t others = agents[!side];
    given("%u,[", side);
    for (uint32_t agent = 0; agent < agents[side]; agent++) {
        const twosided_buffer ranks = {table[agent], others, others};
        const uint32_t listed = complete ? others : below(others + 1);
        shuffle(ranks.ids, others);
        for (uint32_t other = 0; other < others; other++) {
            if (ranks.ids[other] >= listed) ranks.ids[other] = TWOSIDED_NONE;
        }
        comma(agent);
        more("%b", &ranks);
    }
    more("]");
    CALL(market_set_ranks, market, side, table[0], STRIDE, &fault);
}

static void random_scores(uint32_t side, bool complete) {
    static double scores[SMALL][STRIDE];
    const uint32_t others = agents[!side], cutoff = complete ? 0 : 2;
    given("%u,[", side);
    for (uint32_t agent = 0; agent < agents[side]; agent++) {
        comma(agent);
        more("[");
        for (uint32_t other = 0; other < others; other++) {
            const uint32_t whole = below(8);
            scores[agent][other] = whole + 0.25;
            comma(other);
            more("%u.25", whole);
        }
        more("]");
    }
    more("],{'cutoff':%u,'seed':" SEED_JSON, cutoff);
    shuffle(table[0], others);
    const twosided_buffer order = list_in(table[0]);
    const uint32_t *tie_order = below(2) ? order.ids : NULL;
    more(tie_order ? ",'tieOrder':%b}" : "}", &order);
    const double real_cutoff = cutoff;
    CALL(market_set_scores, market, side, scores[0], STRIDE, real_cutoff, tie_order, SEED, &fault);

    given("%u," SEED_JSON, !side);
    answer.len = others;
    answer_ids(CALL(lottery_order, SEED, !side, others, answer.ids));
}

static void generate(uint32_t side, uint32_t model, uint32_t max_len) {
    const uint32_t index = below(1000);
    given("%u,{'model':%u,'parameter':0.7,'maxLen':%u,'seed':" SEED_JSON ",'index':%u}", side, model, max_len, index);
    CALL(market_generate, market, side, model, 0.7, max_len, SEED, index);
}

static void generated_lists(uint32_t side, bool complete) {
    const uint32_t model = below(3);
    generate(side, model, complete ? TWOSIDED_NONE : 1 + below(SMALL));
}

/* Half of the receivers keep their one seat, so that `twosided_audit_receivers` examines them. */
static void random_seats(void) {
    static uint32_t counts[WIDEST];
    const twosided_buffer seats = {counts, WIDEST, agents[TWOSIDED_RECEIVERS]};
    for (size_t receiver = 0; receiver < seats.len; receiver++) counts[receiver] = below(2) ? 1 : below(4);
    given("%b", &seats);
    CALL(market_set_seats, market, counts, seats.len);
}

static void ask_everything(twosided_pair pair) {
    inspect(TWOSIDED_PROPOSERS, pair.proposer, pair.receiver);
    inspect(TWOSIDED_RECEIVERS, pair.receiver, pair.proposer);
    inspect_side(pair.proposer % 2);
    analyse();
    map_lattice();
    manipulate(pair);
    track(pair);
    review(pair);

    /* Half of the markets are asked the rest through a held run. */
    if (pair.receiver % 2) hold_run();
    /* A random pair seldom gains. */
    pair = audit((twosided_pair){0, 0}, SMALL);
    manipulate(pair);
    track(pair);
    ask_as_a_group(pair);
}

/* Ids are the paper's, from 1. `partners` are the receiver's, in the order of `manipulate`. */
static const struct {
    const char *lists[2], *partners;
    uint32_t accomplice;
} examples[] = {
    {{"53421 41532 54123 14523 24315", "34512 15324 54321 25314 52431"}, "444433", 1},
    {{"12345 23451 32154 45123 54321", "12345 34512 25413 53214 42351"}, "111111", 1},
    {{"43125 13254 31524 15234 35142", "31542 43125 13245 25134 24513"}, "435355", 1},
    {{"31245 45312 13542 21345 15324", "12345 35124 52341 23154 15324"}, "313133", 1},
    {{"14532 43152 12543 53412 52314", "24135 52431 51423 35412 13452"}, "111421", 4},
    {{"52143 15324 24315 52314 32415", "15342 54123 43125 54312 32415"}, "221111", 3},
};

static bool paper_example(size_t number) {
    if (!start_market(5, 5, DENSE)) return false;
    memset(table, 0xff, sizeof table);
    for (uint32_t side = 0; side < 2; side++) {
        for (size_t cell = 0; cell < 25; cell++) {
            table[cell / 5][cell % 5] = (uint32_t)(examples[number].lists[side][cell + cell / 5] - '1');
        }
        load_lists(side);
    }
    const twosided_pair pair = {examples[number].accomplice - 1, 0};
    ask_everything(pair);
    const partners hers = manipulate(pair);
    for (size_t kind = 0; kind < 6; kind++) {
        if (hers.by_kind[kind] != (uint32_t)(examples[number].partners[kind] - '1')) return false;
    }
    return true;
}

/* In turn: complete and square; then unequal sides and short lists; then seats as well. Every other one is sparse. */
static bool small_market(uint32_t number) {
    static void (*const loaders[])(uint32_t, bool) = {
        random_lists, random_rows, random_ranks, random_scores, generated_lists,
    };
    const bool complete = number % 3 == 0;
    const uint32_t proposers = 1 + below(SMALL);
    const uint32_t receivers = complete ? proposers : 1 + below(SMALL);
    if (!start_market(proposers, receivers, number % 2 ? proposers * receivers : DENSE)) return false;
    for (uint32_t side = 0; side < 2; side++) loaders[below(5)](side, complete);
    if (number % 3 == 2) random_seats();
    ask_everything(random_pair());
    manipulate(random_pair());
    return true;
}

/* Between them, these have cells of every width on each side. */
static const struct {
    uint32_t proposers, receivers, max_len;
    bool seats;
} large_markets[] = {
    {64, 64, TWOSIDED_NONE, false}, {255, 256, 40, false}, {300, 300, TWOSIDED_NONE, false},
    {400, 30, 12, true},            {2, WIDEST, 50, false}, {WIDEST, 2, 50, false},
};

static bool large_market(size_t number) {
    if (!start_market(large_markets[number].proposers, large_markets[number].receivers, DENSE)) return false;
    for (uint32_t side = 0; side < 2; side++) generate(side, TWOSIDED_UNIFORM, large_markets[number].max_len);
    if (large_markets[number].seats) random_seats();
    const twosided_pair pair = random_pair();
    if (agents[TWOSIDED_PROPOSERS] < WIDEST && agents[TWOSIDED_RECEIVERS] < WIDEST) {
        ask_everything(pair);
    } else {
        /* Its traces would be most of the transcript. */
        audit(pair, 1);
        manipulate(pair);
    }
    return true;
}

/* Several seats each, and gains all the same. The last market is far too large to be dense. */
static bool school_market(uint32_t number) {
    const bool last = number + 1 == SCHOOL_MARKETS;
    const uint32_t proposers = last ? 3000 : 24, receivers = last ? 1000 : 8, list_len = last ? 6 : 8;
    if (!start_market(proposers, receivers, number % 2 || last ? proposers * list_len : DENSE)) return false;
    given("%u,{'seed':" SEED_JSON ",'index':%u}", list_len, number);
    if (!CALL(market_generate_schools, market, list_len, SEED, number)) return false;
    if (last && !grow_market(proposers * list_len + 1)) return false;
    ask_everything(random_pair());
    return true;
}

static bool quota_market(void) {
    static const char text[] = "3 2\n1: 2 1\n2: 1\n3: 1 2\n1: 1: 2: 1 2 3\n2: 0: 1: 3 1\n";
    const uint32_t flags = TWOSIDED_WITH_QUOTAS;
    twosided_text_shape shape;
    given("");
    if (!CALL(text_measure, text, sizeof text - 1, flags, &shape, NULL)) return false;
    if (!start_market(shape.proposers, shape.receivers, shape.proposer_entries)) return false;
    given("%s,%u", text, flags);
    if (!CALL(market_read_text, market, text, sizeof text - 1, flags, 0, NULL)) return false;
    given("");
    answer_ids(CALL(text_lower_quotas, text, sizeof text - 1, &answer, NULL));
    find_shortfalls(&answer);
    ask_everything((twosided_pair){0, 1});
    return true;
}

/* The file is read with a lottery, and refused without. */
static bool text_market(uint32_t flags) {
    static const char text[] = "# ties and seats\n4 2\n1 (1 2)\n2 2 1\n3 1\n4 (1 2)\n1 2 (1 2 3 4)\n2 1 4 (2 1)\n";
    uint32_t proposers, receivers;
    twosided_text_fault place;
    given("");
    if (!CALL(text_size, text, sizeof text - 1, &proposers, &receivers, &place)) return false;
    if (!start_market(proposers, receivers, DENSE)) return false;
    given("%s,%u," SEED_JSON, text, flags);
    if (!CALL(market_read_text, market, text, sizeof text - 1, flags, SEED, &place)) return true;
    read_ties(text, flags);
    ask_everything((twosided_pair){0, 1});
    return true;
}

static bool bad_list(uint32_t second_entry) {
    if (!start_market(2, 3, DENSE)) return false;
    memset(table, 0xff, sizeof table);
    table[1][0] = 2;
    table[1][1] = second_entry;
    load_lists(TWOSIDED_PROPOSERS);
    manipulate((twosided_pair){0, 0});
    return true;
}

static bool library(void) {
    twosided_force_portable(1);
    const bool portable = !twosided_uses_vector_instructions();
    twosided_force_portable(0);
    more("{'version':%s,'success':%s}\n", twosided_version(), twosided_status_message(TWOSIDED_OK));
    const bool sensible = twosided_prefers_sparse(3000, 1000, 18000, 18000) && !twosided_prefers_sparse(9, 9, 81, 81);
    return portable && sensible && twosided_version_number() == TWOSIDED_VERSION_NUMBER;
}

#define COUNT(array) (sizeof array / sizeof *array)

int main(void) {
    bool ok = library();
    for (size_t number = 0; number < COUNT(examples); number++) ok = ok && paper_example(number);
    for (uint32_t number = 0; number < SMALL_MARKETS; number++) ok = ok && small_market(number);
    for (size_t number = 0; number < COUNT(large_markets); number++) ok = ok && large_market(number);
    ok = ok && text_market(TWOSIDED_WITH_SEATS | TWOSIDED_WITH_LOTTERY) && text_market(TWOSIDED_WITH_SEATS);
    for (uint32_t number = 0; number < SCHOOL_MARKETS; number++) ok = ok && school_market(number);
    ok = ok && quota_market() && bad_list(2) && bad_list(3);
    end_transcript();
    return !ok;
}
