#include "stories.h"

#include <inttypes.h>
#include <string.h>

#include "fail.h"
#include "prose.h"

enum {
    /* A longer stretch of a list in its true order is described, and not written out. */
    LONGEST_STRETCH = 12,
    MOST_LIST_ITEMS = 60,
    MOST_PARTNERS = 10,
};

/* ---- A reported list ---- */

typedef struct {
    const Market *market;
    uint32_t side, agent;
    Ids ids;
} Report;

static uint32_t true_rank(const Report *report, size_t position) {
    return rank_of(report->market, report->side, report->agent, report->ids.at[position]);
}

/* From this position on, the list is in its true order. */
static size_t start_of_tail(const Report *report) {
    size_t position = report->ids.len - 1;
    while (position > 0 && true_rank(report, position - 1) < true_rank(report, position)) position--;
    return position;
}

/* Says the list up to `end`. Returns false if that takes too many items. */
static bool say_head(const Report *report, size_t end) {
    for (size_t position = 0, items = 0; position < end; items++) {
        if (items == MOST_LIST_ITEMS) return false;
        size_t first = true_rank(report, position), stretch = 1;
        while (position + stretch < end && true_rank(report, position + stretch) == first + stretch) stretch++;
        if (stretch > LONGEST_STRETCH) {
            say(" [ranks %zu to %zu]", first + 1, first + stretch);
            position += stretch;
        } else {
            say(" %" PRIu32, report->ids.at[position++] + 1);
        }
    }
    return true;
}

static void tell_list(const Market *market, uint32_t side, uint32_t agent, Ids ids) {
    if (ids.len == 0) return;
    Report report = {market, side, agent, ids};
    size_t end = ids.len, tail = start_of_tail(&report);
    const char *ending = "";
    if (ids.len < list_len(market, side, agent)) {
        ending = ", and nobody else";
    } else if (tail == 0 || ids.len - tail > LONGEST_STRETCH) {
        end = tail;
        ending = tail == 0 ? " the true list" : ", then the rest in true order";
    }
    say("%s %" PRIu32 " reports", side == TWOSIDED_PROPOSERS ? "proposer" : "receiver", agent + 1);
    if (say_head(&report, end))
        say("%s", ending);
    else
        say(" and so on; --csv --full has all %zu entries", ids.len);
    end_paragraph(4);
}

/* ---- A receiver ---- */

/* Says those of `these` who are not among `those`. Both are best first. */
static void say_others(const Market *market, uint32_t receiver, Ids these, Ids those) {
    size_t count = 0;
    for (size_t i = 0, j = 0; i < these.len; i++) {
        uint32_t rank = rank_of(market, TWOSIDED_RECEIVERS, receiver, these.at[i]);
        while (j < those.len && rank_of(market, TWOSIDED_RECEIVERS, receiver, those.at[j]) < rank) j++;
        if (j < those.len && those.at[j] == these.at[i]) continue;
        if (++count <= MOST_PARTNERS)
            say("%sproposer %" PRIu32 " (rank %" PRIu32 ")", count > 1 ? ", " : "", these.at[i] + 1, rank + 1);
    }
    if (count > MOST_PARTNERS) say(" and %zu more", count - MOST_PARTNERS);
}

static void tell_trade(const Market *market, const Finding *finding) {
    say("it gives up ");
    say_others(market, finding->agent, finding->partners, finding->new_partners);
    end_paragraph(4);
    say("it gets ");
    say_others(market, finding->agent, finding->new_partners, finding->partners);
    end_paragraph(4);
}

static bool same_partners(const Finding *one, const Finding *other) {
    Ids these = one->new_partners, those = other->new_partners;
    return these.len == those.len && memcmp(these.at, those.at, these.len * sizeof *these.at) == 0;
}

void tell_of_receiver(const Market *market, const Gainer *receiver) {
    static const char *const ways[RECEIVER_WAYS] = {"Alone", "With an accomplice", "As a pair", "By shortening"};
    uint32_t seats = market->seats.ids[receiver->id];
    printf("\nReceiver %" PRIu32 ", with %" PRIu32 " seat%s:\n", receiver->id + 1, seats, plural(seats));
    const Finding *last_told = NULL;
    for (uint32_t way = TWOSIDED_ALONE; way < RECEIVER_WAYS; way++) {
        const Finding *finding = finding_of(receiver, way);
        if (!finding || !finding->decided) {
            printf("  %s it %s.\n", ways[way], finding ? "is undecided" : "gains nothing");
            continue;
        }
        bool repeats = last_told && same_partners(finding, last_told);
        printf("  %s it gains %" PRIu64 " rank%s%s:\n", ways[way], finding->gain, plural(finding->gain),
               repeats ? ", by the same trade" : "");
        if (!repeats) tell_trade(market, finding);
        tell_list(market, TWOSIDED_PROPOSERS, finding->accomplice, finding->proposer_list);
        tell_list(market, TWOSIDED_RECEIVERS, receiver->id, finding->receiver_list);
        last_told = finding;
    }
}

/* ---- A proposer ---- */

void tell_of_proposer(const Market *market, const Gainer *proposer) {
    Ids pushed_up = proposer->findings->pushed_up;
    printf("\nProposer %" PRIu32 " keeps receiver %" PRIu32 " and wins the receivers %" PRIu64 " rank%s in all.\n",
           proposer->id + 1, market->matching.ids[proposer->id] + 1, proposer->gain, plural(proposer->gain));
    say("That takes moving %zu receiver%s up, namely", pushed_up.len, plural(pushed_up.len));
    say_ids(pushed_up.at, pushed_up.len);
    say(":");
    end_paragraph(2);
    tell_list(market, TWOSIDED_PROPOSERS, proposer->id, proposer->findings->proposer_list);
}
