/*
 * Checks the table of `audit --csv --full` against its market. It shares no code with the library.
 *
 *     cc -O2 verify.c -o verify && ./verify [--seats] MARKET TABLE
 *
 * It finds the matching and each receiver's best gain by shortening its list, and then runs the
 * whole market again for each gain that the table claims. docs/verify.md argues why that suffices.
 * Ids count from 1, and 0 is nobody. A rank is a position in a list, from 0 for the best.
 */

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PROPOSERS, RECEIVERS, UNLISTED = INT_MAX, MOST = 1 << 27 };
enum { ALONE, ACCOMPLICE, PAIR, SHORTEN, ONE_FOR_ALL, WAYS };
enum { SIDE, ID, WAY, EXAMINED, OLD, GAIN, NEW, HELPER, PUSH_UPS, PUSHED_UP, CHOICES, RANKING, COLUMNS };

/* `slots` is a hash table of the ids' ranks, for rank_in. */
typedef struct { int *ids, len, room, *slots; } List;

static int count[2], *seats, line_number;
static List *lists[2]; /* by side and id */
static const char *file_name = "verify";

static void require(bool holds, const char *complaint) {
    if (holds) return;
    fprintf(stderr, line_number ? "Not confirmed: %s:%d" : "Not confirmed: %s", file_name, line_number);
    fprintf(stderr, ": %s\n", complaint);
    exit(1);
}

static void *allocated(void *memory) { return require(memory != NULL, "out of memory"), memory; }
static void *by_id(int side, size_t size) { return allocated(calloc((size_t)count[side] + 1, size)); }

static void *with_room(void *array, int len, int *room, size_t size) {
    if (len < *room) return array;
    require(len < MOST, "too large");
    *room = 2 * len + 4;
    return allocated(realloc(array, (size_t)*room * size));
}

static int *slot_of(const List *list, int id) {
    int slot = id % (2 * list->len + 1);
    while (list->slots[slot] != UNLISTED && list->ids[list->slots[slot]] != id) slot = slot ? slot - 1 : 2 * list->len;
    return &list->slots[slot];
}

static int rank_in(const List *list, int id) { return list->len ? *slot_of(list, id) : UNLISTED; }

/* ---- Reading ---- */

static FILE *open_file(const char *path) {
    FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
    file_name = path, line_number = 0;
    require(file != NULL, "cannot open the file");
    return file;
}

/* The next line that holds anything, without its comment and quotation marks; NULL at the end. */
static char *read_line(FILE *file) {
    static char *line;
    static int room;
    while (!feof(file)) {
        int len = 0, letter;
        for (line_number++; (letter = getc(file)) != EOF && letter != '\n' && letter != '\r';) {
            require(letter != 0, "this is not UTF-8 text: save it as that");
            line = with_room(line, len + 1, &room, 1);
            if (letter != '"') line[len++] = letter == '#' ? '\0' : (char)letter;
            if (len == 3 && !memcmp(line, "\xEF\xBB\xBF", 3)) len = 0; /* a byte-order mark */
        }
        if (letter == '\r' && (letter = getc(file)) != '\n') ungetc(letter, file);
        require(!ferror(file), "cannot read the file");
        if (len > 0) line[len] = '\0';
        if (len > 0 && line[strspn(line, " \t,;")]) return line;
    }
    return NULL;
}

/* Takes the next number off the text. Returns -1 if none is left. */
static long long next_number(char **text) {
    *text += strspn(*text, " \t,;:");
    require(**text != '(', "a tie: `twosided show --text --lottery SEED` writes the market with its ties broken");
    require(!**text || (**text >= '0' && **text <= '9'), "a whole number was expected");
    return **text ? strtoll(*text, text, 10) : -1;
}

static long long read_number(char *cell, long long least, long long most) {
    long long number = next_number(&cell);
    require(number >= least && number <= most && next_number(&cell) < 0, "a number is missing or out of range");
    return number;
}

static void read_ids(char *text, int side, List *list) {
    list->len = 0;
    for (long long id; (id = next_number(&text)) >= 0; list->ids[list->len++] = (int)id) {
        require(id >= 1 && id <= count[side], "an id is out of range; does the market need --seats?");
        list->ids = with_room(list->ids, list->len, &list->room, sizeof(int));
    }
    list->slots = allocated(realloc(list->slots, (2 * (size_t)list->len + 1) * sizeof(int)));
    for (int slot = 0; slot <= 2 * list->len; slot++) list->slots[slot] = UNLISTED;
    for (int rank = 0; rank < list->len; rank++) {
        require(rank_in(list, list->ids[rank]) == UNLISTED, "an id stands twice; does the market need --seats?");
        *slot_of(list, list->ids[rank]) = rank;
    }
}

