#include "facts.h"

#include <inttypes.h>
#include <string.h>

#include "fail.h"
#include "prose.h"

uint32_t print_missed_quotas(const Market *market, FILE *out, const char *prefix) {
    const twosided_buffer *quotas = &market->lower_quotas;
    if (quotas->len == 0) return 0;
    uint32_t missed = 0, *lacking = resize(NULL, quotas->len, sizeof *lacking);
    memcpy(lacking, quotas->ids, quotas->len * sizeof *lacking);
    check(twosided_quota_shortfalls(lacking, quotas->len, market->matching.ids, market->matching.len));
    for (uint32_t receiver = 0; receiver < quotas->len; receiver++) {
        if (lacking[receiver] == 0) continue;
        uint32_t quota = quotas->ids[receiver], held = quota - lacking[receiver];
        fprintf(out, "%sreceiver %" PRIu32 " gets %" PRIu32 " proposer%s, below its lower quota of %" PRIu32 "\n",
                prefix, receiver + 1, held, plural(held), quota);
        missed++;
    }
    free(lacking);
    return missed;
}

static void tell_size(const Market *market) {
    uint32_t proposers = market->count[TWOSIDED_PROPOSERS], receivers = market->count[TWOSIDED_RECEIVERS];
    uint32_t matched = 0;
    uint64_t seats = 0;
    for (size_t i = 0; i < market->seats.len; i++) seats += market->seats.ids[i];
    for (size_t i = 0; i < market->matching.len; i++) matched += market->matching.ids[i] != TWOSIDED_NONE;
    printf("The market has %" PRIu32 " proposer%s and %" PRIu32 " receiver%s with %" PRIu64 " seat%s.\n", proposers,
           plural(proposers), receivers, plural(receivers), seats, plural(seats));
    printf("With the true lists, %" PRIu32 " of %" PRIu32 " proposer%s %s matched.\n", matched, proposers,
           plural(proposers), matched == 1 ? "is" : "are");
}

static void tell_stable_partners(const Market *market) {
    twosided_buffer proposers = {0}, receivers = {0};
    check(twosided_varying_agents(market->lists, market->run, TWOSIDED_PROPOSERS, &proposers));
    check(twosided_varying_agents(market->lists, market->run, TWOSIDED_RECEIVERS, &receivers));
    if (proposers.len == 0)
        puts("No agent has more than one stable partner for a seat: there is one stable matching.");
    else
        printf("%zu proposers have more than one stable partner, and the partners of %zu receivers vary.\n",
               proposers.len, receivers.len);
}

static void tell_void_applications(const Market *market) {
    uint64_t count;
    check(twosided_void_applications(market->lists, &count));
    if (count == 0)
        puts("No application is void: every receiver lists all who apply to it.");
    else
        printf("%" PRIu64 " application%s void: the receiver does not list the applicant.\n", count,
               count == 1 ? " is" : "s are");
}

void print_facts(const Market *market, const Options *options) {
    tell_size(market);
    tell_stable_partners(market);
    tell_void_applications(market);
    if (options->text_flags & TWOSIDED_WITH_LOTTERY) {
        say("Lottery %" PRIu64 " broke any ties. Another seed may give other findings, and a rank gained may lie "
            "within a tie.",
            options->seed);
        end_paragraph(0);
    }
    if (options->text_flags & TWOSIDED_WITH_QUOTAS) {
        puts("Lower quotas play no part in the matching. It was checked against them:");
        if (print_missed_quotas(market, stdout, "  ") == 0) puts("  none is missed");
    }
}
