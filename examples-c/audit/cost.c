#include "cost.h"

#include <inttypes.h>

#include "fail.h"
#include "prose.h"

static void tell_who(const char *heading, twosided_buffer proposers) {
    say("%s: proposer%s", heading, plural(proposers.len));
    say_ids(proposers.ids, proposers.len);
    end_paragraph(2);
}

static void tell_efficient_matching(const Market *market) {
    twosided_buffer matching = {0};
    twosided_buffer moved_up = new_buffer(market->count[TWOSIDED_PROPOSERS]);
    twosided_buffer waived = new_buffer(market->count[TWOSIDED_PROPOSERS]);
    check(twosided_efficient_matching(market->lists, market->run, NULL, 0, TWOSIDED_ALL_CONSENT, &matching,
                                      &moved_up, &waived, NULL));
    say("In the efficient matching, %zu proposers would move up, and none down. It is not stable: it would waive the "
        "priority of %zu proposer%s at receivers that they do not get in either matching.",
        moved_up.len, waived.len, plural(waived.len));
    end_paragraph(0);
    tell_who("Would move up", moved_up);
    tell_who("Priority waived", waived);
    free(moved_up.ids);
    free(waived.ids);
}

void print_cost_of_stability(const Market *market) {
    twosided_pair_buffer gains = {0};
    check(twosided_best_with_help(market->lists, market->run, &gains));
    if (gains.len == 0) {
        say("No proposer could gain with the help of other proposers, and stability costs them nothing: no matching "
            "is better for one without being worse for another.");
        end_paragraph(0);
        return;
    }
    say("%zu of %" PRIu32 " proposers could gain with the help of other proposers, at no cost to the helpers. That "
        "needs a group that knows the lists and acts together. It is common in stable matchings, and is no fault in "
        "this one nor a sign that anyone misreported.",
        gains.len, market->count[TWOSIDED_PROPOSERS]);
    end_paragraph(0);
    tell_efficient_matching(market);
}
