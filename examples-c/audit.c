/*
 * Reads a market in the text format, and tells who can gain by which misreport.
 *
 *     cc -pthread audit.c $(pkg-config --cflags --libs twosided) -o audit
 *
 * The library counts ids from 0. The file and all that is printed count from 1.
 */

#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <twosided.h>
#include <unistd.h>

enum {
    EXIT_USAGE = 2,
    MAX_THREADS = 1024,
    /* For each side: enough to even out the load, few enough that their set-up runs hardly count. */
    CHUNKS_PER_THREAD = 32,
    /* The prose leaves out a list's unchanged tail if it is longer than this. */
    LONGEST_TAIL = 12,
};

static const char HELP[] =
    "usage: audit [--seats] [--lottery SEED] [--matching] [--threads N] [--csv] FILE\n\n"
    "Matches a market by deferred acceptance, and tells who can gain by which misreport.\n\n"
    "  --seats         each receiver's id is followed by her number of seats\n"
    "  --lottery SEED  break ties by one random order of each side\n"
    "  --matching      print only a line per proposer: \"id partner\" or \"id -\"\n"
    "  --threads N     work on N threads (default 1); the output is the same\n"
    "  --csv           print a table instead of prose\n"
    "  --help, --version\n\n"
    "FILE, or - for standard input, holds the numbers of proposers and receivers, then a row\n"
    "per proposer, then a row per receiver. A row is an id and a list, best first. Ids start\n"
    "at 1, ties stand in parentheses, and # starts a comment.\n";

static const char SCOPE[] =
    "\nScope: a misreport here reorders a true list, and a proposer who helps keeps his partner.\n"
    "Not examined: shortened lists, misreported seats, a helper who gives up his partner, and\n"
    "groups beyond one proposer and one receiver. No proposer can gain for himself alone.\n";

static const char CSV_HEADER[] = "side,id,manipulation,examined,partner,gain,new_partner,accomplice,"
                                 "push_ups,pushed_up,proposer_list,receiver_list\n";

typedef struct {
    const char *path;
    uint32_t text_flags, threads;
    uint64_t seed;
    bool matching, csv;
} Options;

/* A range of one side's agents, and what was found for them. */
typedef struct {
    uint32_t side, first, count, gainers;
    char *text;
    size_t text_len;
} Chunk;

typedef struct {
    Options options;
    void *memory;
    twosided_market *market;
    uint32_t count[2]; /* by side */
    Chunk *chunks;
    size_t chunk_count;
    pthread_mutex_t lock; /* guards the next two */
    size_t chunks_taken, chunks_done;
    bool show_progress;
} Audit;

/* What one thread needs for itself. */
typedef struct {
    const Audit *audit;
    void *memory;
    twosided_workspace *workspace;
    twosided_strategy strategy;
    FILE *out;
} Worker;

typedef enum { ALONE, ACCOMPLICE, PAIR, KINDS } Kind;
static const char *const KIND_NAMES[KINDS] = {"alone", "accomplice", "pair"};

/* ---- Failing ---- */