static void read_market(FILE *file, bool with_seats) {
    char *line = read_line(file);
    for (int side = PROPOSERS; side <= RECEIVERS; side++) {
        long long agents = -1;
        while (line && (agents = next_number(&line)) < 0) line = read_line(file);
        require(line && agents < MOST, "the market must begin with the sizes of its two sides");
        count[side] = (int)agents;
        lists[side] = by_id(side, sizeof(List));
    }
    require(next_number(&line) < 0, "the market must begin with just two counts");
    seats = by_id(RECEIVERS, sizeof(int));
    for (int side = PROPOSERS; side <= RECEIVERS; side++)
        for (int row = 0; row < count[side]; row++) {
            require((line = read_line(file)) != NULL, "the market is cut off");
            long long id = next_number(&line), stated = side == RECEIVERS && with_seats ? next_number(&line) : 1;
            require(id >= 1 && id <= count[side] && !lists[side][id].slots, "this id is out of range, or has a row");
            require(stated >= 0, "the seats are missing");
            if (side == RECEIVERS) seats[id] = stated < MOST ? (int)stated : MOST;
            read_ids(line, !side, &lists[side][id]);
        }
    require(!read_line(file), "the market has more rows than its counts say");
}

/* ---- Deferred acceptance ---- */

/* A proposer has a partner, and has tried so many choices. A receiver holds so many proposers, and
   takes only ranks before its limit. While `undoable`, each change to these four is noted. */
static int *partner, *tried, *held, *limit, changes_len, changes_room;
static struct Change { int *where, was; } *changes;
static bool undoable;

static void set(int *where, int value) {
    if (undoable) {
        changes = with_room(changes, changes_len, &changes_room, sizeof *changes);
        changes[changes_len++] = (struct Change){where, *where};
    }
    *where = value;
}

static void undo_to(int len) {
    for (; changes_len > len; changes_len--) *changes[changes_len - 1].where = changes[changes_len - 1].was;
}

/* Returns the proposer whom it rejects. From now on it takes only better ones. */
static int reject_weakest(int r) {
    int rank = limit[r] - 1, *ranking = lists[RECEIVERS][r].ids;
    while (partner[ranking[rank]] != r) rank--;
    set(&limit[r], rank), set(&held[r], held[r] - 1), set(&partner[ranking[rank]], 0);
    return ranking[rank];
}

/* The proposer goes on down their list, and then so does whoever is displaced. */
static void propose(int p) {
    while (tried[p] < lists[PROPOSERS][p].len) {
        int r = lists[PROPOSERS][p].ids[tried[p]];
        set(&tried[p], tried[p] + 1);
        if (rank_in(&lists[RECEIVERS][r], p) >= limit[r]) continue;
        set(&partner[p], r), set(&held[r], held[r] + 1);
        p = held[r] > seats[r] ? reject_weakest(r) : 0;
    }
}

static void run_afresh(void) {
    for (int p = 1; p <= count[PROPOSERS]; p++) partner[p] = tried[p] = 0;
    for (int r = 1; r <= count[RECEIVERS]; r++) held[r] = 0, limit[r] = lists[RECEIVERS][r].len;
    for (int p = 1; p <= count[PROPOSERS]; p++) propose(p);
}

/* ---- Gains ---- */

static int *truthful; /* each proposer's partner under the true lists */
static int **best;    /* each receiver's partners after its best shortening, best first */

/* The ranks that a receiver has won against the truth, over all its seats. */
static long long gain_of(int r) {
    long long gain = 0, ahead = 0; /* how many more partners it has now, down to this rank */
    for (int rank = 0; rank < lists[RECEIVERS][r].len; rank++, gain += ahead) {
        int p = lists[RECEIVERS][r].ids[rank];
        ahead += (partner[p] == r) - (truthful[p] == r);
        require(ahead >= 0, "with these lists a seat is filled worse");
    }
    return gain;
}

/* From the truthful run, the receiver strikes out its list from the worst to the best. It takes a
   partner back if the rejections that follow bring it nobody instead. */
static void find_best_shortening(int r) {
    const List *list = &lists[RECEIVERS][r];
    undoable = true;
    for (int rank = limit[r] - 1, had = held[r]; rank >= 0; set(&limit[r], rank--)) {
        int before = changes_len;
        if (partner[list->ids[rank]] == r) propose(reject_weakest(r));
        if (held[r] < had) undo_to(before);
    }
    best[r] = allocated(calloc((size_t)held[r] + 1, sizeof(int)));
    for (int rank = 0, len = 0; rank < list->len; rank++)
        if (partner[list->ids[rank]] == r) best[r][len++] = list->ids[rank];
    undo_to(0);
    undoable = false;
}

/* ---- The table ---- */

