/* The audits, recorded in the transcript. */

#include "queries.h"
#include "transcript.h"

enum { LONGEST_AUDIT = 32 };

static void more_best(const char *kind, const twosided_best *best) {
    more(",%s:{'partner':%u,'gain':%u,'accomplice':%u}", kind, best->partner, best->gain, best->accomplice);
}

static uint32_t at_most(uint32_t count, uint32_t limit) {
    return count < limit ? count : limit;
}

static void audit_receivers(uint32_t first, uint32_t count, twosided_pair *gainful) {
    static twosided_receiver_report reports[LONGEST_AUDIT];
    given("%u,%u", first, count);
    if (!CALL(audit_receivers, market, workspace, first, count, 0, reports)) return;
    answered("[");
    for (uint32_t index = 0; index < count; index++) {
        const twosided_receiver_report *report = &reports[index];
        comma(index);
        more(report->examined ? "{'examined':true" : "{'examined':false");
        more(",'partner':%u", report->partner);
        more_best("alone", &report->alone);
        more_best("accomplice", &report->accomplice);
        more_best("pair", &report->pair);
        more("}");
        const twosided_best *best = report->accomplice.gain ? &report->accomplice : &report->pair;
        if (report->examined && best->gain) *gainful = (twosided_pair){best->accomplice, first + index};
    }
    more("]");
}

static void audit_proposers(uint32_t first, uint32_t count) {
    static twosided_proposer_report reports[LONGEST_AUDIT];
    given("%u,%u", first, count);
    if (!CALL(audit_proposers, market, workspace, first, count, 0, reports)) return;
    answered("[");
    for (uint32_t index = 0; index < count; index++) {
        const twosided_proposer_report *report = &reports[index];
        comma(index);
        more("{'gain':%g,'partner':%u,'pushUps':%u}", report->gain, report->partner, report->push_ups);
    }
    more("]");
}

static uint32_t found_ids[4 * WIDEST];

static void more_span(const char *name, twosided_span span) {
    const twosided_buffer ids = {found_ids + span.start, span.len, span.len};
    more(",%s:%b", name, &ids);
}

static void audit_in_full(uint32_t proposing, twosided_agents asked, uint32_t flags, twosided_pair *gainful) {
    static twosided_finding entries[5 * LONGEST_AUDIT];
    twosided_findings findings = {entries, 5 * LONGEST_AUDIT, 0, found_ids, 4 * WIDEST, 0};
    given("{'firstReceiver':%u,'receivers':%u,'firstProposer':%u,'proposers':%u,'flags':%u}", asked.first_receiver,
          asked.receivers, asked.first_proposer, asked.proposers, flags);
    if (proposing == TWOSIDED_PROPOSERS ? !CALL(audit, market, workspace, &asked, flags, &findings)
                                        : !CALL(audit_receivers_proposing, market, workspace, &asked, flags, &findings)) {
        return;
    }
    answered("[");
    for (size_t index = 0; index < findings.len; index++) {
        const twosided_finding *finding = &entries[index];
        comma(index);
        more("{'gain':%g,'manipulation':%u", finding->gain, finding->manipulation);
        more(",'agent':%u,'accomplice':%u", finding->agent, finding->accomplice);
        more(finding->decided ? ",'decided':true" : ",'decided':false");
        more_span("partners", finding->partners);
        more_span("newPartners", finding->new_partners);
        more_span("pushedUp", finding->pushed_up);
        more_span("proposerList", finding->proposer_list);
        more_span("receiverList", finding->receiver_list);
        more("}");
        if (finding->manipulation == TWOSIDED_ACCOMPLICE && finding->decided) {
            *gainful = (twosided_pair){finding->accomplice, finding->agent};
        }
    }
    more("]");
}

twosided_pair audit(twosided_pair first, uint32_t count) {
    twosided_pair gainful = first;
    count = at_most(count, LONGEST_AUDIT);
    const twosided_agents asked = {first.receiver, at_most(count, agents[TWOSIDED_RECEIVERS] - first.receiver),
                                   first.proposer, at_most(count, agents[TWOSIDED_PROPOSERS] - first.proposer)};
    audit_receivers(asked.first_receiver, asked.receivers, &gainful);
    audit_proposers(asked.first_proposer, asked.proposers);
    audit_in_full(TWOSIDED_PROPOSERS, asked, TWOSIDED_ONE_SEAT, &gainful);
    audit_in_full(TWOSIDED_PROPOSERS, asked, 0, &gainful);
    audit_in_full(TWOSIDED_RECEIVERS, asked, 0, &gainful);
    return gainful;
}