__attribute__((noreturn, format(printf, 2, 3))) static void fail(int code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("audit: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs(code == EXIT_USAGE ? "; see audit --help\n" : "\n", stderr);
    va_end(arguments);
    exit(code);
}

static void check(twosided_status status) {
    if (status != TWOSIDED_OK) fail(EXIT_FAILURE, "%s", twosided_status_message(status));
}

static void *resize(void *memory, size_t count, size_t size) {
    memory = count < SIZE_MAX / size ? realloc(memory, count ? count * size : 1) : NULL;
    if (!memory)
        fail(EXIT_FAILURE, "out of memory: %.0f MiB are needed", (double)count * (double)size / 1048576);
    return memory;
}

/* A full disk may show only when the last bytes are flushed. */
static int close_output(void) {
    if (ferror(stdout) || fclose(stdout) != 0)
        fail(EXIT_FAILURE, "cannot write the output: %s", strerror(errno));
    return EXIT_SUCCESS;
}

/* ---- Options and input ---- */

static uint64_t parse_number(const char *option, const char *text, uint64_t least, uint64_t most) {
    char *end;
    errno = 0;
    uint64_t number = strtoull(text, &end, 10);
    /* strtoull alone would take "" and "-1". */
    if (*text < '0' || *text > '9' || *end || errno || number < least || number > most)
        fail(EXIT_USAGE, "%s needs a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", option, least,
             most, text);
    return number;
}

static Options parse_options(int argc, char **argv) {
    static const struct option known[] = {
        {"seats", no_argument, NULL, 's'},    {"lottery", required_argument, NULL, 'l'},
        {"matching", no_argument, NULL, 'm'}, {"threads", required_argument, NULL, 't'},
        {"csv", no_argument, NULL, 'c'},      {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},  {NULL, 0, NULL, 0}};
    Options options = {.threads = 1};
    for (int option; (option = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        switch (option) {
        case 's': options.text_flags |= TWOSIDED_WITH_SEATS; break;
        case 'l':
            options.text_flags |= TWOSIDED_WITH_LOTTERY;
            options.seed = parse_number("--lottery", optarg, 0, UINT64_MAX);
            break;
        case 'm': options.matching = true; break;
        case 't': options.threads = (uint32_t)parse_number("--threads", optarg, 1, MAX_THREADS); break;
        case 'c': options.csv = true; break;
        case 'h': fputs(HELP, stdout); exit(close_output());
        case 'v': printf("audit (twosided) %s\n", twosided_version()); exit(close_output());
        default: fail(EXIT_USAGE, "bad option"); /* getopt_long has said which */
        }
    }
    if (argc - optind != 1) fail(EXIT_USAGE, "give one FILE, or - for standard input");
    options.path = argv[optind];
    return options;
}

static char *read_all(FILE *file, size_t *len) {
    char *bytes = NULL;
    *len = 0;
    for (size_t blocks = 1; !feof(file) && !ferror(file); blocks *= 2) {
        bytes = resize(bytes, blocks, BUFSIZ);
        *len += fread(bytes + *len, 1, blocks * BUFSIZ - *len, file);
    }
    return bytes;
}

static void load_market(Audit *audit) {
    const Options *options = &audit->options;
    bool piped = strcmp(options->path, "-") == 0;
    const char *name = piped ? "<stdin>" : options->path;
    FILE *file = piped ? stdin : fopen(name, "rb");
    size_t len = 0;
    char *text = file ? read_all(file, &len) : NULL;
    if (!file || ferror(file)) fail(EXIT_FAILURE, "%s: %s", name, strerror(errno));
    fclose(file);

    /* The counts are checked against the rows before they decide how much to allocate. */
    uint32_t *proposers = &audit->count[TWOSIDED_PROPOSERS], *receivers = &audit->count[TWOSIDED_RECEIVERS];
    twosided_text_fault fault;
    twosided_status status = twosided_text_size(text, len, proposers, receivers, &fault);
    if (status == TWOSIDED_OK) {
        size_t bytes = twosided_market_size(*proposers, *receivers);
        audit->memory = resize(NULL, bytes, 1);
        check(twosided_market_init(audit->memory, bytes, *proposers, *receivers, &audit->market));
        status =
            twosided_market_read_text(audit->market, text, len, options->text_flags, options->seed, &fault);
    }
    free(text);
    if (status != TWOSIDED_OK)
        fail(EXIT_FAILURE, "%s:%" PRIu32 ":%" PRIu32 ": %s", name, fault.line, fault.column,
             twosided_status_message(status));
}

static twosided_buffer new_buffer(uint32_t capacity) {
    return (twosided_buffer){resize(NULL, capacity, sizeof(uint32_t)), capacity, 0};
}

static uint32_t rank_of(const Audit *audit, uint32_t side, uint32_t agent, uint32_t other) {
    uint32_t rank;
    check(twosided_market_get_rank(audit->market, side, agent, other, &rank));
    return rank;
}

/* A seat column can pass for first choices. Its sign is that none of those lists her in turn. */
static void warn_of_seat_column(const Audit *audit) {
    uint32_t receivers = audit->count[TWOSIDED_RECEIVERS];
    bool suspect = receivers > 1 && !(audit->options.text_flags & TWOSIDED_WITH_SEATS);
    twosided_buffer list = new_buffer(audit->count[TWOSIDED_PROPOSERS]);
    for (uint32_t receiver = 0; suspect && receiver < receivers; receiver++) {
        check(twosided_market_get_list(audit->market, TWOSIDED_RECEIVERS, receiver, &list));
        suspect = list.len > 0 && rank_of(audit, TWOSIDED_PROPOSERS, list.ids[0], receiver) == TWOSIDED_NONE;
    }
    free(list.ids);
    if (suspect)
        fputs(
            "audit: warning: no receiver's first choice lists her; if those numbers are seats, add --seats\n",
            stderr);
}

static Worker new_worker(const Audit *audit) {
    uint32_t proposers = audit->count[TWOSIDED_PROPOSERS], receivers = audit->count[TWOSIDED_RECEIVERS];
    size_t bytes = twosided_workspace_size(proposers, receivers);
    Worker worker = {.audit = audit, .memory = resize(NULL, bytes, 1)};
    check(twosided_workspace_init(worker.memory, bytes, proposers, receivers, &worker.workspace));
    worker.strategy.proposer_list = new_buffer(receivers);
    worker.strategy.receiver_list = new_buffer(proposers);
    worker.strategy.pushed_up = new_buffer(receivers);
    return worker;
}

static void free_worker(Worker *worker) {
    free(worker->memory);
    free(worker->strategy.proposer_list.ids);
    free(worker->strategy.receiver_list.ids);
    free(worker->strategy.pushed_up.ids);
}

/* ---- One agent's findings, as prose or as rows ---- */

static const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

static void put_ids(FILE *out, const uint32_t *ids, size_t len) {
    for (size_t i = 0; i < len; i++) fprintf(out, i ? " %" PRIu32 : "%" PRIu32, ids[i] + 1);
}

static void tell_list(const Worker *worker, uint32_t side, uint32_t agent, twosided_buffer list) {
    if (list.len == 0) return;
    size_t head = list.len - 1; /* from here on, the list is in its true order */
    while (head > 0 && rank_of(worker->audit, side, agent, list.ids[head - 1]) <
                           rank_of(worker->audit, side, agent, list.ids[head]))
        head--;
    bool shorten = list.len - head > LONGEST_TAIL;
    fprintf(worker->out, "    %s %" PRIu32 " reports ", side == TWOSIDED_PROPOSERS ? "proposer" : "receiver",
            agent + 1);
    put_ids(worker->out, list.ids, shorten || head == 0 ? head : list.len);
    fputs(head == 0 ? "the true list\n" : shorten ? ", then the rest in true order\n" : "\n", worker->out);
}

static void tell_partner(const Worker *worker, uint32_t receiver, uint32_t partner) {
    if (partner == TWOSIDED_NONE)
        fputs("nobody", worker->out);
    else
        fprintf(worker->out, "proposer %" PRIu32 " (her choice %" PRIu32 ")", partner + 1,
                rank_of(worker->audit, TWOSIDED_RECEIVERS, receiver, partner) + 1);
}

static void tell_best(const Worker *worker, uint32_t receiver, Kind kind, twosided_best best) {
    static const char *const ways[KINDS] = {"Alone", "With an accomplice", "As a pair"};
    fprintf(worker->out, "  %s she ", ways[kind]);
    if (best.gain == 0) {
        fputs("gains nothing.\n", worker->out);
        return;
    }
    fprintf(worker->out, "gains %" PRIu32 " place%s and gets ", best.gain, plural(best.gain));
    tell_partner(worker, receiver, best.partner);
    fputs(":\n", worker->out);
    tell_list(worker, TWOSIDED_PROPOSERS, best.accomplice, worker->strategy.proposer_list);
    tell_list(worker, TWOSIDED_RECEIVERS, receiver, worker->strategy.receiver_list);
}

static void put_id_cell(FILE *out, uint32_t id) {
    put_ids(out, &id, id != TWOSIDED_NONE);
    fputc(',', out);
}

/* The cells of an examined agent from `partner` on. The strategy counts only if there is a gain. */
static void put_cells(const Worker *worker, uint32_t partner, uint64_t gain, uint32_t new_partner,
                      uint32_t accomplice) {
    FILE *out = worker->out;
    const twosided_strategy *strategy = &worker->strategy;
    put_id_cell(out, partner);
    fprintf(out, "%" PRIu64 ",", gain);
    put_id_cell(out, new_partner);
    put_id_cell(out, accomplice);
    fprintf(out, "%zu", gain ? strategy->pushed_up.len : 0);
    const twosided_buffer lists[] = {strategy->pushed_up, strategy->proposer_list, strategy->receiver_list};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        fputc(',', out);
        put_ids(out, lists[i].ids, gain ? lists[i].len : 0);
    }
    fputc('\n', out);
}

/* A report says who gains and with whom; the single query gives the lists. */
static twosided_status find_lists(Worker *worker, Kind kind, uint32_t proposer, uint32_t receiver) {
    const twosided_market *market = worker->audit->market;
    if (kind == ALONE)
        return twosided_self_manipulation(market, worker->workspace, receiver, 0, &worker->strategy);
    if (kind == PAIR)
        return twosided_pair_manipulation(market, worker->workspace, proposer, receiver, 0,
                                          &worker->strategy);
    return twosided_accomplice_manipulation(market, worker->workspace, proposer, receiver, 0,
                                            &worker->strategy);
}

/* Returns whether she can gain. */
static bool report_receiver(Worker *worker, uint32_t receiver, const twosided_receiver_report *report) {
    const twosided_best bests[KINDS] = {report->alone, report->accomplice, report->pair};
    bool csv = worker->audit->options.csv;
    bool gains = report->examined && (report->alone.gain || report->accomplice.gain || report->pair.gain);
    if (gains && !csv) {
        fprintf(worker->out, "\nReceiver %" PRIu32 " truthfully gets ", receiver + 1);
        tell_partner(worker, receiver, report->partner);
        fputs(".\n", worker->out);
    }
    for (Kind kind = ALONE; kind < KINDS; kind++) {
        twosided_best best = bests[kind];
        if (gains && best.gain) check(find_lists(worker, kind, best.accomplice, receiver));
        if (csv) {
            fprintf(worker->out, "receiver,%" PRIu32 ",%s,%s", receiver + 1, KIND_NAMES[kind],
                    report->examined ? "yes," : "no,,,,,,,,\n");
            if (report->examined)
                put_cells(worker, report->partner, best.gain, best.partner, best.accomplice);
        } else if (gains) {
            tell_best(worker, receiver, kind, best);
        }
    }
    return gains;
}

/* Returns whether he can win anything for the receivers. */
static bool report_proposer(Worker *worker, uint32_t proposer, const twosided_proposer_report *report) {
    twosided_strategy *strategy = &worker->strategy;
    if (report->gain)
        check(twosided_one_for_all(worker->audit->market, worker->workspace, proposer, TWOSIDED_FEWEST,
                                   strategy));
    if (worker->audit->options.csv) {
        fprintf(worker->out, "proposer,%" PRIu32 ",one-for-all,yes,", proposer + 1);
        put_cells(worker, report->partner, report->gain, report->partner, TWOSIDED_NONE);
    } else if (report->gain) {
        fprintf(worker->out,
                "\nProposer %" PRIu32 " keeps receiver %" PRIu32 " and wins the receivers %" PRIu64
                " places in all.\n",
                proposer + 1, report->partner + 1, report->gain);
        fprintf(worker->out, "  It takes %" PRIu32 " push-up%s, of receiver%s ", report->push_ups,
                plural(report->push_ups), plural(report->push_ups));
        put_ids(worker->out, strategy->pushed_up.ids, strategy->pushed_up.len);
        fputs(":\n", worker->out);
        tell_list(worker, TWOSIDED_PROPOSERS, proposer, strategy->proposer_list);
    }
    return report->gain > 0;
}

/* ---- Sharing out the work ---- */

/* Each chunk gets its own text, so that threads may finish in any order. */
static void audit_chunk(Worker *worker, Chunk *chunk) {
    const twosided_market *market = worker->audit->market;
    worker->out = open_memstream(&chunk->text, &chunk->text_len);
    if (!worker->out) fail(EXIT_FAILURE, "out of memory");
    if (chunk->side == TWOSIDED_RECEIVERS) {
        twosided_receiver_report *reports = resize(NULL, chunk->count, sizeof *reports);
        check(twosided_audit_receivers(market, worker->workspace, chunk->first, chunk->count, 0, reports));
        for (uint32_t i = 0; i < chunk->count; i++)
            chunk->gainers += report_receiver(worker, chunk->first + i, &reports[i]);
        free(reports);
    } else {
        twosided_proposer_report *reports = resize(NULL, chunk->count, sizeof *reports);
        check(twosided_audit_proposers(market, worker->workspace, chunk->first, chunk->count, 0, reports));
        for (uint32_t i = 0; i < chunk->count; i++)
            chunk->gainers += report_proposer(worker, chunk->first + i, &reports[i]);
        free(reports);
    }
    if (ferror(worker->out) || fclose(worker->out) != 0 || !chunk->text) fail(EXIT_FAILURE, "out of memory");
}

static Chunk *next_chunk(Audit *audit, bool finished_one) {
    pthread_mutex_lock(&audit->lock);
    audit->chunks_done += finished_one;
    Chunk *chunk = audit->chunks_taken < audit->chunk_count ? &audit->chunks[audit->chunks_taken++] : NULL;
    if (audit->show_progress && audit->chunk_count > 0)
        fprintf(stderr, "\rAuditing: %3zu%%", 100 * audit->chunks_done / audit->chunk_count);
    pthread_mutex_unlock(&audit->lock);
    return chunk;
}

static void *work(void *audit) {
    Worker worker = new_worker(audit);
    for (Chunk *chunk = next_chunk(audit, false); chunk; chunk = next_chunk(audit, true))
        audit_chunk(&worker, chunk);
    free_worker(&worker);
    return NULL;
}

static void add_chunks(Audit *audit, uint32_t side) {
    uint32_t agents = audit->count[side], wanted = audit->options.threads * CHUNKS_PER_THREAD;
    uint32_t size = agents / wanted + 1;
    audit->chunks = resize(audit->chunks, audit->chunk_count + wanted, sizeof(Chunk));
    for (uint32_t first = 0; first < agents; first += size)
        audit->chunks[audit->chunk_count++] =
            (Chunk){.side = side, .first = first, .count = agents - first < size ? agents - first : size};
}

static void run_audit(Audit *audit) {
    add_chunks(audit, TWOSIDED_RECEIVERS);
    add_chunks(audit, TWOSIDED_PROPOSERS);
    audit->show_progress = isatty(STDERR_FILENO);
    /* This thread works too, and takes up the share of any that cannot be started. */
    pthread_t others[MAX_THREADS];
    size_t started = 0;
    while (started + 1 < audit->options.threads && started + 1 < audit->chunk_count &&
           pthread_create(&others[started], NULL, work, audit) == 0)
        started++;
    work(audit);
    while (started > 0) pthread_join(others[--started], NULL);
    if (audit->show_progress) fputs("\r              \r", stderr);
}

/* ---- The whole report ---- */

static void print_matching(twosided_buffer matching, bool csv) {
    if (csv) puts("proposer,receiver");
    for (size_t proposer = 0; proposer < matching.len; proposer++) {
        bool matched = matching.ids[proposer] != TWOSIDED_NONE;
        printf("%zu%c", proposer + 1, csv ? ',' : ' ');
        put_ids(stdout, &matching.ids[proposer], matched);
        puts(matched || csv ? "" : "-");
    }
}

static void print_summary(const Audit *audit, twosided_buffer matching) {
    uint32_t proposers = audit->count[TWOSIDED_PROPOSERS], receivers = audit->count[TWOSIDED_RECEIVERS];
    uint32_t matched = 0, with_one = 0, with_several = 0, gainers[2] = {0, 0};
    uint64_t all_seats = 0;
    twosided_buffer seats = new_buffer(receivers);
    check(twosided_market_get_seats(audit->market, &seats));
    for (size_t i = 0; i < seats.len; i++) {
        all_seats += seats.ids[i];
        with_one += seats.ids[i] == 1;
        with_several += seats.ids[i] > 1;
    }
    free(seats.ids);
    for (size_t i = 0; i < matching.len; i++) matched += matching.ids[i] != TWOSIDED_NONE;
    for (size_t i = 0; i < audit->chunk_count; i++)
        gainers[audit->chunks[i].side] += audit->chunks[i].gainers;

    printf("The market has %" PRIu32 " proposer%s and %" PRIu32 " receiver%s with %" PRIu64 " seat%s.\n",
           proposers, plural(proposers), receivers, plural(receivers), all_seats, plural(all_seats));
    if (audit->options.text_flags & TWOSIDED_WITH_LOTTERY)
        printf("Lottery %" PRIu64 " broke any ties. Another seed may give other findings, and a place\n"
               "gained may lie within a tie.\n",
               audit->options.seed);
    printf("With the true lists, %" PRIu32 " of %" PRIu32 " proposer%s %s matched.\n", matched, proposers,
           plural(proposers), matched == 1 ? "is" : "are");
    if (with_one > 0)
        printf("%" PRIu32 " of %" PRIu32
               " receiver%s with one seat can gain alone, with an accomplice or as a pair.\n",
               gainers[TWOSIDED_RECEIVERS], with_one, plural(with_one));
    printf("%" PRIu32 " of %" PRIu32
           " proposer%s can misreport so that some receivers gain and none loses.\n",
           gainers[TWOSIDED_PROPOSERS], proposers, plural(proposers));
    if (with_several > 0)
        printf("Not examined: whether the %" PRIu32
               " receiver%s with several seats can gain by misreporting.\n",
               with_several, plural(with_several));
}

int main(int argc, char **argv) {
    Audit audit = {.options = parse_options(argc, argv), .lock = PTHREAD_MUTEX_INITIALIZER};
    load_market(&audit);
    warn_of_seat_column(&audit);
    Worker worker = new_worker(&audit);
    twosided_buffer matching = new_buffer(audit.count[TWOSIDED_PROPOSERS]);
    check(twosided_match(audit.market, worker.workspace, TWOSIDED_PROPOSERS, &matching));
    free_worker(&worker);

    if (audit.options.matching) {
        print_matching(matching, audit.options.csv);
    } else {
        run_audit(&audit);
        if (audit.options.csv)
            fputs(CSV_HEADER, stdout);
        else
            print_summary(&audit, matching);
        for (size_t i = 0; i < audit.chunk_count; i++) {
            fwrite(audit.chunks[i].text, 1, audit.chunks[i].text_len, stdout);
            free(audit.chunks[i].text);
        }
        if (!audit.options.csv) fputs(SCOPE, stdout);
    }
    free(matching.ids);
    free(audit.chunks);
    free(audit.memory);
    return close_output();
}
