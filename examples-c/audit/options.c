#include "options.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>

#include "fail.h"

static const char HELP[] =
    "usage: audit [--seats] [--quotas] [--lottery SEED] [--matching] [--threads N] [--csv [--full]] FILE\n\n"
    "Matches a market by deferred acceptance, and tells who can gain by which misreport.\n\n"
    "  --seats         each receiver's id is followed by its number of seats\n"
    "  --quotas        each receiver's id is followed by its lower quota and its seats\n"
    "  --lottery SEED  break ties by one random order of each side\n"
    "  --matching      print only a line per proposer: \"id partner\" or \"id -\"\n"
    "  --threads N     work on N threads (default 1); the output is the same\n"
    "  --csv           print a table instead of prose, for the receivers with one seat\n"
    "  --full          with --csv: examine every receiver, and shortened lists too\n"
    "  --help, --version\n\n"
    "FILE, or - for standard input, holds the numbers of proposers and receivers, then a row\n"
    "per proposer, then a row per receiver. A row is an id and a list, best first. Ids start\n"
    "at 1, ties stand in parentheses, and # starts a comment.\n";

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

Options parse_options(int argc, char **argv) {
    static const struct option known[] = {
        {"seats", no_argument, NULL, 's'},    {"lottery", required_argument, NULL, 'l'},
        {"matching", no_argument, NULL, 'm'}, {"threads", required_argument, NULL, 't'},
        {"csv", no_argument, NULL, 'c'},      {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},  {"quotas", no_argument, NULL, 'q'},
        {"full", no_argument, NULL, 'f'},     {NULL, 0, NULL, 0}};
    Options options = {.threads = 1};
    for (int option; (option = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
        switch (option) {
        case 's': options.text_flags |= TWOSIDED_WITH_SEATS; break;
        case 'q': options.text_flags |= TWOSIDED_WITH_QUOTAS; break;
        case 'l':
            options.text_flags |= TWOSIDED_WITH_LOTTERY;
            options.seed = parse_number("--lottery", optarg, 0, UINT64_MAX);
            break;
        case 'm': options.matching = true; break;
        case 't': options.threads = (uint32_t)parse_number("--threads", optarg, 1, MAX_THREADS); break;
        case 'c': options.csv = true; break;
        case 'f': options.full = true; break;
        case 'h': fputs(HELP, stdout); exit(close_output());
        case 'v': printf("audit (twosided) %s\n", twosided_version()); exit(close_output());
        default: fail(EXIT_USAGE, "bad option"); /* getopt_long has said which */
        }
    }
    if (argc - optind != 1) fail(EXIT_USAGE, "give one FILE, or - for standard input");
    options.path = argv[optind];
    if (!options.csv) options.full = true; /* the prose always is */
    return options;
}
