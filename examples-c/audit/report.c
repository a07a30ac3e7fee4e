#include "report.h"

#include <inttypes.h>

#include "cost.h"
#include "facts.h"
#include "fail.h"
#include "prose.h"
#include "stories.h"

/* The verdict fits on a screen. The stories after it leave nobody out. */
enum { MOST_RECEIVER_ROWS = 20, MOST_PROPOSER_ROWS = 10 };

static const char SCOPE[] =
    "A receiver can gain if a misreport leaves it, seat for seat, with no partner worse and at least\n"
    "one better. A gain counts ranks in its true list. Every receiver was examined in four ways, with\n"
    "everyone else truthful:\n"
    "  alone                it reorders its list\n"
    "  with an accomplice   one proposer reorders their list for it, and keeps their seat\n"
    "  as a pair            it and one proposer both reorder, and the proposer keeps their seat\n"
    "  by shortening        it may also leave proposers out, which covers stating fewer seats\n"
    "Where this report says that nobody can gain, no misreport of these kinds does. No proposer can\n"
    "gain alone. What groups of proposers can win for each other is told above, apart from the verdict.\n"
    "Not examined: a trade that makes one seat better and another worse, overstated seats, lists with\n"
    "added names, a helper who gives up their seat, and groups that work for receivers, beyond one\n"
    "proposer and one receiver. `twosided audit --group FILE` examines any one such group.\n";

static void print_rows_left_out(Gainers gainers, size_t shown) {
    if (gainers.len > shown)
        printf("  and %zu more, with up to %" PRIu64 " rank%s each; all are described below\n", gainers.len - shown,
               gainers.all[shown].gain, plural(gainers.all[shown].gain));
    putchar('\n');
}

static void print_receiver_rows(const Market *market, Gainers receivers) {
    static const int widths[RECEIVER_WAYS] = {10, 20, 11, 15};
    puts("\n  Receiver    Seats     Alone  With an accomplice  As a pair  By shortening");
    for (size_t i = 0; i < receivers.len && i < MOST_RECEIVER_ROWS; i++) {
        const Gainer *receiver = &receivers.all[i];
        printf("%10" PRIu32 " %8" PRIu32, receiver->id + 1, market->seats.ids[receiver->id]);
        for (uint32_t way = TWOSIDED_ALONE; way < RECEIVER_WAYS; way++) {
            const Finding *finding = finding_of(receiver, way);
            if (finding && finding->decided)
                printf(" %*" PRIu64, widths[way] - 1, finding->gain);
            else
                printf("%*s", widths[way], finding ? "?" : "-");
        }
        putchar('\n');
    }
    print_rows_left_out(receivers, MOST_RECEIVER_ROWS);
}

static void print_proposer_rows(Gainers proposers) {
    puts("\n  Proposer   Ranks won for the receivers");
    for (size_t i = 0; i < proposers.len && i < MOST_PROPOSER_ROWS; i++)
        printf("%10" PRIu32 " %29" PRIu64 "\n", proposers.all[i].id + 1, proposers.all[i].gain);
    print_rows_left_out(proposers, MOST_PROPOSER_ROWS);
}

/* Returns whether there are any. */
static bool tell_undecided(const Findings *findings) {
    size_t count = 0;
    for (const Finding *finding = findings->all; finding < findings->all + findings->len; finding++) {
        if (finding->decided) continue;
        if (count++ == 0) say("Undecided: the search passed its budget, so it is unknown what a pair can win for");
        say("%s receiver %" PRIu32, count > 1 ? "," : "", finding->agent + 1);
    }
    if (count > 0) say(".");
    end_paragraph(0);
    return count > 0;
}

static void print_verdict(const Market *market, const Findings *findings, Gainers receivers, Gainers proposers) {
    uint32_t all_receivers = market->count[TWOSIDED_RECEIVERS], all_proposers = market->count[TWOSIDED_PROPOSERS];
    if (findings->len == 0) puts("Nobody can gain by the misreports that were examined.");
    const char *so_far = tell_undecided(findings) ? ", as far as is known" : "";
    printf("%zu of %" PRIu32 " receiver%s can gain by a misreport%s.%s\n", receivers.len, all_receivers,
           plural(all_receivers), so_far, receivers.len > 0 ? " Ranks won, largest first:" : "");
    if (receivers.len > 0) print_receiver_rows(market, receivers);
    printf("%zu of %" PRIu32 " proposer%s can misreport so that some receivers gain and none loses.\n",
           proposers.len, all_proposers, plural(all_proposers));
    if (proposers.len > 0)
        print_proposer_rows(proposers);
    else
        putchar('\n');
}

void print_report(const Market *market, const Findings *findings, const Options *options) {
    Gainers receivers = rank_gainers(findings, TWOSIDED_RECEIVERS);
    Gainers proposers = rank_gainers(findings, TWOSIDED_PROPOSERS);
    print_verdict(market, findings, receivers, proposers);
    print_facts(market, options);
    putchar('\n');
    print_cost_of_stability(market);
    printf("\n%s", SCOPE);
    for (size_t i = 0; i < receivers.len; i++) tell_of_receiver(market, &receivers.all[i]);
    for (size_t i = 0; i < proposers.len; i++) tell_of_proposer(market, &proposers.all[i]);
    free(receivers.all);
    free(proposers.all);
}