/* By way and agent: what the table says, and whether the lists of any row have won a gain. */
enum { NO_ROW, NO_GAIN, A_GAIN, UNDECIDED };
static struct { char claim; bool shown; } *rows[WAYS];
static List stated[COLUMNS]; /* the ids in the cells of this row */

static bool are_partners(const List *named, const int *matching, int side, int id) {
    int found = 0;
    for (int rank = 0; rank < lists[side][id].len; rank++) {
        int other = lists[side][id].ids[rank];
        if (side == PROPOSERS ? matching[id] != other : matching[other] != id) continue;
        if (rank_in(named, other) != found++) return false;
    }
    return found == named->len;
}

/* Runs the market with the row's lists. One who is truthful is 0 here, whose true list is empty. */
static void replay(int helper, int liar, bool may_shorten) {
    List choices = lists[PROPOSERS][helper], ranking = lists[RECEIVERS][liar];
    int pushed = 0, kept = truthful[helper];
    require(stated[CHOICES].len == choices.len && (may_shorten || stated[RANKING].len == ranking.len),
            "a reported list is not a reordering of the true one");
    for (int i = 0; i < stated[RANKING].len; i++)
        require(rank_in(&ranking, stated[RANKING].ids[i]) != UNLISTED, "the receiver's list adds a name");
    for (int i = 0; i < choices.len; i++) {
        int r = stated[CHOICES].ids[i];
        require(rank_in(&choices, r) != UNLISTED, "the helper's list adds a name");
        if (i < rank_in(&stated[CHOICES], kept) && rank_in(&choices, r) > rank_in(&choices, kept))
            pushed++, require(rank_in(&stated[PUSHED_UP], r) != UNLISTED, "a push-up is not named");
    }
    require(pushed == stated[PUSHED_UP].len, "a push-up is named that the helper's list does not make");
    lists[PROPOSERS][helper] = stated[CHOICES], lists[RECEIVERS][liar] = stated[RANKING];
    run_afresh();
    lists[PROPOSERS][helper] = choices, lists[RECEIVERS][liar] = ranking;
    require(partner[helper] == kept, "with these lists the helper does not keep their partner");
}

static long long replayed_gain(int way, int id) {
    bool for_all = way == ONE_FOR_ALL, by_helper = for_all || way == ACCOMPLICE;
    require(stated[HELPER].len == (way == ACCOMPLICE || way == PAIR), "the accomplice is missing, or is one too many");
    int helper = for_all ? id : stated[HELPER].len ? stated[HELPER].ids[0] : 0;
    replay(helper, by_helper ? 0 : id, way == SHORTEN);
    long long total = 0;
    for (int r = for_all ? 1 : id; r <= (for_all ? count[RECEIVERS] : id); r++) {
        long long gain = gain_of(r);
        total += gain;
        if (gain == 0) continue;
        /* The same lists are a gain by other ways too, since either of a pair may be truthful. */
        rows[SHORTEN][r].shown = true;
        if (by_helper) rows[ACCOMPLICE][r].shown = rows[PAIR][r].shown = rows[ONE_FOR_ALL][helper].shown = true;
        for (int p = 1; way == ALONE && p <= count[PROPOSERS]; p++) rows[PAIR][r].shown |= partner[p] == truthful[p];
    }
    return total;
}

static void check_row(char **cell) {
    static const char *const names[WAYS] = {"alone", "accomplice", "pair", "shorten", "one-for-all"};
    int way = 0;
    while (way < WAYS && strcmp(cell[WAY], names[way])) way++;
    int side = way == ONE_FOR_ALL ? PROPOSERS : RECEIVERS, id = (int)read_number(cell[ID], 1, count[side]);
    require(way < WAYS && !strcmp(cell[SIDE], side == PROPOSERS ? "proposer" : "receiver"), "no such kind of row");
    require(rows[way][id].claim == NO_ROW, "this row stands twice");
    if (!strcmp(cell[EXAMINED], "no") && way == PAIR && seats[id] > 1) {
        for (int column = OLD; column < COLUMNS; column++) require(!*cell[column], "an undecided row has a claim");
        rows[way][id].claim = UNDECIDED;
        return;
    }
    require(!strcmp(cell[EXAMINED], "yes"), "this row was not examined; is the table from --csv --full?");
    read_ids(cell[OLD], !side, &stated[OLD]), read_ids(cell[NEW], !side, &stated[NEW]);
    read_ids(cell[HELPER], PROPOSERS, &stated[HELPER]), read_ids(cell[PUSHED_UP], RECEIVERS, &stated[PUSHED_UP]);
    read_ids(cell[CHOICES], RECEIVERS, &stated[CHOICES]), read_ids(cell[RANKING], PROPOSERS, &stated[RANKING]);
    require(are_partners(&stated[OLD], truthful, side, id), "the true lists give other partners");
    require(read_number(cell[PUSH_UPS], 0, MOST) == stated[PUSHED_UP].len, "the push-ups are miscounted");
    long long gain = read_number(cell[GAIN], 0, LLONG_MAX);
    rows[way][id].claim = gain > 0 ? A_GAIN : NO_GAIN;
    if (gain > 0) require(replayed_gain(way, id) == gain, "these lists do not win this gain");
    for (int column = HELPER; gain == 0 && column < COLUMNS; column++)
        require(stated[column].len == 0, "a row without a gain has a misreport");
    require(are_partners(&stated[NEW], gain > 0 ? partner : truthful, side, id), "these lists give other partners");
    for (int i = 0; way == SHORTEN && best[id][i]; i++)
        require(rank_in(&stated[NEW], best[id][i]) == i, "this receiver can do better by shortening");
}

static void check_table(FILE *file) {
    static const char *const header[COLUMNS] = {"side", "id", "manipulation", "examined", "partner", "gain",
        "new_partner", "accomplice", "push_ups", "pushed_up", "proposer_list", "receiver_list"};
    char *line, *cell[COLUMNS];
    for (bool first = true; (line = read_line(file)) != NULL; first = false) {
        for (int column = 0; column < COLUMNS; column++, *line++ = '\0') {
            cell[column] = line;
            line += strcspn(line, ",;\t");
            require((*line == '\0') == (column == COLUMNS - 1), "a row of `audit --csv --full` has 12 cells");
        }
        for (int column = 0; first && column < COLUMNS; column++)
            require(!strcmp(cell[column], header[column]), "this is not the header of `audit --csv --full`");
        if (!first) check_row(cell);
    }
    line_number = 0;
}

/* Counts one way's rows with this claim. All must be there, and none may deny a gain that another row has won. */
static int count_rows(int way, int claim) {
    int found = 0, side = way == ONE_FOR_ALL ? PROPOSERS : RECEIVERS;
    for (int id = 1; id <= count[side]; id++) {
        char complaint[100];
        snprintf(complaint, sizeof complaint, "a row of %s %d %s", side == PROPOSERS ? "proposer" : "receiver", id,
                 rows[way][id].claim == NO_ROW ? "is missing" : "denies a gain that another row's lists win");
        require(rows[way][id].claim != NO_ROW && !(rows[way][id].claim == NO_GAIN && rows[way][id].shown), complaint);
        found += rows[way][id].claim == claim;
    }
    return found;
}

static void conclude(void) {
    int gains = 0, gainers = count_rows(SHORTEN, A_GAIN), undecided = count_rows(PAIR, UNDECIDED);
    for (int way = 0; way < WAYS; way++) gains += count_rows(way, A_GAIN);
    printf("Confirmed. This proves:\n"
           "  The table's partners are those of deferred acceptance, with the proposers proposing.\n"
           "  Each gain that it claims (%d in all) is won by the lists in its row.\n"
           "  Each receiver's shortening is its best, and it cannot do better alone, with a helper or as a pair.\n"
           "  So %d of %d receivers cannot gain in any of these ways%s.\nIt does not prove:\n",
           gains, count[RECEIVERS] - gainers, count[RECEIVERS], gainers ? "" : ", and no proposer can help them");
    if (gainers) puts("  That the remaining receivers' other rows, or the proposers' rows, are the best that they can do.");
    if (undecided) printf("  Anything more of the pairs that the table leaves undecided (%d).\n", undecided);
    puts("  Anything of larger groups, a helper who gives up their partner, or a trade that fills a seat worse.\n"
         "  That the lists are sincere, or that ties broken in another way would give the same.");
    require(fflush(stdout) == 0 && !ferror(stdout), "cannot write the output");
}

int main(int argc, char **argv) {
    bool with_seats = argc > 1 && !strcmp(argv[1], "--seats");
    require(argc == 3 + with_seats, "usage: verify [--seats] MARKET TABLE, with the table from `audit --csv --full`");
    read_market(open_file(argv[argc - 2]), with_seats);
    partner = by_id(PROPOSERS, sizeof(int)), tried = by_id(PROPOSERS, sizeof(int));
    held = by_id(RECEIVERS, sizeof(int)), limit = by_id(RECEIVERS, sizeof(int));
    truthful = by_id(PROPOSERS, sizeof(int)), best = by_id(RECEIVERS, sizeof *best);
    for (int way = 0; way < WAYS; way++) rows[way] = by_id(way == ONE_FOR_ALL ? PROPOSERS : RECEIVERS, sizeof **rows);
    run_afresh();
    for (int p = 1; p <= count[PROPOSERS]; p++) truthful[p] = partner[p];
    for (int r = 1; r <= count[RECEIVERS]; r++) find_best_shortening(r);
    check_table(open_file(argv[argc - 1]));
    conclude();
    return 0;
}
